// The behaviour of every manager, for each kind of window, by its compositor's verdict.
import assert from "node:assert/strict";
import { capabilities, desktop as screen, monitors, Window } from "../../mod.ts";
import { layOutAgain, PATIENT } from "../behaviour/harness.ts";
import { swaymsg } from "../support/compositors/sway.ts";
import { eventually, recordOutcome, until } from "../support/mod.ts";
import { launchWindow, seen } from "./support.ts";

const corner = ({ x, y }) => ({ x, y });

/** What each desktop really lacks, for any window and for native ones alone. */
function lacking(desktop) {
  if (desktop.name === "sway") return { any: ["maximize", "alwaysOnTop", "keepBelow", "skipTaskbar", "stacking"] };
  if (desktop.name === "gnome") return { any: [], native: ["keepBelow", "skipTaskbar"] };
  return { any: desktop.compositor.major < 6 ? ["stacking"] : [] };
}

const STATES = {
  maximize: ["maximized", (win, on) => on ? win.maximize(PATIENT) : win.unmaximize(PATIENT)],
  fullscreen: ["fullscreen", (win, on) => on ? win.fullscreen(PATIENT) : win.unfullscreen(PATIENT)],
  minimize: ["minimized", (win, on) => on ? win.minimize(PATIENT) : win.unminimize(PATIENT)],
  alwaysOnTop: ["alwaysOnTop", (win, on) => win.setAlwaysOnTop(on, PATIENT)],
  keepBelow: ["keepBelow", (win, on) => win.setKeepBelow(on, PATIENT)],
  sticky: ["sticky", (win, on) => win.setSticky(on, PATIENT)],
  skipTaskbar: ["skipTaskbar", (win, on) => win.setSkipTaskbar(on, PATIENT)],
};
const ROWS = { alwaysOnTop: "always on top", keepBelow: "keep below", skipTaskbar: "skip taskbar" };

