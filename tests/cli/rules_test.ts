import assert from "node:assert/strict";
import { join } from "node:path";
import { MAX_RULES } from "../../cli/host/rules/rules.ts";
import {
  GTKWIN,
  gtkwin,
  launch,
  netState,
  SCRIPT,
  setMonitors,
  startDesktop,
  until,
  visibleFrame,
  xdotool,
} from "../support/mod.ts";
import { assertFailed, Coprocess, ended, hostFile, hostPid, succeeds, Wire } from "./support.ts";

/** Longer than a rule watches a new window for moves by its program. */
const SETTLING_MILLISECONDS = 900;

const corner = (xid) => `${visibleFrame(xid).x},${visibleFrame(xid).y}`;
const reaches = (xid, place) => until(() => corner(xid) === place, { message: () => `${place}, not ${corner(xid)}` });
const settled = () => new Promise((resolve) => setTimeout(resolve, SETTLING_MILLISECONDS));
const rename = (desktop, xid, title) => xdotool(desktop, "set_window", "--name", title, String(xid));

async function dragTo(desktop, xid, x, y) {
  await xdotool(desktop, "windowmove", String(xid), String(x), String(y));
  await reaches(xid, `${x},${y}`);
}

Deno.test("rules", async (t) => {
  await using desktop = await startDesktop("openbox", { env: { GTKWIN_LINGER: "1" } });
  await using stack = new AsyncDisposableStack();
  const shell = stack.use(new Coprocess(desktop));
  const rule = async (words) => (await shell.run(`rule ${words}`)).id;
  const listed = async (id) => (await shell.run("rules")).find((each) => each.id === id);
  const step = (name, body) =>
    t.step({
      name,
      // These steps go through one batch, which is the same with either form of the command.
      ignore: GTKWIN.includes(SCRIPT),
      async fn() {
        try {
          await body();
        } finally {
          for (const { id } of await shell.run("rules")) await shell.run(`unrule ${id}`);
        }
      },
    });

  await step("refuses a bad rule, and one too many", async () => {
    await shell.fails("rule class:a", "invalid", /nothing to set/);
    await shell.fails("rule notes --sticky", "invalid", /Cannot read the selector "notes"/);
    await shell.fails("rule class:a --tile left --center", "invalid", /--tile.*--center/);
    await shell.fails("rule class:a --text Hello", "invalid", /--text/);
    await shell.fails("unrule 99", "not-found", /no rule 99/);
    const params = { window: "class:a", sticky: true };
    await shell.run("monitors");
    using wire = await Wire.connect(desktop);
    assert.match((await wire.call("rule", { window: "class:a" })).error.message, /nothing to set/);
    const ids = [];
    while (ids.length < MAX_RULES) ids.push((await wire.call("rule", params)).result.id);
    assert.match((await wire.call("rule", params)).error.message, /the limit is 256/);
    for (const id of ids) await wire.call("unrule", { rule: id });
    assert.deepEqual((await wire.call("rules")).result, []);
  });

  await step("applies in order, once, and leaves earlier windows and the user's moves alone", async () => {
    await using earlier = await launch(desktop, ["xlogo", "-geometry", "+500+500"]);
    const words = "class:xlogo --where not:title:Away --position 30,40";
    const first = await rule(words);
    const failing = await rule("class:xlogo --monitor 7");
    const last = await rule("class:xlogo --x 60 --always-on-top");
    await using later = await launch(desktop, "xlogo");
    await reaches(later.xid, "60,40");
    await until(() => netState(later.xid).includes("above"));
    const about = { id: first, window: "class:xlogo", where: ["not:title:Away"], options: { x: 30, y: 40 } };
    assert.deepEqual(await listed(first), { ...about, matched: 1, lastError: null });
    assert.match((await listed(failing)).lastError, /monitor 7/);
    assert.match(Deno.readTextFileSync(hostFile(desktop, "log")), new RegExp(`Rule ${failing} failed: .*monitor 7`));

    await settled();
    await dragTo(desktop, later.xid, 300, 300);
    await rename(desktop, later.xid, "Away");
    // This is what reload does. The window does not match just now, and must still count as done.
    await shell.run(`unrule ${first}`);
    const again = await rule(words);
    await rule("title:Back --skip-taskbar");
    for (const { xid } of [earlier, later]) await rename(desktop, xid, "Back");
    await until(() => [earlier, later].every(({ xid }) => netState(xid).includes("skip_taskbar")));
    assert.deepEqual([corner(earlier.xid), corner(later.xid)], ["500,500", "300,300"]);
    assert.deepEqual([(await listed(again)).matched, (await listed(last)).matched], [0, 1]);
  });

  await step("counts a late title, class and state, and does not loop", async () => {
    await using program = await launch(desktop, "xlogo");
    const { xid } = program;
    const slow = await rule("'title~(?:){999999999}' --sticky");
    await rule("title=Late --position 10,20");
    await rule("class=Late --position 110,120");
    await rename(desktop, xid, "Late");
    await reaches(xid, "10,20");
    assert.match((await listed(slow)).lastError, /takes too long/);
    await xdotool(desktop, "set_window", "--class", "Late", String(xid));
    await reaches(xid, "110,120");

    const down = await rule("state:always-on-top --keep-below");
    const up = await rule("state:keep-below --always-on-top --position 210,220");
    await shell.run(`set ${xid} --always-on-top`);
    await reaches(xid, "210,220");
    await until(() => netState(xid).includes("above"));
    assert.deepEqual([(await listed(down)).matched, (await listed(up)).matched], [1, 1]);
  });

  await step("overrules a program that moves its new window, but not one that goes fullscreen", async () => {
    await setMonitors([{ x: 0, y: 0, width: 640, height: 1024 }, { x: 640, y: 0, width: 640, height: 1024 }], desktop);
    const start = (name, change) => {
      const file = join(desktop.dir, `${name}.tcl`);
      // The program makes its change once the rule has placed its window, and then says so in its title.
      const changeOnce = `proc check {} { if {[winfo width .] != 300} { after 10 check; return }; ${change}; ` +
        "update; wm title . Changed }";
      Deno.writeTextFileSync(file, `wm title . ${name}; wm geometry . +5+5; ${changeOnce}; check`);
      return launch(desktop, ["wish", file]);
    };
    const id = await rule("title=Restless --monitor next --position 30,40 --size 300x200");
    await rule("title=Player --where not:state:fullscreen --size 300x200");
    await using restless = await start("Restless", "wm geometry . 150x150+800+600");
    await shell.run("wait title=Changed appear");
    await reaches(restless.xid, "670,40");
    await using player = await start("Player", "wm attributes . -fullscreen 1");
    await until(() => netState(player.xid).includes("fullscreen"));
    await settled();
    assert.ok(netState(player.xid).includes("fullscreen"));
    assert.deepEqual([corner(restless.xid), visibleFrame(restless.xid).width], ["670,40", 302]);
    assert.equal((await listed(id)).lastError, null);
  });

  await t.step("prints the id and a table, and keeps the host until the last rule goes", async () => {
    const id = await succeeds(desktop, ["rule", "class:xterm", "--where", "type:normal", "--tile", "left"]);
    await stack.disposeAsync();
    const table = await succeeds(desktop, ["rules"]);
    assert.match(table, new RegExp(`^ID .*LAST ERROR\n${id} +class:xterm type:normal +{"tile":"left"} +0`));
    {
      using wire = await Wire.connect(desktop);
      assert.equal((await wire.call("retire")).result.ending, false);
    }
    await succeeds(desktop, ["unrule", id]);
    await ended(hostPid(desktop));
    assertFailed(await gtkwin(desktop, ["unrule", id]), 3, /There is no rule/);
  });
});
