// The library on i3: tiles, the scratchpad and workspaces. The verdicts are i3's and the X server's.
import assert from "node:assert/strict";
import { join } from "node:path";
import { capabilities, desktop as screen, monitors, restoreLayout, saveLayout, Window } from "../../mod.ts";
import { layOutAgain, open, PATIENT } from "../behaviour/harness.ts";
import {
  activeWindow,
  addPanel,
  eventually,
  i3Command,
  i3Window,
  i3Workspaces,
  launch,
  stackingOrder,
  until,
  useDesktop,
  xprop,
  xwininfo,
} from "../support/mod.ts";
import { configure, factsOf, frameOf } from "./support.ts";

const desktop = await useDesktop("i3");
const FRAME = { x: 210, y: 130, width: 400, height: 300 };
const ALL_EDGES = ["top", "right", "bottom", "left"];

const openTile = (options) => open({ width: undefined, height: undefined, ...options });
const windowOf = ({ xid }) => screen.find(`0x${xid.toString(16)}`)[0];
const currentWorkspace = () => i3Workspaces().find(({ focused }) => focused).name;

// Each test starts on the first workspace.
function test(name, body) {
  Deno.test(name, async () => {
    i3Command("workspace --no-auto-back-and-forth number 1");
    await body();
  });
}

// With this, a command that names the current workspace would go to the previous one.
configure(desktop, "workspace_auto_back_and_forth yes");

test("tiles a window that has no placement, and floats one that has without resizing the tile", async () => {
  using tile = await openTile();
  assert.deepEqual([i3Window(tile.xid).floating, tile.state.tiled, tile.state.maximized], [false, ALL_EDGES, false]);
  const sizes = [];
  tile.on("resize", (size) => sizes.push(size));
  using placed = await open({ x: 40, y: 50 });
  assert.deepEqual([frameOf(placed.xid), placed.position, placed.state.tiled], [placed.frame, { x: 40, y: 50 }, []]);
  assert.deepEqual([i3Window(placed.xid).floating, placed.info().type, sizes], [true, "normal", []]);

  using neighbour = await openTile();
  await neighbour.hide(PATIENT);
  await neighbour.show(PATIENT);
  assert.deepEqual([i3Window(neighbour.xid).floating, neighbour.state.tiled], [false, ALL_EDGES]);
  await placed.hide(PATIENT);
  await placed.show(PATIENT);
  assert.deepEqual([i3Window(placed.xid).floating, placed.position], [true, { x: 40, y: 50 }]);
});

test("floats a tile to place it, and keeps the size that it had", async () => {
  await using clock = await launch(desktop, "xclock");
  using own = await openTile();
  for (const win of [own, windowOf(clock)]) {
    const { width, height } = i3Window(win.xid).frame;
    await win.move(60, 70, PATIENT);
    assert.deepEqual(frameOf(win.xid), { x: 60, y: 70, width, height });
    await win.setFrame(FRAME, PATIENT);
    assert.deepEqual([frameOf(win.xid), win.frame, win.state.tiled], [FRAME, FRAME, []]);
  }
});

test("keeps the size of our tile through later layouts, when someone else has floated it", async () => {
  await using _neighbour = await launch(desktop, "xclock");
  using win = await openTile();
  const { width, height } = i3Window(win.xid).frame;
  i3Command(`[id=${win.xid}] floating enable, resize set ${width} px ${height} px`);
  await until(() => win.state.tiled.length === 0);
  await layOutAgain(win);
  const { frame } = i3Window(win.xid);
  assert.deepEqual([frame.width, frame.height], [width, height]);
});

