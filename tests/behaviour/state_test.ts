import assert from "node:assert/strict";
import { capabilities, desktop as screen, Window } from "../../mod.ts";
import {
  activeWindow,
  eventually,
  i3Window,
  launch,
  netState,
  stackingOrder,
  until,
  useDesktop,
  visibleFrame,
  wmctrl,
  xprop,
  xwininfo,
} from "../support/mod.ts";
import { attempt, corner, FLOATING, open, ownSize, PATIENT, testsFor } from "./harness.ts";

const desktop = await useDesktop();
const floating = testsFor(desktop, ...FLOATING);
const NO_EWMH = ["none", "weston", "xwayland"];
const above = (a, b) => assert.ok(stackingOrder().indexOf(a.xid) > stackingOrder().indexOf(b.xid));

const STATES = {
  maximize: {
    name: "maximized",
    atom: "maximized_horz",
    unsupported: ["none", "i3"],
    set: (win, on, options) => on ? win.maximize(options) : win.unmaximize(options),
  },
  fullscreen: {
    name: "fullscreen",
    atom: "fullscreen",
    unsupported: ["none"],
    set: (win, on, options) => on ? win.fullscreen(options) : win.unfullscreen(options),
  },
  minimize: {
    name: "minimized",
    atom: "hidden",
    unsupported: NO_EWMH,
    set: (win, on, options) => on ? win.minimize(options) : win.unminimize(options),
  },
  "always on top": {
    name: "alwaysOnTop",
    atom: "above",
    unsupported: [...NO_EWMH, "i3"],
    set: (win, ...rest) => win.setAlwaysOnTop(...rest),
  },
  "keep below": {
    name: "keepBelow",
    atom: "below",
    unsupported: [...NO_EWMH, "i3"],
    set: (win, ...rest) => win.setKeepBelow(...rest),
  },
  "skip taskbar": {
    name: "skipTaskbar",
    atom: "skip_taskbar",
    unsupported: [...NO_EWMH, "i3"],
    set: (win, ...rest) => win.setSkipTaskbar(...rest),
  },
  "skip pager": {
    name: "skipPager",
    atom: "skip_pager",
    unsupported: [...NO_EWMH, "i3"],
    set: (win, ...rest) => win.setSkipPager(...rest),
  },
};

for (const [feature, { name, atom, set, ...expected }] of Object.entries(STATES)) {
  Deno.test(`turns ${name} on and off, and tells of it`, async () => {
    using win = await open();
    const told = [];
    win.on("state", (state) => told.push(state[name]));
    const is = (on) => {
      // i3's scratchpad shows in no state of the X window.
      if (desktop.name === "i3" && name === "minimized") assert.equal(i3Window(win.xid).minimized, on);
      else if (win.xid) assert.equal(netState(win.xid).includes(atom), on);
      assert.deepEqual([win.state[name], told.at(-1)], [on, on]);
    };
    if (
      !await attempt(desktop, feature, {
        request: (options) => set(win, true, options),
        happened: () => is(true),
        ...expected,
      })
    ) return;
    if (name === "maximized" || name === "fullscreen") {
      assert.ok((win.xid ? xwininfo(win.xid) : win.size).width >= desktop.width - 20);
    }
    await set(win, false, PATIENT);
    is(false);
    assert.deepEqual(win.size, { width: 300, height: 200 });
  });

  floating(`opens ${name}`, async () => {
    using win = await open({ [name]: true });
    assert.ok(netState(win.xid).includes(atom));
    await set(win, false, PATIENT);
    assert.deepEqual(ownSize(win.xid), { width: 300, height: 200 });
  });
}

// Cinnamon says so in the window's state alone.
function assertSticky(xid) {
  if (desktop.name === "cinnamon") assert.ok(netState(xid).includes("sticky"));
  else assert.deepEqual(xprop(xid, "_NET_WM_DESKTOP"), [0xffffffff]);
}

Deno.test("sticks to every workspace", async () => {
  using win = await open();
  const request = (options) => win.setSticky(true, options);
  const happened = () => assertSticky(win.xid);
  if (!await attempt(desktop, "sticky", { request, happened, unsupported: NO_EWMH })) return;
  assert.deepEqual([win.sticky, win.workspace], [true, null]);
  await win.setSticky(false, PATIENT);
  assert.deepEqual(xprop(win.xid, "_NET_WM_DESKTOP"), [0]);
});

Deno.test("goes to a workspace", async () => {
  using win = await open();
  await attempt(desktop, "workspace", {
    request: (options) => win.setWorkspace(1, options),
    happened: () => assert.deepEqual(xprop(win.xid, "_NET_WM_DESKTOP"), [1]),
    unsupported: NO_EWMH,
  });
});

