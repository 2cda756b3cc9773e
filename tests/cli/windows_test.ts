import assert from "node:assert/strict";
import {
  activeWindow,
  addPanel,
  gtkwin,
  netState,
  setMonitors,
  sizeHints,
  stackingOrder,
  until,
  useDesktop,
  visibleFrame,
  windowExists,
  xdotool,
  xprop,
  xwininfo,
} from "../support/mod.ts";
import { assertFailed, Coprocess, succeeds } from "./support.ts";

const desktop = await useDesktop("openbox");

const corner = (xid: number) => [visibleFrame(xid).x, visibleFrame(xid).y];
const size = (xid: number) => [xwininfo(xid).width, xwininfo(xid).height];

Deno.test("opens a window that can at once be moved, described and closed", async () => {
  const flags = [
    "--title",
    "Büild 語😀",
    "--size",
    "400x120",
    "--position",
    "40,40",
    "--always-on-top",
    "--text",
    "Hi",
  ];
  const id = await succeeds(desktop, ["open", ...flags], { env: { LANG: "C", LC_ALL: "C" } });
  assert.match(id, /^\d+$/);
  const info = JSON.parse(await succeeds(desktop, ["info", id, "--json"]));
  assert.deepEqual(
    [info.id, info.title, info.x, info.y, info.width, info.height, info.frame, info.visible, info.maximized],
    [Number(id), "Büild 語😀", 40, 40, 400, 120, visibleFrame(info.xid), true, false],
  );
  assert.equal(xprop(info.xid, "_NET_WM_NAME"), "Büild 語😀");
  assert.deepEqual([...corner(info.xid), ...size(info.xid)], [40, 40, 400, 120]);
  assert.ok(netState(info.xid).includes("above"));

  assert.equal(await succeeds(desktop, ["move", id, -20, -20]), "");
  assert.deepEqual(corner(info.xid), [-20, -20]);
  assert.equal(await succeeds(desktop, ["info", id, "--fields", "x,y,text,always-on-top"]), "-20\t-20\tHi\ttrue");
  assert.deepEqual(Object.keys(JSON.parse(await succeeds(desktop, ["list", "--json"]))[0]), Object.keys(info));
  await succeeds(desktop, ["close", id]);
  assert.equal(windowExists(info.xid), false);
  assertFailed(await gtkwin(desktop, ["move", id, 1, 1]), 3, /There is no window/);
});

Deno.test("places windows by size, geometry, frame, percentage and tile", async () => {
  await using shell = new Coprocess(desktop);
  const { xid } = await shell.open("--name a --geometry 300x200-10-10");
  const frame = visibleFrame(xid);
  assert.deepEqual([frame.x + frame.width, frame.y + frame.height, ...size(xid)], [1270, 1014, 300, 200]);
  await shell.run("resize a 25% 240");
  assert.deepEqual(size(xid), [320, 240]);
  await shell.run("move a 100% 0 --gravity north-east");
  assert.deepEqual(corner(xid), [1280 - visibleFrame(xid).width, 0]);
  await shell.run("set-frame a 640x480+10+20");
  assert.deepEqual(visibleFrame(xid), { x: 10, y: 20, width: 640, height: 480 });
  await shell.run("center a");
  assert.deepEqual(corner(xid), [320, 272]);
  await using _panel = await addPanel("top", 40);
  await shell.run("tile a right");
  assert.deepEqual(visibleFrame(xid), { x: 640, y: 40, width: 640, height: 984 });
});

Deno.test("lists monitors, and places on the one that is named", async () => {
  await using shell = new Coprocess(desktop);
  await using _restore = { [Symbol.asyncDispose]: () => setMonitors([]) };
  await setMonitors([0, 640].map((x) => ({ x, y: 0, width: 640, height: 1024 })));
  assert.match(await succeeds(desktop, ["monitors"]), /^INDEX +NAME.*\n0 +TEST-0 +0,0 +640x1024.*\n1 +TEST-1 +640,0/);
  const { xid } = await shell.open("--name a --size 200x100");
  await shell.run("move a 10 20 --monitor TEST-1");
  assert.deepEqual(corner(xid), [650, 20]);
  await shell.fails("center a --monitor 7", "not-found", /no monitor 7/);
});

Deno.test("each state command has taken effect when it returns", async () => {
  await using shell = new Coprocess(desktop);
  const { xid } = await shell.open("--name a");
  for (const [verb, state] of [["maximize", "maximized_vert"], ["minimize", "hidden"], ["fullscreen", "fullscreen"]]) {
    await shell.run(`${verb} a`);
    assert.ok(netState(xid).includes(state), verb);
    await shell.run(`un${verb} a`);
    assert.ok(!netState(xid).includes(state), verb);
  }
  await shell.run("hide a");
  assert.equal(xwininfo(xid).mapState, "IsUnMapped");
  await shell.run("show a");
  assert.equal(xwininfo(xid).mapState, "IsViewable");
  await shell.run("set a --workspace 2 --skip-taskbar");
  assert.deepEqual(xprop(xid, "_NET_WM_DESKTOP"), [2]);
  assert.deepEqual(await shell.run("workspaces"), { count: 4, current: 0 });
});