test("places windows in a tabbed layout, and with each kind of border", async () => {
  await using first = await launch(desktop, "xclock");
  await using _second = await launch(desktop, "xlogo");
  i3Command("layout tabbed");
  const win = windowOf(first);
  for (const [index, border] of ["normal 2", "pixel 7", "none"].entries()) {
    i3Command(`[id=${first.xid}] floating disable, border ${border}`);
    await win.setFrame({ ...FRAME, x: index }, PATIENT);
    assert.deepEqual(frameOf(first.xid), { ...FRAME, x: index }, border);
  }
  i3Command("[tiling] layout splith");
});

test("tiles and centres in what a dock leaves free, and tells of the dock", async () => {
  const told = screen.once("monitors", PATIENT);
  await using _dock = await addPanel("top", 40);
  const free = { x: 0, y: 40, width: desktop.width, height: desktop.height - 40 };
  assert.deepEqual([(await told).monitors[0].workArea, monitors()[0].workArea], [free, free]);
  using win = await openTile();
  await win.tile("right", PATIENT);
  assert.deepEqual(frameOf(win.xid), { ...free, x: 640, width: 640 });
  await win.setFrame(FRAME, PATIENT);
  await win.center(PATIENT);
  assert.deepEqual(frameOf(win.xid), { ...FRAME, x: 440, y: 382 });
});

test("tells of what the user does: a move, floating, sticky, the scratchpad and a workspace", async () => {
  await using clock = await launch(desktop, "xclock");
  const win = windowOf(clock);
  const told = {};
  using _moves = win.on("move", (position) => told.position = position);
  using _states = win.on("state", (state) => Object.assign(told, state));
  const steps = [
    ["floating enable", { tiled: [] }],
    ["move position 33 44", { position: { x: 33, y: 44 } }],
    ["sticky enable", { sticky: true, workspace: null }],
    ["sticky disable", { sticky: false, workspace: 0 }],
    ["move scratchpad", { minimized: true, sticky: false, workspace: null }],
    ["scratchpad show", { minimized: false, sticky: false, workspace: 0 }],
    ["move container to workspace number 7", { workspace: 6 }],
  ];
  for (const [command, expected] of steps) {
    i3Command(`[id=${clock.xid}] ${command}`);
    const now = { ...win.state, position: win.position };
    assert.deepEqual(now, { ...now, ...expected }, command);
    await eventually(() => assert.deepEqual(told, { ...told, ...expected }, command));
  }
});

test("minimizes to the scratchpad, and brings a window back as it was", async () => {
  await using clock = await launch(desktop, "xclock");
  using own = await open({ x: 90, y: 80 });
  for (const win of [own, windowOf(clock)]) {
    const names = ["frame", "floating", "workspace", "minimized", "belongsToScratchpad", "marks"];
    const before = factsOf(win.xid, ...names);
    await win.minimize(PATIENT);
    assert.deepEqual([i3Window(win.xid).minimized, xwininfo(win.xid).mapState], [true, "IsUnviewable"]);
    assert.deepEqual([win.state.minimized, win.sticky, win.workspace, win.frame], [true, false, 0, before.frame]);
    await win.unminimize(PATIENT);
    assert.deepEqual([factsOf(win.xid, ...names), frameOf(win.xid)], [before, before.frame]);
  }
});

test("a minimized window can be placed, sent to a workspace and hidden", async () => {
  using win = await openTile();
  await win.minimize(PATIENT);
  await win.setFrame(FRAME, PATIENT);
  await win.setWorkspace(4, PATIENT);
  assert.deepEqual([i3Window(win.xid).minimized, win.frame, win.workspace], [true, FRAME, 4]);
  await win.focus(PATIENT);
  assert.deepEqual([frameOf(win.xid), currentWorkspace(), activeWindow()], [FRAME, "5", win.xid]);
  await win.minimize(PATIENT);
  await win.hide(PATIENT);
  await win.show(PATIENT);
  assert.deepEqual([frameOf(win.xid), i3Window(win.xid).minimized], [FRAME, false]);
});