/** Declares the tests, for a library whose own windows are on `backend`. */
export function describeManaging(desktop, backend) {
  const kinds = {
    "our own window": { native: backend === "wayland", own: true },
    "another program's native window": { native: true },
    "another program's X11 window": { native: false },
  };
  for (const [label, kind] of Object.entries(kinds)) {
    Deno.test(`manages ${label}`, (t) => exercise(t, desktop, { ...kind, backend }));
  }

  const waysToFloat = {
    "a move": (win) => win.move(210, 130, PATIENT),
    "someone else": async (win) => {
      swaymsg(desktop, `[title=Tile] floating enable, resize set ${win.frame.width} px ${win.frame.height} px`);
      await until(() => win.state.tiled.length === 0);
    },
  };
  for (const [cause, float] of Object.entries(desktop.name === "sway" ? waysToFloat : {})) {
    Deno.test(`keeps the size of our tile through later layouts, when ${cause} has floated it`, async () => {
      await using _neighbour = await launchWindow(desktop, "Neighbour");
      using win = await Window.open({ title: "Tile", text: "Hello" }, PATIENT);
      const { width, height } = seen(desktop, "Tile").frame;
      await float(win);
      await layOutAgain(win);
      const { frame } = seen(desktop, "Tile");
      assert.deepEqual([frame.width, frame.height], [width, height]);
    });
  }

  Deno.test("lists every window once, oldest first, and knows the active one and the screen", async () => {
    await using _native = await launchWindow(desktop, "Native");
    await using _legacy = await launchWindow(desktop, "Legacy", "x11");
    using own = await Window.open({ title: "Own" }, PATIENT);
    const windows = screen.windows();
    assert.deepEqual(windows.map(({ title }) => title), ["Native", "Legacy", "Own"]);
    assert.deepEqual([windows[0].xid, windows[1].id, windows[2] === own], [
      null,
      `0x${windows[1].xid.toString(16)}`,
      true,
    ]);
    for (const window of windows) {
      desktop.compositor.focus(window.title);
      await until(() => seen(desktop, window.title).focused);
      assert.ok(screen.find("active")[0] === window && screen.find(window.id)[0] === window, window.title);
    }
    assert.deepEqual(screen.find("class:yad").map(({ title }) => title), ["Native", "Legacy"]);
    assert.deepEqual(monitors().map(({ workArea }) => workArea), desktop.compositor.workAreas());
    assert.equal(capabilities().features.allWindows, true);
    recordOutcome("list other programs' windows", "works");
    if (desktop.name === "sway") assert.throws(() => screen.pointer(), { code: "unsupported" });
    else {
      await desktop.compositor.movePointer(611, 507);
      await eventually(() => assert.deepEqual(screen.pointer(), { x: 611, y: 507 }));
    }
    recordOutcome("pointer", desktop.name === "sway" ? "unsupported" : "works");
  });

  Deno.test("tells of a window that comes, is renamed and goes, and of no other", async () => {
    const told = [];
    using stack = new DisposableStack();
    stack.use(screen.on("opened", ({ window }) => told.push(`opened ${window.title}`)));
    stack.use(screen.on("renamed", ({ title }) => told.push(`renamed ${title}`)));
    stack.use(screen.on("closed", () => told.push("closed")));
    const appearing = screen.waitFor("title:Late", PATIENT);
    {
      await using _ = await launchWindow(desktop, "Late");
      await appearing;
    }
    await (await appearing).closed;
    using own = await Window.open({ title: "Own", x: 100, y: 100 }, PATIENT);
    await own.hide(PATIENT);
    await own.show(PATIENT);
    own.title = "Again";
    await until(() => seen(desktop, "Again"));
    own.destroy();
    assert.deepEqual([screen.windows(), told], [[], [
      "opened Late",
      "closed",
      "opened Own",
      "renamed Again",
      "closed",
    ]]);
  });

  Deno.test("opens our window in place from its first paint, and tells two of one title apart", async () => {
    await using _neighbour = await launchWindow(desktop, "Neighbour");
    const before = seen(desktop, "Neighbour").frame;
    const placesOf = desktop.compositor.followPlaces?.();
    using alone = await Window.open({ title: "Alone", x: 431, y: 277, width: 300, height: 200 }, PATIENT);
    await eventually(() =>
      assert.deepEqual([seen(desktop, "Alone").frame, alone.size], [alone.frame, { width: 300, height: 200 }])
    );
    assert.deepEqual([alone.position, seen(desktop, "Neighbour").frame], [{ x: 431, y: 277 }, before]);
    if (placesOf) await eventually(() => assert.deepEqual(placesOf("Alone"), ["431,277"]));
    const twins = await Promise.all([100, 500].map((x) => Window.open({ title: "Same", x, y: 90, width: x }, PATIENT)));
    await twins[0].move(40, 400, PATIENT);
    const frames = desktop.compositor.windows().filter(({ title }) => title.startsWith("Same")).map(({ frame }) =>
      frame
    );
    assert.deepEqual(frames.sort((a, b) => a.x - b.x), twins.map(({ frame }) => frame));
    assert.deepEqual(twins.map(({ position }) => position), [{ x: 40, y: 400 }, { x: 500, y: 90 }]);
    for (const twin of twins) twin.destroy();
  });

  Deno.test("opens our window tiled, centred and in its states, and keeps them through hide and show", async () => {
    const [area] = desktop.compositor.workAreas();
    using tiled = await Window.open({ title: "Tiled", tile: "right" }, PATIENT);
    assert.deepEqual(seen(desktop, "Tiled").frame, { ...area, x: area.width / 2, width: area.width / 2 });
    tiled.destroy();
    const above = desktop.name !== "sway";
    const options = { title: "Kept", center: true, width: 300, height: 200, sticky: true, alwaysOnTop: above };
    using win = await Window.open(options, PATIENT);
    const { frame } = seen(desktop, "Kept");
    assert.deepEqual([frame.x + (frame.width >> 1), frame.y + (frame.height >> 1)], [
      area.width / 2,
      area.y + area.height / 2,
    ]);
    await win.move(222, 111, PATIENT);
    for (let round = 0; round < 2; round++) {
      await win.hide(PATIENT);
      await until(() => desktop.compositor.windows().length === 0);
      await win.show(PATIENT);
      const again = await until(() => seen(desktop, "Kept"));
      assert.deepEqual([corner(again.frame), again.sticky, again.alwaysOnTop], [{ x: 222, y: 111 }, true, above]);
      assert.deepEqual([again.frame, win.size], [win.frame, { width: 300, height: 200 }]);
    }
  });
}

