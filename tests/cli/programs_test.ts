// run and jump, on real programs.
import assert from "node:assert/strict";
import { join } from "node:path";
import {
  activeWindow,
  Child,
  endStrays,
  environmentOf,
  gtkwin,
  launch,
  netState,
  stackingOrder,
  strays,
  until,
  useDesktop,
  visibleFrame,
  wmctrl,
  xprop,
  xpropNumbers,
} from "../support/mod.ts";
import { assertFailed, Coprocess, succeeds, withCommand } from "./support.ts";

const desktop = await useDesktop("openbox");
const corner = (id) => [visibleFrame(Number(id)).x, visibleFrame(Number(id)).y];
const run = (...words) => succeeds(desktop, ["run", ...words]);

function script(name, text) {
  const path = join(desktop.dir, name);
  Deno.writeTextFileSync(path, text, { mode: 0o755 });
  return path;
}

// wmctrl does not wait for the window manager.
async function switchTo(workspace) {
  await wmctrl("-s", workspace);
  await until(() => xpropNumbers("root", "_NET_CURRENT_DESKTOP")[0] === workspace);
}

function test(name, body) {
  Deno.test(name, async () => {
    {
      using _ = endStrays(desktop);
      await body();
    }
    await until(() => stackingOrder().length === 0);
  });
}

test("run places the new window, and leaves an older one of the program alone", async () => {
  await using old = await launch(desktop, "xterm");
  const before = visibleFrame(old.xid);
  const ids = await Promise.all([run("--position", "40,50", "--", "xterm"), run("--position", "90,70", "--", "xterm")]);
  assert.deepEqual([ids.map(corner), visibleFrame(old.xid)], [[[40, 50], [90, 70]], before]);
});

test("run follows a wrapper, a program that leaves its session, and a window with no pid", async () => {
  const wrappers = ["xlogo; :", "(setsid xlogo &)", "(GTKWIN_RUN_ID=lost xlogo &)"];
  const ids = await Promise.all(wrappers.map((line, at) => run("--x", 100 * at, "--", "sh", "-c", line)));
  assert.deepEqual(ids.map((id) => corner(id)[0]), [0, 100, 200]);
  assert.equal(xprop(Number(ids[0]), "_NET_WM_PID"), null);
  const pid = await succeeds(desktop, ["info", ids[0], "--fields", "pid"]);
  assert.equal(Deno.readTextFileSync(`/proc/${pid}/comm`), "xlogo\n");
});

test("run passes over a splash screen, and holds the place against a program that moves itself", async () => {
  const file = script(
    "restless.tcl",
    `wm withdraw .; toplevel .s; wm attributes .s -type splash
    after 300 { wm title . Main; wm deiconify .; after 300 { wm geometry . 150x150+700+600; after 100 {wm title . Moved} } }`,
  );
  const id = await run("--position", "30,40", "--size", "300x200", "--", "wish", file);
  await until(() => xprop(Number(id), "_NET_WM_NAME") === "Moved");
  assert.deepEqual([...corner(id), visibleFrame(Number(id)).width], [30, 40, 302]);
});

test("run finds the window of a program that hands over only with --match", async () => {
  const pipe = join(desktop.dir, "requests");
  await using _ = new Child(["sh", "-c", `mkfifo "$0"; read -r _ < "$0"; exec xlogo`, pipe], desktop);
  await until(() => Deno.statSync(pipe));
  assertFailed(await gtkwin(desktop, ["run", "true"]), 5, /"true" ended without opening a window.*give --match/);
  const id = await run("--match", "class:xlogo", "--position", "11,22", "--", "sh", "-c", `echo > "$0"`, pipe);
  assert.deepEqual(corner(id), [11, 22]);
});