test("leaves the user's workspace, focus and fullscreen window alone", async () => {
  await using clock = await launch(desktop, "xclock");
  using near = await open();
  using far = await open({ workspace: 2 });
  await windowOf(clock).fullscreen(PATIENT);
  for (const win of [near, far]) {
    await win.minimize(PATIENT);
    await win.unminimize(PATIENT);
    await win.setFrame(FRAME, PATIENT);
    assert.deepEqual([i3Window(win.xid).frame, win.frame], [FRAME, FRAME]);
    assert.deepEqual(factsOf(clock.xid, "focused", "fullscreen"), { focused: true, fullscreen: true });
  }
  using behind = await open();
  assert.deepEqual([near, far, behind].map(({ xid }) => i3Window(xid).workspace), [0, 2, 0]);
});

test("a window that the user keeps in the scratchpad stays one of its windows", async () => {
  await using clock = await launch(desktop, "xclock");
  const win = windowOf(clock);
  // A listener keeps the main loop running, which then hears of what the user does.
  using _ = win.on("state", () => {});
  await win.minimize(PATIENT);
  i3Command("scratchpad show");
  await until(() => i3Window(clock.xid).marks.length === 0, { message: "our marks to go" });
  i3Command(`[id=${clock.xid}] move scratchpad`);
  await win.setFrame(FRAME, PATIENT);
  await win.unminimize(PATIENT);
  assert.deepEqual(frameOf(clock.xid), FRAME);
  assert.deepEqual(factsOf(clock.xid, "belongsToScratchpad", "marks"), { belongsToScratchpad: true, marks: [] });
});

test("goes by the numbers of workspaces, whichever are in use", async () => {
  using first = await open({ workspace: 6 });
  using second = await open();
  await second.setWorkspace(3, PATIENT);
  using third = await open({ workspace: 3 });
  const all = [first, second, third];
  assert.deepEqual(all.map(({ xid }) => i3Window(xid).workspaceName), ["7", "4", "4"]);
  assert.deepEqual([all.map(({ workspace }) => workspace), currentWorkspace()], [[6, 3, 3], "1"]);
  const told = screen.once("workspace", PATIENT);
  await screen.setWorkspace(8, PATIENT);
  assert.deepEqual([currentWorkspace(), await told], ["9", { workspace: 8 }]);
  await first.setWorkspace("current", PATIENT);
  assert.equal(i3Window(first.xid).workspaceName, "9");
  await assert.rejects(second.setWorkspace(10), { code: "not-found" });
});

test("a window that was placed out of sight is in that place when it is seen", async () => {
  using _keeper = await open({ workspace: 2 });
  for (const resizable of [true, false]) {
    using win = await open({ workspace: 2, resizable });
    await win.setFrame(FRAME, PATIENT);
    await win.focus(PATIENT);
    await win.move(FRAME.x + 1, FRAME.y, PATIENT);
    assert.deepEqual(frameOf(win.xid), { ...FRAME, x: FRAME.x + 1 });
    await screen.setWorkspace(0, PATIENT);
  }
});

test("a window has its normal frame after a fullscreen that ended out of sight", async () => {
  await using clock = await launch(desktop, "xclock");
  using own = await open();
  for (const win of [own, windowOf(clock)]) {
    await win.setFrame(FRAME, PATIENT);
    const { size } = win;
    await win.fullscreen(PATIENT);
    await win.minimize(PATIENT);
    assert.deepEqual([win.frame, win.size], [FRAME, size]);
    await win.fullscreen({ monitor: "all", ...PATIENT });
    await assert.rejects(screen.setWorkspace(3), { code: "unsupported", message: /fullscreen on all monitors/ });
    await win.setWorkspace(3, PATIENT);
    await win.unfullscreen(PATIENT);
    assert.deepEqual([win.frame, win.size, currentWorkspace()], [FRAME, size, "1"]);
    await win.setWorkspace(0, PATIENT);
    await eventually(() => assert.deepEqual(frameOf(win.xid), FRAME));
  }
});

