// What real programs and window managers do to a request, each with the right value.
import assert from "node:assert/strict";
import { join } from "node:path";
import { desktop as screen, restoreLayout, saveLayout } from "../../mod.ts";
import {
  changeEnv,
  launch,
  netState,
  setMonitors,
  stackingOrder,
  until,
  useDesktop,
  visibleFrame,
  wmctrl,
  xdotool,
  xprop,
  xwininfo,
} from "../support/mod.ts";
import { act } from "../support/tool.ts";
import { corner, FLOATING, open, PATIENT, testsFor, X11 } from "./harness.ts";

const desktop = await useDesktop();
const test = testsFor(desktop, ...FLOATING);
const layout = join(desktop.dir, "layout.json");
const halves = (xid) => netState(xid).filter((state) => state.startsWith("maximized"));
const current = () => xprop("root", "_NET_CURRENT_DESKTOP")[0];

async function start(command, env = {}) {
  const program = await launch({ env: changeEnv(desktop.env, env) }, command);
  return { ...program, win: await screen.waitFor(`0x${program.xid.toString(16)}`, PATIENT) };
}

function withTypes(...types) {
  const file = join(desktop.dir, "typed.tcl");
  Deno.writeTextFileSync(file, `wm attributes . -type {${types.join(" ")}}; wm geometry . 300x200+0+0`);
  return start(["wish", file]);
}

for (const gravity of ["static", "center", "SouthEast"]) {
  test(`keeps the place of a window with the gravity ${gravity} through maximizing`, async () => {
    await using terminal = await start(["xterm", "-xrm", `*winGravity:${gravity}`]);
    const { win, xid } = terminal;
    await win.move(200, 150, PATIENT);
    for (const [on, off] of [["maximize", "unmaximize"], ["fullscreen", "unfullscreen"]]) {
      await win[on](PATIENT);
      await win[off](PATIENT);
      assert.deepEqual(corner(xid), { x: 200, y: 150 });
    }
    await win.move(201, 131, PATIENT);
    assert.deepEqual(corner(xid), { x: 201, y: 131 });
  });
}

test("does not take the animation of minimizing for a window's place", async () => {
  await using terminal = await start("xterm");
  const { win, xid } = terminal;
  await win.move(300, 200, PATIENT);
  await win.minimize(PATIENT);
  await saveLayout(layout, [{ window: win }]);
  assert.equal(JSON.parse(Deno.readTextFileSync(layout)).windows[0].frame.y, 200);
  await win.focus(PATIENT);
  await win.set({ x: 500 }, PATIENT);
  assert.deepEqual(corner(xid), { x: 500, y: 200 });
});

test("unminimizes a window on its own workspace, and leaves the user on theirs", async () => {
  await using terminal = await start("xterm");
  using own = await open();
  for (const win of [terminal.win, own]) {
    await win.setWorkspace(2, PATIENT);
    await saveLayout(layout, [{ window: win }]);
    for (const bringBack of [() => win.unminimize(PATIENT), () => restoreLayout(layout, [{ window: win }], PATIENT)]) {
      await win.minimize(PATIENT);
      await bringBack();
      assert.deepEqual([xprop(win.xid, "_NET_WM_DESKTOP"), current(), win.minimized], [[2], 0, false]);
    }
    await win.setWorkspace("current", PATIENT);
    await until(() => xprop(win.xid, "WM_STATE")[0] === 1 && !netState(win.xid).includes("hidden"));
  }
});

for (const half of ["maximized_vert", "maximized_horz"]) {
  test(`unmaximize clears ${half}, and a layout keeps it`, async () => {
    await using terminal = await start("xterm");
    const { win, xid } = terminal;
    await win.move(100, 120, PATIENT);
    const normal = visibleFrame(xid);
    await wmctrl("-ir", xid, "-b", `add,${half}`);
    await until(() => halves(xid).length === 1);
    await saveLayout(layout, [{ window: win }], PATIENT);
    assert.deepEqual(halves(xid), [half]);
    await win.unmaximize(PATIENT);
    assert.deepEqual([halves(xid), visibleFrame(xid)], [[], normal]);
    await win.move(10, 20, PATIENT);
    await restoreLayout(layout, [{ window: win }], PATIENT);
    assert.deepEqual(halves(xid), [half]);
    await win.unmaximize(PATIENT);
    assert.deepEqual(visibleFrame(xid), normal);
  });
}