test("the program gets the caller's environment, directory and words, and outlives the command and the host", async () => {
  await succeeds(desktop, ["pointer"], { env: { ONLY_THE_HOSTS: "1" } });
  const cwd = Deno.makeTempDirSync({ dir: desktop.dir });
  const title = "$HOME; `a` *  'b'";
  const env = { ...withCommand(desktop), MINE: "a b\nc", PWD: cwd };
  await using shell = new Child(["sh", "-c", `echo "$(gtkwin run -- xterm -T "$0" 2>&1)"`, title], { env, cwd });
  const xid = Number((await shell.wait()).stdout);
  await succeeds(desktop, ["quit"]);
  const [pid] = xpropNumbers(xid, "_NET_WM_PID");
  assert.deepEqual([xprop(xid, "WM_NAME"), Deno.readLinkSync(`/proc/${pid}/cwd`)], [title, cwd]);
  const variables = environmentOf(pid);
  assert.ok(variables.includes("MINE=a b\nc"));
  assert.deepEqual(variables.filter((each) => /^(ONLY_THE|DENO_NO_PACKAGE)/.test(each)), []);
});

test("a program that is missing or fails is reported, and bad options start nothing", async () => {
  await using shell = new Coprocess(desktop);
  await shell.fails("run no-such-program", "not-found", /Cannot start "no-such-program": there is no such program\.$/);
  await shell.fails("run 'xterm -e top'", "not-found", /no shell/);
  await shell.fails(`run ${desktop.dir}`, "invalid", /Cannot start .*: permission denied/);
  await shell.fails("run -- sh -c 'exit 7'", "refused", /"sh" exited with status 7 before it opened a window/);
  await shell.fails("run --match class:x -- sh -c 'kill -SEGV $$'", "refused", /ended by SIGSEGV/);
  await shell.fails("run xterm -e top", "invalid", /Write -- before the program/);
  await shell.fails("run --monitor 7 xterm", "not-found", /no monitor 7/);
  await shell.fails("run --workspace 9 xterm", "not-found", /no workspace 9/);
  await shell.fails("run --text a xterm", "invalid", /no flag "--text"/);
  assert.deepEqual(strays(desktop), []);
  await shell.fails("run --timeout 0.2 sleep 30", "timeout", /left to run/);
});

test("jump goes to the match used last, then round all of them, on any workspace", async () => {
  await using shell = new Coprocess(desktop);
  const terminals = [];
  for (let count = 0; count < 3; count++) terminals.push(Number((await shell.run("run xterm")).id));
  await using other = await launch(desktop, ["yad"]);
  await shell.run(`set ${terminals[2]} --workspace 2`);
  for (const xid of [terminals[1], other.xid]) await shell.run(`focus ${xid}`);
  await shell.run(`raise ${terminals[0]}`);
  for (const at of [1, 2, 0, 1]) {
    assert.equal(Number((await shell.run("jump class:xterm -- false")).id), terminals[at]);
    assert.equal(activeWindow(), terminals[at]);
  }
  await shell.fails("jump class:nothing", "not-found", /no window "class:nothing", and no program/);
});

test("quick presses of jump start one program, which then drops down and goes away", async () => {
  const press = () =>
    succeeds(desktop, [
      "jump",
      "class:drop",
      "--here",
      "--hide",
      "--y",
      0,
      "--",
      "sh",
      "-c",
      "sleep 1; xterm -class drop",
    ]);
  const ids = await Promise.all([press(), press(), press()]);
  const xid = Number(ids[0]);
  assert.deepEqual([stackingOrder(), ids.map(Number), activeWindow(), corner(xid)[1]], [
    [xid],
    [xid, xid, xid],
    xid,
    0,
  ]);
  await press();
  assert.ok(netState(xid).includes("hidden"));
  await switchTo(1);
  await press();
  assert.deepEqual([activeWindow(), netState(xid), xprop(xid, "_NET_WM_DESKTOP")], [xid, [], [1]]);
  await switchTo(0);
});

test("jump takes a name, and shows a hidden window of ours", async () => {
  await using shell = new Coprocess(desktop, { env: withCommand(desktop) });
  const { id } = await shell.run("jump notes --hide -- gtkwin open --name notes");
  const { xid } = await shell.run("info notes");
  await shell.run("hide notes");
  assert.deepEqual([await shell.run("jump notes --hide"), activeWindow(), netState(xid)], [{ id }, xid, []]);
});