floating("opens on another workspace, and focus goes there", async () => {
  using win = await open({ workspace: 2 });
  assert.deepEqual([xprop(win.xid, "_NET_WM_DESKTOP"), win.minimized], [[2], false]);
  await assert.rejects(win.setWorkspace(99), { code: "not-found", message: /no workspace 99/ });
  await win.focus(PATIENT);
  assert.deepEqual([xprop("root", "_NET_CURRENT_DESKTOP"), activeWindow()], [[2], win.xid]);
  const told = screen.once("workspace", PATIENT);
  await screen.setWorkspace(0, PATIENT);
  assert.deepEqual([xprop("root", "_NET_CURRENT_DESKTOP"), await told], [[0], { workspace: 0 }]);
});

Deno.test("takes the focus, and tells both windows", async () => {
  using first = await open();
  using second = await open({ title: "second" });
  const told = [];
  if (desktop.name !== "weston" && desktop.name !== "xwayland") await second.focus(PATIENT);
  first.on("focus", () => told.push("focus"));
  second.on("blur", () => told.push("blur"));
  await attempt(desktop, "focus", {
    request: (options) => first.focus(options),
    async happened() {
      assert.deepEqual([first.focused, second.focused], [true, false]);
      if (desktop.name !== "none") assert.equal(activeWindow(), first.xid);
      await eventually(() => assert.deepEqual(told.toSorted(), ["blur", "focus"]));
    },
    // A headless compositor has no keyboard to give.
    refused: ["weston", "xwayland"],
  });
});

Deno.test("raises, lowers and restacks", async () => {
  using a = await open();
  using b = await open();
  using c = await open();
  const expected = { unsupported: ["weston", "xwayland", "i3"] };
  if (
    !await attempt(desktop, "raise, lower", {
      request: (options) => c.lower(options),
      happened: () => above(a, c),
      ...expected,
    })
  ) return;
  await a.raise(PATIENT);
  above(a, b);
  await attempt(desktop, "restack beside a sibling", {
    request: (options) => c.restack("above", b, options),
    happened: () => (above(c, b), above(a, c)),
  });
});

floating("raises a window only as far as its layer goes", async () => {
  using top = await open({ alwaysOnTop: true });
  using a = await open();
  using b = await open();
  await a.raise(PATIENT);
  above(a, b);
  above(top, a);
});

floating("shows without taking the focus, or without raising", async () => {
  using active = await open();
  await active.focus(PATIENT);
  using quiet = await open({ focusOnMap: false });
  using under = new Window({ width: 300, height: 200 });
  await under.show({ raise: false, ...PATIENT });
  assert.deepEqual([activeWindow(), xwininfo(quiet.xid).mapState], [active.xid, "IsViewable"]);
  above(active, under);
});

floating("presents a window that is hidden or minimized", async () => {
  using win = await open();
  using _other = await open();
  for (const putAway of [() => win.minimize(PATIENT), () => win.hide(PATIENT)]) {
    await putAway();
    await win.present(PATIENT);
    assert.deepEqual([activeWindow(), xwininfo(win.xid).mapState], [win.xid, "IsViewable"]);
  }
});

floating("tells of a state that someone else set, and waits for it", async () => {
  using win = await open();
  const waiting = win.waitFor("maximized", PATIENT);
  const told = win.once("state", PATIENT);
  await wmctrl("-i", "-r", String(win.xid), "-b", "add,maximized_vert,maximized_horz");
  await Promise.all([waiting, told]);
  await win.waitFor("maximized", { timeout: 0 });
  await assert.rejects(win.waitFor("fullscreen", { timeout: 20 }), { code: "timeout" });
  await wmctrl("-i", "-r", String(win.xid), "-b", "remove,maximized_horz");
  await until(() => !win.maximized && win.state.tiled.includes("top"));
});

floating("reports what is, even when the main loop has had no turn since", async () => {
  using win = await open();
  assert.equal(win.alwaysOnTop, false);
  new Deno.Command("wmctrl", { args: ["-i", "-r", String(win.xid), "-b", "add,above"] }).outputSync();
  for (let tries = 0; tries < 500 && !netState(win.xid).includes("above"); tries++);
  assert.equal(win.alwaysOnTop, true);
});

floating("keeps position, stacking, stickiness and constraints after hide and show, and new content", async () => {
  using win = await open({ maxWidth: 500 });
  await win.set({ x: 222, y: 111, alwaysOnTop: true, sticky: true, skipTaskbar: true }, PATIENT);
  await wmctrl("-i", "-r", String(win.xid), "-b", "add,skip_pager");
  await until(() => win.skipPager);
  const before = visibleFrame(win.xid);
  for (const change of [() => win.hide(PATIENT).then(() => win.show(PATIENT)), () => win.set({ text: "Other text" })]) {
    await change();
    assert.deepEqual(visibleFrame(win.xid), before);
    for (const atom of ["above", "skip_taskbar", "skip_pager"]) assert.ok(netState(win.xid).includes(atom), atom);
    assertSticky(win.xid);
    assert.equal(xprop(win.xid, "WM_NORMAL_HINTS")[7], 500);
  }
});