test("restores a layout of tiles and floating, minimized and far windows", async () => {
  await using clock = await launch(desktop, "xclock");
  await using logo = await launch(desktop, "xlogo");
  using own = await open({ x: 500, y: 400, workspace: 5 });
  const all = [windowOf(clock), windowOf(logo), own];
  await all[1].setFrame(FRAME, PATIENT);
  await all[1].minimize(PATIENT);
  const seen = () => all.map(({ xid }) => factsOf(xid, "frame", "workspace", "minimized"));
  const saved = seen();
  const file = join(desktop.dir, "layout.json");
  const members = all.map((window) => ({ window }));
  await saveLayout(file, members, PATIENT);
  for (const win of all) {
    await win.set({ minimized: false, x: 5, y: 5, width: 250, height: 250, workspace: 1 }, PATIENT);
  }
  await restoreLayout(file, members, PATIENT);
  assert.deepEqual(seen(), saved);
});

test("says at once what i3 cannot do, also for a lone tile, which i3 4.24 marks as maximized", async () => {
  using win = await openTile();
  const { features, reasons, problem } = capabilities();
  assert.deepEqual([features.position, features.minimize, features.maximize, problem], [true, true, false, null]);
  assert.match(reasons.maximize, /on i3: it has no such state/);
  for (const request of [() => win.maximize(), () => win.setAlwaysOnTop(true)]) {
    await assert.rejects(request, { code: "unsupported", message: /on i3: it/ });
  }
  await win.unmaximize(PATIENT);
  assert.deepEqual([i3Window(win.xid).floating, win.state.maximized], [false, false]);
});

test("raises a floating window, and says at once that it cannot lower one", async () => {
  using first = await open();
  using second = await open();
  const top = () => stackingOrder().findLast((xid) => [first.xid, second.xid].includes(xid));
  await until(() => top() === second.xid);
  await first.raise(PATIENT);
  assert.equal(top(), first.xid);
  await assert.rejects(first.lower(), { code: "unsupported", message: /on i3: it can only raise/ });
  using under = new Window({ width: 300, height: 200 });
  await under.show({ raise: false, ...PATIENT });
  assert.deepEqual([stackingOrder().at(-1), activeWindow()], [first.xid, first.xid]);
});

test("puts no title, mark or workspace name into a command", async () => {
  const witness = join(desktop.dir, "ran");
  const hostile = `x"]; exec touch ${witness}; [title="y, exec touch ${witness}`;
  const quoted = (text) => `"${text.replaceAll('"', '\\"')}"`;
  using win = await openTile({ title: hostile, wmClass: hostile, role: hostile });
  i3Command(`[id=${win.xid}] mark --add ${quoted(`_gtkwin_tiled_0_${hostile}`)}`);
  i3Command(`[id=${win.xid}] mark --add ${quoted(`_gtkwin_at_1_2_${hostile}`)}`);
  const { marks } = i3Window(win.xid);
  for (const name of [`3${hostile}`, hostile]) {
    i3Command(`workspace ${quoted(name)}`);
    await win.setWorkspace("current", PATIENT);
    await win.setFrame({ ...FRAME, x: name.length }, PATIENT);
    await win.minimize(PATIENT);
    await win.focus(PATIENT);
    assert.deepEqual(factsOf(win.xid, "workspaceName", "marks"), { workspaceName: name, marks });
    assert.deepEqual([frameOf(win.xid).x, win.workspace], [name.length, name === hostile ? null : 2]);
  }
  assert.equal(xprop(win.xid, "_NET_WM_NAME"), hostile);
  // i3 starts programs in order, so the hostile one would have been started before this.
  i3Command(`exec --no-startup-id touch ${witness}.later`);
  await eventually(() => Deno.statSync(`${witness}.later`));
  assert.throws(() => Deno.statSync(witness), Deno.errors.NotFound);
});
