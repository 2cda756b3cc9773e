// Each row of "From zenity" and "From dmenu and rofi" in docs/commands.md, answered with the keyboard.
import assert from "node:assert/strict";
import { join } from "node:path";
import { drawn, keys, type } from "../dialogs/support.ts";
import { activeWindow, Child, ROOT, SCRIPT, stackingOrder, until, useDesktop } from "../support/mod.ts";

const desktop = await useDesktop("openbox");
const folder = Deno.makeTempDirSync({ dir: desktop.dir });
const photo = join(folder, "a.png");
Deno.writeTextFileSync(photo, "");

const page = Deno.readTextFileSync(join(ROOT, "docs", "commands.md"));
const tables = page.slice(page.indexOf("## From zenity"), page.indexOf("<!-- The rest"));
const rows = [...tables.matchAll(/\| `((?:ask|message|open) [^`]*)` *\|$/gm)].map(([, line]) => line);

// A file chooser ignores Enter while it is still reading its folder.
const pressEnterUntilGone = (xid) =>
  until(async () => {
    if (!stackingOrder().includes(xid)) return true;
    await keys("Return");
  }, { timeout: 20_000 });
const typePath = (path) => async (xid) => {
  await keys("ctrl+l");
  await type(path);
  await keys("shift+End", "Delete");
  await pressEnterUntilGone(xid);
};

const FRUIT = "Apple\nPear\nPlum\n";
/** For each row, by its command line: the keys to press, and what is to come of them. */
const USES = {
  "message Done": { press: "Return" },
  "message Failed --kind error": { press: "Escape", code: 1 },
  "message '<b>Done</b>' --markup": { press: "alt+o" },
  "ask confirm 'Go on?'": { press: "alt+n", code: 1 },
  "ask confirm 'Go on?' --button Delete --cancel-button Keep": { press: "alt+k", code: 1 },
  "ask confirm 'Go on?' --default-button No": { press: "Return", code: 1 },
  "ask text Name --value Ann": { press: "Return", prints: "Ann\n" },
  "ask password Passphrase": { press: "p w Return", prints: "pw\n" },
  "ask form Login text:User password:Password": { press: "a Tab b Return", prints: "a\nb\n" },
  "ask form Task text:Title date:Due=2030-01-31 check:Urgent": { press: "a Return", prints: "a\n2030-01-31\nfalse\n" },
  "ask choice Fruit Apple Pear --value Pear": { press: "Return", prints: "Pear\n" },
  "ask choice Fruit Apple Pear Plum --multiple --value Pear": { press: "space Return", prints: "Apple\nPear\n" },
  "ask choice User --column '' --column Name --print 1": {
    stdin: "7\tAnn\n9\tBob\n",
    press: "b Return",
    prints: "9\n",
  },
  "ask number Volume --min 0 --max 100 --step 5 --value 50": { press: "Up Return", prints: "55\n" },
  "ask date Due --value 2030-01-31": { press: "Up Return", prints: "2030-02-01\n" },
  "ask color Paint --value teal": { press: "Return", prints: "#008080\n" },
  "ask file Photo": { press: typePath(photo), prints: `${photo}\n` },
  "ask file Photos --multiple --filter 'Images:*.png *.jpg'": { press: typePath(photo), prints: `${photo}\n` },
  "ask folder Backup": { press: typePath(folder), prints: `${folder}\n` },
  "ask save Report --value report.pdf": { press: pressEnterUntilGone, prints: `${folder}/report.pdf\n` },
  "open --stdin --progress --auto-close --cancel-button Cancel --wait": { stdin: true, press: "Tab space", code: 1 },
  "open --stdin --progress pulse --cancel-button Cancel --wait": { stdin: true, press: "Escape", code: 1 },
  "open --stdin --cancel-button Decline --button Accept --wait": {
    stdin: "Terms\n",
    press: "Return",
    prints: "Accept\n",
  },
  "ask choice Run --other": { stdin: FRUIT, press: "l s Return", prints: "ls\n" },
  "ask text Name": { press: "a Return", prints: "a\n" },
  "ask choice Open": { stdin: FRUIT, press: "ctrl+n Return", prints: "Pear\n" },
  "ask choice Open --multiple": { stdin: FRUIT, press: "p l ctrl+a Return", prints: "Apple\nPlum\n" },
  "ask choice Open --print index --value Pear": { stdin: FRUIT, press: "Return", prints: "1\n" },
  "ask choice Open --null": { stdin: "a\nb\0c\0", press: "Return", prints: "a\nb\0" },
};

Deno.test("every row of the tables does its job", async (test) => {
  assert.deepEqual(rows, Object.keys(USES));
  for (const [line, { stdin, press, prints = "", code = 0 }] of Object.entries(USES)) {
    await test.step(line, async () => {
      await using command = new Child(["sh", "-c", `exec "$0" ${line}`, SCRIPT], {
        env: desktop.env,
        cwd: folder,
        stdin,
      });
      const xid = await until(() => stackingOrder().includes(activeWindow()) && activeWindow(), { timeout: 30_000 });
      if (String(press).includes("Tab")) await drawn(xid);
      await (typeof press === "string" ? keys(...press.split(" ")) : press(xid));
      assert.deepEqual(await command.wait(), { code, signal: null, stdout: prints, stderr: "" });
      await until(() => stackingOrder().length === 0);
    });
  }
});