Deno.test("switches to a workspace, and refuses one that is not there", async () => {
  await using shell = new Coprocess(desktop);
  await shell.fails("switch-workspace 4", "not-found", /from 0 to 3/);
  await shell.fails("switch-workspace -1", "invalid", /^N must be/);
  for (const workspace of [2, 0]) {
    await shell.run(`switch-workspace ${workspace}`);
    assert.deepEqual(xprop("root", "_NET_CURRENT_DESKTOP"), [workspace]);
  }
});

Deno.test("stacks and focuses windows, and shows one without taking the focus", async () => {
  await using shell = new Coprocess(desktop);
  const [a, b] = [(await shell.open("--name a")).xid, (await shell.open("--name b")).xid];
  for (const [line, order] of [["raise a", [b, a]], ["lower a", [a, b]], ["restack b below a", [b, a]]] as const) {
    await shell.run(line);
    assert.deepEqual(stackingOrder(), order, line);
  }
  await shell.run("focus a");
  assert.equal(activeWindow(), a);
  assert.equal((await shell.open("--name c --hidden")).visible, false);
  await shell.run("show c --no-focus");
  assert.equal(xwininfo((await shell.run<{ xid: number }>("info c")).xid).mapState, "IsViewable");
  assert.equal(activeWindow(), a);
});

Deno.test("sets hints, constraints and a parent, and clears them", async () => {
  await using shell = new Coprocess(desktop);
  const parent = await shell.open("--name parent");
  const { xid } = await shell.open("--name a --transient-for parent --class Mine --type dialog --max-size 500x400");
  assert.deepEqual(xprop(xid, "WM_TRANSIENT_FOR"), [parent.xid]);
  assert.deepEqual(await shell.run("info a --fields transientFor"), { transientFor: parent.id });
  assert.equal(xprop(xid, "WM_CLASS")?.[1], "Mine");
  assert.deepEqual(xprop(xid, "_NET_WM_WINDOW_TYPE")?.[0], "_NET_WM_WINDOW_TYPE_DIALOG");
  assert.deepEqual(sizeHints(xid).max, [500, 400]);
  await shell.run("set a --no-max-size --no-transient-for");
  await until(() => sizeHints(xid).max === null && xprop(xid, "WM_TRANSIENT_FOR") === null);
});

Deno.test("a bad set or open changes nothing", async () => {
  await using shell = new Coprocess(desktop);
  const { xid } = await shell.open("--name a --title Before --min-size 300x300");
  await shell.open("--name b");
  await shell.fails("set a --title After --max-width 10", "invalid", /must not be more than --max-width/);
  await shell.fails("set a --title After --name b", "invalid", /already has the name "b"/);
  await shell.fails("set a --title After --tile left --size 1x1", "invalid", /--tile and --size together/);
  await shell.fails("set a", "invalid", /nothing to set/);
  await shell.fails("open --name a", "invalid", /already has the name/);
  await shell.fails("open --transient-for nobody", "not-found", /no window "nobody"/);
  await shell.fails("info a --fields widht", "invalid", /Did you mean width\?/);
  assert.equal(xprop(xid, "_NET_WM_NAME"), "Before");
  assert.equal((await shell.run<unknown[]>("list")).length, 2);
  await shell.run("set a --name renamed");
  await shell.fails("info a", "not-found", /no window "a"/);
  assert.equal((await shell.run("info renamed")).xid, xid);
});

Deno.test("a window that only hides on close ends with --force, and --timeout ends one by itself", async () => {
  await using shell = new Coprocess(desktop);
  const { xid } = await shell.open("--name a --hide-on-close");
  await shell.run("close a");
  assert.equal(xwininfo(xid).mapState, "IsUnMapped");
  await shell.run("close a --force");
  assert.equal(windowExists(xid), false);
  const timed = await shell.open("--name b --timeout 1000");
  await shell.run("set b --timeout 0.05");
  await shell.run("wait b close");
  assert.equal(windowExists(timed.xid), false);
});

Deno.test("prints the pointer's position, and rings the bell", async () => {
  await using shell = new Coprocess(desktop);
  await xdotool("mousemove", 123, 456);
  assert.equal(await succeeds(desktop, ["pointer"]), "123\t456");
  await shell.open("--name a");
  assert.equal(await shell.run("beep a"), null);
});

Deno.test("a table lines up with wide characters, and no output has a title's control characters", async () => {
  await using shell = new Coprocess(desktop);
  await shell.open(`--name 日本語😀 --title $'\\e]0;x\\a\\u009b\\u202e\\nend'`);
  await shell.open("--name e\u0301x");
  const [head, wide, narrow] = (await succeeds(desktop, ["list"])).split("\n");
  const column = head.indexOf("CLASS");
  // Three characters of two columns each, and a surrogate pair; then an accent that takes none.
  assert.deepEqual([wide.indexOf("gtkwin"), narrow.indexOf("gtkwin")], [column - 3, column + 1]);
  assert.ok(wide.endsWith("\\u001b]0;x\\u0007\\u009b\\u202e\\nend"), wide);
  for (const args of [["info", "日本語😀"], ["list", "--json"], ["list", "--fields", "title"]]) {
    assert.doesNotMatch((await succeeds(desktop, args)).replaceAll("\n", ""), /[\p{Cc}\u202e]/u);
  }
});