floating("keeps the normal geometry of a window that is hidden while maximized", async () => {
  using win = await open({ x: 150, y: 160 });
  await win.maximize(PATIENT);
  await win.hide(PATIENT);
  assert.deepEqual([win.maximized, win.position, win.visible], [false, null, false]);
  await win.show(PATIENT);
  assert.ok(netState(win.xid).includes("maximized_vert"));
  await win.unmaximize(PATIENT);
  assert.deepEqual([corner(win.xid), ownSize(win.xid)], [{ x: 150, y: 160 }, { width: 300, height: 200 }]);
});

floating("applies what is asked while hidden, and ends un-awaited shows and hides at the last", async () => {
  using win = new Window({ text: "Hello" });
  await win.move(90, 70);
  await win.setAlwaysOnTop(true);
  await assert.rejects(win.raise(), { code: "invalid", message: /hidden/ });
  await Promise.all([
    win.show(PATIENT),
    win.resize(310, 210),
    win.hide(PATIENT),
    win.show(PATIENT),
    win.move(95, 75, PATIENT),
  ]);
  assert.deepEqual([corner(win.xid), ownSize(win.xid)], [{ x: 95, y: 75 }, { width: 310, height: 210 }]);
  assert.ok(netState(win.xid).includes("above"));
});

Deno.test("says beforehand what it will call unsupported", () => {
  const { features, reasons } = capabilities();
  assert.equal(features.alwaysOnTop, FLOATING.includes(desktop.name));
  assert.equal(features.position, desktop.name !== "weston");
  assert.deepEqual(Object.keys(reasons), Object.keys(features).filter((name) => !features[name]));
});

// Weston ends a client for the size that it has itself given it.
testsFor(desktop, "weston")("survives leaving one of fullscreen and maximized while it is in the other", async () => {
  using win = await open();
  await win.set({ maximized: true, fullscreen: true }, PATIENT);
  await win.unfullscreen(PATIENT);
  assert.deepEqual([win.maximized, win.isFullscreen], [true, false]);
  await win.fullscreen(PATIENT);
  await win.set({ maximized: false, fullscreen: false }, PATIENT);
  assert.deepEqual([win.maximized, win.isFullscreen], [false, false]);

  await win.set({ maximized: true, fullscreen: true }, PATIENT);
  // Weston 10 complies, and 14 does not.
  const outcome = await win.unmaximize({ timeout: 2000 }).then(() => "works", (error) => error.code);
  assert.deepEqual([outcome, win.isFullscreen], [win.maximized ? "refused" : "works", true]);
  await win.set({ maximized: false, fullscreen: false }, PATIENT);
  await Promise.all([win.maximize(PATIENT), win.fullscreen(PATIENT), win.unfullscreen(PATIENT)]);
  assert.deepEqual([win.maximized, win.isFullscreen], [true, false]);
});

const shading = testsFor(desktop, "openbox", "xfwm4", "icewm");
const isShaded = (xid) => netState(xid).includes("shaded");

async function shade({ xid }) {
  await wmctrl("-ir", xid, "-b", "add,shaded");
  await until(() => isShaded(xid));
}

shading("minimizes, brings back, places and focuses a shaded window, ours or another program's", async () => {
  await using program = await launch(desktop, "xlogo");
  using own = await open({ x: 100, y: 100 });
  const [foreign] = screen.find(`0x${program.xid.toString(16)}`);
  for (const [win, other] of [[own, foreign], [foreign, own]]) {
    const { xid } = win;
    await shade(win);
    assert.equal(win.minimized, false);
    await win.minimize();
    assert.ok(netState(xid).includes("hidden"));
    assert.equal(xprop(xid, "WM_STATE")[0], 3);
    assert.equal(win.minimized, true);
    await win.unminimize(PATIENT);
    assert.ok(!netState(xid).includes("hidden"));
    assert.equal(win.minimized, false);

    await shade(win);
    await win.move(200, 210, PATIENT);
    assert.deepEqual(corner(xid), { x: 200, y: 210 });
    await win.resize(350, 250);
    assert.deepEqual(ownSize(xid), { width: 350, height: 250 });
    await eventually(() => assert.ok(isShaded(xid)));
    assert.deepEqual(win.size, { width: 350, height: 250 });

    await other.focus(PATIENT);
    await win.focus(PATIENT);
    assert.equal(activeWindow(), xid);
  }
});