test("tiles a maximized window that draws its own shadow to exactly the half", async () => {
  await using program = await start(["yad", "--text", "GTK 3"], { GTK_CSD: "1" });
  const { win, xid } = program;
  for (let round = 0; round < 4; round++) {
    await win.maximize(PATIENT);
    await until(() => !xprop(xid, "_GTK_FRAME_EXTENTS")?.[0]);
    await win.tile("right", PATIENT);
    assert.deepEqual(visibleFrame(xid), { x: 640, y: 0, width: 640, height: 1024 });
    if (desktop.name === "xfwm4") assert.ok(xprop(xid, "_GTK_FRAME_EXTENTS")[0] > 0);
  }
});

testsFor(desktop, "kwin_x11")("places a window that its user has snapped to an edge", async () => {
  await using program = await start("xlogo");
  const { win, xid } = program;
  await win.setFrame({ x: 300, y: 300, width: 400, height: 300 }, PATIENT);
  await xdotool("mousemove", 450, 310, "mousedown", 1);
  for (let x = 430; x >= 0; x -= 43) await xdotool("mousemove", x, 500);
  await xdotool("mouseup", 1);
  await until(() => visibleFrame(xid).height === 1024);
  await win.tile("right", PATIENT);
  assert.deepEqual(visibleFrame(xid), { x: 640, y: 0, width: 640, height: 1024 });
});

testsFor(desktop, ...X11)("finds a window that gets its class late", async () => {
  await using terminal = await start("xterm");
  const [found, told] = [screen.waitFor("class:Late", PATIENT), terminal.win.once("identity", PATIENT)];
  await xdotool("set_window", "--class", "Late", terminal.xid);
  assert.deepEqual([await found === terminal.win, (await told).wmClass], [true, "Late"]);
});

test("a layout tells windows apart by their instance name", async () => {
  const both = async (...names) => {
    const stack = new AsyncDisposableStack();
    for (const name of names) stack[name] = stack.use(await start(["xterm", "-name", name, "-T", "sh"]));
    return stack;
  };
  const all = () => screen.windows().map((window) => ({ window }));
  {
    await using first = await both("mail", "logs");
    await Promise.all([first.mail.win.move(10, 50, PATIENT), first.logs.win.move(600, 400, PATIENT)]);
    await saveLayout(layout, all());
  }
  await using second = await both("logs", "mail");
  await restoreLayout(layout, all(), PATIENT);
  assert.deepEqual([corner(second.mail.xid).x, corner(second.logs.xid).x], [10, 600]);
});

test("picks the desktop's background only by its id or type", async () => {
  await using background = await withTypes("desktop");
  const { win } = background;
  if (desktop.name === "openbox") await win.focus(PATIENT);
  assert.deepEqual(["active", "title:typed", `pid:${background.pid}`].flatMap((each) => screen.find(each)), []);
  assert.deepEqual([screen.find(win.id), screen.find("type:desktop"), win.info().type], [[win], [win], "desktop"]);
});

test("raises a window under a dock whose list of types starts with a vendor's", async () => {
  await using _dock = await withTypes("vendor_special", "dock");
  await using lower = await start("xterm");
  await using upper = await start("xlogo");
  await lower.win.raise(PATIENT);
  assert.ok(stackingOrder().indexOf(lower.xid) > stackingOrder().indexOf(upper.xid));
});

