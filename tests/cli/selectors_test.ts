// The exact, pattern, state and negated selectors, on real windows. two_monitors.ts has those by monitor.
import assert from "node:assert/strict";
import { waitingFor } from "../behaviour/two_monitors.ts";
import { addPanel, launch, runScript, useDesktop, wmctrl } from "../support/mod.ts";
import { Coprocess, Wire } from "./support.ts";

const desktop = await useDesktop("openbox");
const ENDLESS = "title~^aaa((a?){9999}){9999}$";
const BAIT = "a".repeat(60) + "!";
const xterm = (title) => launch(desktop, ["xterm", "-T", title, "-e", "sleep", "600"]);
const titles = async (shell, words) =>
  (await shell.run(`list ${words} --fields title`)).map(({ title }) => title).sort();

Deno.test("selects exactly, by pattern, by state and by negation", async () => {
  await using shell = new Coprocess(desktop);
  await using notes = await xterm("Notes");
  await using _other = await xterm("notes 2");
  await using _panel = await addPanel("left", 20);
  await shell.open("--title Own --always-on-top");
  await wmctrl("-i", "-r", notes.xid, "-b", "add,fullscreen");
  await shell.run("wait title=Notes fullscreen");
  const expected = {
    "title=Notes": ["Notes"],
    "title=notes": [],
    "class=XTerm": ["Notes", "notes 2"],
    "class=XTERM": [],
    "'title~^[Nn]otes \\d$'": ["notes 2"],
    "class~^XT --where not:state:fullscreen": ["notes 2"],
    "state:always-on-top": ["Own"],
    "not:class:xterm": ["Own"],
    "not:not:state:fullscreen": ["Notes"],
  };
  for (const [words, found] of Object.entries(expected)) assert.deepEqual(await titles(shell, words), found, words);
  await shell.fails("info state:maximised", "invalid", /Did you mean maximized\?/);
  await shell.fails("info 'title~('", "invalid", /Cannot read the pattern "\(": Unterminated group/);
  await shell.fails("wait state:big appear --timeout 0.05", "timeout", /state in a selector must be/);
});

Deno.test("a name that looks like a selector, or like a mistaken one, comes first", async () => {
  await using shell = new Coprocess(desktop);
  await shell.open("--title Other --sticky");
  for (const name of ["title=Other", "state:sticky", "monitor:0", "not:active", "title~(", "state:x", "not:pid:x"]) {
    const { id } = await shell.run(`open --title Named --name '${name}'`);
    assert.deepEqual(await shell.run(`info '${name}' --fields id`), { id });
    await shell.run(`close '${name}'`);
  }
  using waiter = await waitingFor(desktop, { window: "title=Later" });
  const { id } = await shell.run("open --title Named --name title=Later");
  assert.deepEqual(await waiter.result, { id });
});

Deno.test("a wait notices a window that enters or leaves a state", async () => {
  await using shell = new Coprocess(desktop);
  await using terminal = await xterm("Terminal");
  const own = await shell.open("--name own");
  const cases = [
    [{ window: "state:fullscreen" }, terminal.xid, "add", `0x${terminal.xid.toString(16)}`],
    [
      { window: "class=XTerm", where: ["not:state:fullscreen"] },
      terminal.xid,
      "remove",
      `0x${terminal.xid.toString(16)}`,
    ],
    [{ window: "own", where: ["state:fullscreen"] }, own.xid, "add", own.id],
  ];
  for (const [target, xid, change, id] of cases) {
    using waiter = await waitingFor(desktop, target);
    await wmctrl("-i", "-r", xid, "-b", `${change},fullscreen`);
    assert.deepEqual(await waiter.result, { id });
  }
});

Deno.test("a pattern that takes too long fails its own request, and the host goes on", async () => {
  await using shell = new Coprocess(desktop);
  await shell.open("--title Own");
  using waiter = await waitingFor(desktop, { window: ENDLESS });
  using watcher = await Wire.connect(desktop);
  await watcher.call("watch", { where: [ENDLESS], initial: true });
  await using _bait = await xterm(BAIT);
  assert.match((await waiter.result).message, /pattern .* takes too long/);
  assert.match((await watcher.next()).error.message, /pattern .* takes too long/);
  await shell.fails(`close '${ENDLESS}' --all`, "invalid", /takes too long/);
  assert.deepEqual(await titles(shell, "title~^a+!$"), [BAIT]);
  assert.deepEqual(await titles(shell, "'title~^(a+)+$'"), []);

  const source = `import { desktop } from "@gtkwin/gtkwin";
    await desktop.waitFor(${JSON.stringify(ENDLESS)}).catch((error) => console.log(error.code));
    console.log(desktop.find("title~^a+!$").length);`;
  assert.equal((await runScript(desktop, source, { flags: ["--allow-ffi"] })).stdout, "invalid\n1\n");
});