async function exercise(t, desktop, { own, native, backend }) {
  await using _other = await launchWindow(desktop, "Other");
  await using program = own ? null : await launchWindow(desktop, "Subject", native ? "wayland" : "x11");
  using ours = own ? await Window.open({ title: "Subject", text: "Hello" }, PATIENT) : null;
  const win = ours ?? await screen.waitFor("title:Subject", PATIENT);
  const now = () => seen(desktop, "Subject");
  await until(now);
  const [area] = desktop.compositor.workAreas();
  const lacks = lacking(desktop);
  const isLacking = (feature) =>
    lacks.any.includes(feature) || ((native || backend === "wayland") && !!lacks.native?.includes(feature));
  // The table is about what Wayland does not give by itself.
  const record = (row, outcome = "works") => native && recordOutcome(row, outcome);

  async function isOffered(feature, row, request) {
    if (!isLacking(feature)) return true;
    const before = now();
    await assert.rejects(request, { code: "unsupported", message: /^Cannot .* on \w/ });
    assert.deepEqual(now(), before);
    if (own) assert.equal(capabilities().features[feature], false);
    record(row, "unsupported");
  }

  await t.step("describes it", () => {
    const { pid, xid } = win.info();
    assert.deepEqual([pid, xid === null, now().native], [program?.pid ?? Deno.pid, native, native]);
  });

  await t.step("moves and resizes it", async () => {
    await win.move(210, 130, PATIENT);
    assert.deepEqual([corner(now().frame), win.frame], [{ x: 210, y: 130 }, now().frame]);
    await win.resize(420, 310, PATIENT);
    assert.deepEqual([corner(now().frame), win.frame, win.size], [{ x: 210, y: 130 }, now().frame, {
      width: 420,
      height: 310,
    }]);
    const before = now().frame;
    await win.set({ ...win.position, ...win.size }, PATIENT);
    assert.deepEqual(now().frame, before);
    await win.setFrame({ x: 90, y: 80, width: 500, height: 400 }, PATIENT);
    assert.deepEqual(now().frame, { x: 90, y: 80, width: 500, height: 400 });
    for (const row of own ? ["move", "resize"] : ["move other programs' windows"]) record(row);
  });

  await t.step("does not pass off a size that its program will not take", async () => {
    await win.resize(2, 2, { timeout: 1000 }).then(
      () => assert.ok(win.width > 2, JSON.stringify(win.size)),
      (error) => assert.equal(error.code, "refused"),
    );
    await eventually(() => assert.deepEqual(win.frame, now().frame));
  });

  await t.step("tiles and centres it", async () => {
    await win.tile("right", PATIENT);
    assert.deepEqual(now().frame, { ...area, x: area.width / 2, width: area.width / 2 });
    await win.setFrame({ x: 90, y: 80, width: 500, height: 400 }, PATIENT);
    await win.center(PATIENT);
    assert.deepEqual(corner(now().frame), { x: area.width / 2 - 250, y: area.y + area.height / 2 - 200 });
  });

  await t.step("ends a flood of un-awaited requests at the last", async () => {
    const steps = Array.from({ length: 20 }, (_, at) => at + 1);
    await Promise.all(
      steps.flatMap((step) => [win.resize(400 + step, 300 + step, PATIENT), win.move(100 + step, 100, PATIENT)]),
    );
    assert.deepEqual([corner(now().frame), win.size], [{ x: 120, y: 100 }, { width: 420, height: 320 }]);
  });

  await t.step("stays at the size that it has, when asking for that overtakes a resize", async () => {
    for (const x of [70, 80, 90]) {
      await Promise.all([win.set({ x: 50, width: 600 }, PATIENT), win.set({ x, width: 420 }, PATIENT)]);
      // Time for a late answer to the first, which nothing announces.
      await new Promise((resolve) => setTimeout(resolve, 100));
      assert.deepEqual([now().frame.x, win.size.width], [x, 420]);
    }
  });

  for (const [feature, [name, set]] of Object.entries(STATES)) {
    await t.step(`turns ${name} on and off, and tells of it`, async () => {
      const row = ROWS[feature] ?? feature;
      if (!await isOffered(feature, row, () => set(win, true))) return;
      const [before, told] = [now().frame, []];
      using _ = win.on("state", (state) => told.push(state[name]));
      await set(win, true);
      assert.deepEqual([now()[name], win.state[name], told.at(-1)], [true, true, true]);
      if (name === "maximized") assert.deepEqual(now().frame, area);
      if (name === "fullscreen") {
        assert.deepEqual(now().frame, { x: 0, y: 0, width: desktop.width, height: desktop.height });
      }
      await set(win, false);
      assert.deepEqual([now()[name], win.state[name], now().frame], [false, false, before]);
      record(row);
    });
  }

  await t.step("takes it out of fullscreen to move it", async () => {
    await win.fullscreen(PATIENT);
    await win.move(150, 140, PATIENT);
    assert.deepEqual([now().fullscreen, corner(now().frame), win.size], [false, { x: 150, y: 140 }, {
      width: 420,
      height: 320,
    }]);
  });

  await t.step("sends it to a workspace, and follows it with the focus", async () => {
    await win.setWorkspace(2, PATIENT);
    assert.deepEqual([now().workspace, screen.workspaces().current], [2, 0]);
    await win.focus(PATIENT);
    await eventually(() => assert.deepEqual([now().focused, screen.workspaces().current], [true, 2]));
    await win.setWorkspace(0, PATIENT);
    await screen.setWorkspace(0, PATIENT);
    await screen.find("title:Other")[0].focus(PATIENT);
    assert.deepEqual([now().workspace, now().focused, seen(desktop, "Other").focused], [0, false, true]);
    for (const row of ["workspace", "focus"]) record(row);
  });

  await t.step("raises, lowers and restacks it", async () => {
    if (!await isOffered("stacking", "raise, lower", () => win.raise())) return;
    const order = () => desktop.compositor.windows().map(({ title }) => title);
    await win.raise(PATIENT);
    assert.deepEqual([order(), now().focused], [["Other", "Subject"], false]);
    await win.lower(PATIENT);
    assert.deepEqual(order(), ["Subject", "Other"]);
    await win.restack("above", screen.find("title:Other")[0], PATIENT);
    assert.deepEqual(order(), ["Other", "Subject"]);
    for (const row of ["raise, lower", "restack beside a sibling"]) record(row);
  });

  await t.step("tells of a move that someone else made", async () => {
    const moves = [];
    using _ = win.on("move", (position) => moves.push(position));
    desktop.compositor.move("Subject", 333, 222);
    await eventually(() => assert.deepEqual(moves.at(-1), { x: 333, y: 222 }));
  });

  await t.step("saves and restores its layout", async () => {
    const [file, before] = [`${desktop.dir}/layout.json`, now().frame];
    await win.saveLayout(file);
    await win.setFrame({ x: 50, y: 60, width: 380, height: 260 }, PATIENT);
    await win.restoreLayout(file, PATIENT);
    assert.deepEqual(now().frame, before);
    record("restore a layout");
  });

  await t.step("closes it", async () => {
    assert.equal(await win.close(PATIENT), true);
    await until(() => desktop.compositor.windows().length === 1);
    assert.ok(win.destroyed);
  });
}