test("sets the decorations, urgency and opacity of another program's window", async () => {
  await using program = await start("xlogo");
  const { win, xid } = program;
  await win.set({ decorated: false, x: 50, y: 60, width: 200, height: 100 }, PATIENT);
  // mutter leaves the frame's extents in the property.
  assert.deepEqual([xwininfo(xid).x, xwininfo(xid).y, win.frame], [50, 60, { x: 50, y: 60, width: 200, height: 100 }]);
  await win.set({ decorated: true }, PATIENT);
  // Some window managers keep the size of the frame, and some that of the window in it.
  assert.ok(visibleFrame(xid).height > xwininfo(xid).height + 10);
  using own = await open();
  await own.focus(PATIENT);
  for (const urgent of [true, false]) {
    await win.set({ urgent }, PATIENT);
    assert.equal((await act(["xprop", "-id", `${xid}`, "WM_HINTS"], desktop)).includes("urgency"), urgent);
  }
  if (["xfwm4", "mutter", "cinnamon"].includes(desktop.name)) {
    await win.set({ opacity: 0.5 }, PATIENT);
    assert.deepEqual(xprop(xid, "_NET_WM_WINDOW_OPACITY"), [0x80000000]);
  } else {
    await assert.rejects(win.set({ opacity: 0.5, urgent: true }), { code: "unsupported", message: /compositor/ });
  }
});

test("writes an accented role, class and title in Latin-1, and other text as UTF-8", async () => {
  using win = await open({ role: "rôle", wmClass: "Café", wmInstance: "café" });
  assert.deepEqual([xprop(win.xid, "WM_WINDOW_ROLE"), xprop(win.xid, "WM_CLASS")], ["rôle", ["café", "Café"]]);
  assert.match(await act(["xprop", "-id", `${win.xid}`, "WM_CLASS"], desktop), /\(STRING\)/);
  win.role = "役割";
  assert.deepEqual([win.info().wmClass, win.info().role, xprop(win.xid, "WM_WINDOW_ROLE")], ["Café", "役割", "役割"]);
});

test("two toggles at once are two toggles, and relative requests add up", async () => {
  await using program = await start("xlogo");
  const { win, xid } = program;
  await win.set({ x: 100, y: 100, width: 200, height: 200 }, PATIENT);
  const { width, height } = visibleFrame(xid);
  for (const state of ["maximized", "minimized", "fullscreen", "alwaysOnTop", "keepBelow", "sticky"]) {
    await Promise.all([1, 2, 3].map(() => win.toggle(state, PATIENT)));
    assert.ok(win.state[state], state);
    await win.toggle(state, PATIENT);
  }
  assert.deepEqual(netState(xid).filter((state) => state !== "focused"), []);
  const relative = { relative: true, ...PATIENT };
  await Promise.all([
    win.maximize(PATIENT),
    win.move(10, -5, relative),
    win.move("10%", -5, relative),
    win.resize(-20, 30, relative),
  ]);
  assert.deepEqual(visibleFrame(xid), { x: 238, y: 90, width: width - 20, height: height + 30 });
  await assert.rejects(win.move(1, 1, { relative: true, monitor: 0 }), { code: "invalid" });
});

// The others do not know of the monitors that xrandr makes up.
testsFor(desktop, "openbox")("takes a window to the next monitor, in its place and state", async () => {
  await setMonitors([{ x: 0, y: 0, width: 800, height: 1024 }, { x: 800, y: 0, width: 480, height: 500 }]);
  await desktop.restartWindowManager();
  await using program = await start("xlogo");
  const { win, xid } = program;
  await win.setFrame({ x: 500, y: 424, width: 300, height: 600 }, PATIENT);
  await win.moveToMonitor("next", PATIENT);
  assert.deepEqual(visibleFrame(xid), { x: 980, y: 0, width: 300, height: 500 });
  await win.maximize(PATIENT);
  await win.moveToMonitor("next", PATIENT);
  assert.deepEqual([visibleFrame(xid).x, halves(xid).length], [0, 2]);
  await win.fullscreen(PATIENT);
  await win.moveToMonitor("previous", PATIENT);
  assert.deepEqual([netState(xid).includes("fullscreen"), win.monitor], [true, 1]);
  await win.tile("left", { monitor: "next", ...PATIENT });
  assert.deepEqual(visibleFrame(xid), { x: 0, y: 0, width: 400, height: 1024 });
});

testsFor(desktop, "weston")("starts no program where its window could not be found", async () => {
  const made = join(desktop.dir, "made");
  await assert.rejects(screen.run(["touch", made]), { code: "unsupported" });
  assert.throws(() => Deno.statSync(made), Deno.errors.NotFound);
});
