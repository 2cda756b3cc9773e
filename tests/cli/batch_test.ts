import assert from "node:assert/strict";
import { join } from "node:path";
import { Child, gtkwin, useDesktop, visibleFrame, xprop } from "../support/mod.ts";
import { assertFailed, Coprocess, withCommand } from "./support.ts";

const desktop = await useDesktop("openbox");

Deno.test("runs a file in UTF-16 with CRLF, and answers each command with one line", async () => {
  await using shell = new Coprocess(desktop);
  const text =
    `\ufeff# A desk\nopen --name a --title "Café 語" # note\n\ngtkwin move a 30 40\ninfo a --fields x,y\nlist\n`;
  const units = Uint16Array.from(text.replaceAll("\n", "\r\n").split(""), (unit) => unit.charCodeAt(0));
  Deno.writeFileSync(join(desktop.dir, "my désk.txt"), new Uint8Array(units.buffer));
  const { code, stdout } = await gtkwin(desktop, ["batch", "my désk.txt"], { cwd: desktop.dir });
  const [id, moved, fields, list, ...rest] = stdout.split("\n");
  assert.deepEqual([code, moved, fields, rest], [0, "ok", "30\t40", [""]]);
  const [{ xid }] = JSON.parse(list);
  assert.deepEqual([xprop(xid, "_NET_WM_NAME"), visibleFrame(xid).x], ["Café 語", 30]);
  assert.equal((await shell.run("info a")).id, Number(id));
});

Deno.test("stops at the first error, with its line number and its status", async () => {
  await using shell = new Coprocess(desktop);
  const result = await gtkwin(desktop, ["batch"], { stdin: "open --name a --hidden\n\nclose nobody\nclose a\n" });
  assertFailed(result, 3, /^gtkwin: line 3: There is no window "nobody"/);
  assert.match(result.stdout, /^\d+\nerror: line 3: .*\n$/);
  assert.equal((await shell.run("info a")).name, "a");
});

Deno.test("with --keep-going, runs every line and ends with the first failure's status", async () => {
  const stdin = "mvoe\nopen --title 'x\nwatch\nopen --stdin\nclose nobody\nlist\n";
  const { code, stdout } = await gtkwin(desktop, ["batch", "--keep-going"], { stdin });
  const expected = [
    /line 1: .*Did you mean move/,
    /line 2: The quote/,
    /line 3: .*watch/,
    /line 4: .*--stdin/,
    /line 5/,
    /^\[]$/,
  ];
  expected.forEach((pattern, at) => assert.match(stdout.split("\n")[at], pattern));
  assert.equal(code, 2);
  assertFailed(await gtkwin(desktop, ["batch", "/no/such"]), 2, /Cannot read commands from \/no\/such: No such file/);
});

Deno.test("works as a bash coprocess, and goes on after quit", async () => {
  const script = `coproc gtkwin batch
    ask() { echo "$*" >&"\${COPROC[1]}"; read -r answer <&"\${COPROC[0]}"; }
    ask open; ask move "$answer" 12 34; echo "$answer"; ask list --fields x; echo "$answer"
    ask quit; ask open --name b --hidden; ask list --fields name; echo "$answer"; ask quit`;
  await using child = new Child(["bash", "-c", script], { env: withCommand(desktop) });
  assert.equal((await child.wait()).stdout, "ok\n12\nb\n");
});
