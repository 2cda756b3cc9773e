import assert from "node:assert/strict";
import { desktop as screen, Window } from "../../mod.ts";
import {
  activeWindow,
  eventually,
  netState,
  sizeHints,
  stackingOrder,
  until,
  useDesktop,
  visibleFrame,
  wmctrl,
  xprop,
  xwininfo,
} from "../support/mod.ts";
import { corner, FLOATING, open, ownSize, PATIENT, testsFor, X11 } from "./harness.ts";

// Settings and requests that meet: in one call, un-awaited, or across a hide.

const ICONIC = 3;

const desktop = await useDesktop();
const floating = testsFor(desktop, ...FLOATING);
const whereFree = testsFor(desktop, ...FLOATING, "none");

Deno.test("finishes a show that nobody waits for any more", async () => {
  using win = new Window({ text: "Hello" });
  const control = new AbortController();
  const showing = win.show({ signal: control.signal, ...PATIENT });
  control.abort(new Error("enough"));
  await assert.rejects(showing, { message: "enough" });
  await win.waitFor("shown", PATIENT);
  if (win.xid) assert.equal(xwininfo(win.xid).mapState, "IsViewable");
});

testsFor(desktop, ...FLOATING, "weston")("opens maximized, and is so again after hide and show", async () => {
  using win = await open({ maximized: true });
  await win.hide(PATIENT).then(() => win.show(PATIENT));
  assert.deepEqual([win.maximized, win.width > 1000], [true, true]);
  await win.unmaximize(PATIENT);
  assert.deepEqual(win.size, { width: 300, height: 200 });
});

testsFor(desktop, ...X11)("runs no listener while the server is grabbed for the map", async () => {
  using win = new Window({ ui: '<interface><object class="GtkEntry" id="entry"/></interface>' });
  const answers = [];
  const ask = () =>
    answers.push(new Deno.Command("timeout", { args: ["5", "xprop", "-root", "WM_NAME"] }).outputSync().code);
  win.widget("entry").on("map", ask);
  win.on("focusVisible", ask);
  await win.show(PATIENT);
  assert.deepEqual([...new Set(answers)], [0]);
});

floating("tiles with the decorations that it is about to have", async () => {
  using win = await open();
  for (const decorated of [false, true]) {
    await win.set({ decorated, tile: decorated ? "right" : "left" }, PATIENT);
    assert.equal(visibleFrame(win.xid).width, desktop.width / 2);
  }
});

whereFree("resolves new constraints once the window meets them, and clamps a pending resize", async () => {
  using win = await open();
  await win.set({ minWidth: 500, x: 70 }, PATIENT);
  assert.deepEqual([ownSize(win.xid).width, corner(win.xid).x], [500, 70]);
  const resizing = win.resize(800, 400, PATIENT);
  win.maxWidth = 600;
  await resizing;
  assert.deepEqual(ownSize(win.xid), { width: 600, height: 400 });
});

whereFree("keeps a fixed size that has a maximum or a gravity beside it", async () => {
  using win = await open({ resizable: false, maxWidth: 600, gravity: "center" });
  assert.deepEqual([sizeHints(win.xid).min, sizeHints(win.xid).max], [[300, 200], [300, 200]]);
  await win.set({ x: 90, y: 80, width: 400, height: 260 }, PATIENT);
  assert.deepEqual([corner(win.xid), ownSize(win.xid)], [{ x: 90, y: 80 }, { width: 400, height: 260 }]);
});

whereFree("makes small resizes within an aspect range, and leaves a minimum out of the ratio", async () => {
  using win = await open({ aspect: { min: 0.5, max: 3 } });
  await win.resize(302, 200, PATIENT);
  assert.equal(ownSize(win.xid).width, 302);
  await win.set({ aspect: 1, minWidth: 200, widthIncrement: 10, width: 400, height: 400 }, PATIENT);
  assert.deepEqual(ownSize(win.xid), { width: 400, height: 400 });
});

floating("goes back to its latest size after a maximize that was taken back", async () => {
  using win = await open();
  await Promise.all([win.maximize(PATIENT), win.unmaximize(PATIENT)]);
  await win.resize(600, 500, PATIENT);
  await wmctrl("-i", "-r", String(win.xid), "-b", "add,maximized_vert,maximized_horz");
  await win.waitFor("maximized", PATIENT);
  await win.unmaximize(PATIENT);
  assert.equal(ownSize(win.xid).width, 600);
});

floating("comes up centred once it is no longer maximized", async () => {
  using win = await open({ center: true, maximized: true });
  await Promise.all([win.hide(PATIENT), win.unmaximize(), win.show(PATIENT)]);
  const { x, width } = visibleFrame(win.xid);
  assert.equal(x + Math.floor(width / 2), desktop.width / 2);
});

floating("settles un-awaited presents, raises and focuses of several windows", async () => {
  using a = new Window({ text: "a" });
  using b = await open();
  using c = await open();
  await Promise.all([a.present(PATIENT), a.present(PATIENT)]);
  await Promise.all([b.raise(PATIENT), c.raise(PATIENT), a.raise(PATIENT)]);
  assert.equal(stackingOrder().at(-1), a.xid);
  await Promise.all([c.focus(PATIENT), b.focus(PATIENT)]);
  await eventually(() => assert.equal(activeWindow(), b.xid));
});

testsFor(desktop, "openbox", "mutter")("restacks windows on another workspace", async () => {
  using a = await open({ workspace: 1 });
  using b = await open({ workspace: 1 });
  // Until mutter has made a new window iconic, at its next frame, the X server has it above all that are hidden.
  if (desktop.name === "mutter") await until(() => [a, b].every(({ xid }) => xprop(xid, "WM_STATE")[0] === ICONIC));
  const order = () => stackingOrder().filter((xid) => xid === a.xid || xid === b.xid);
  await b.restack("below", a, PATIENT);
  assert.deepEqual(order(), [b.xid, a.xid]);
  await b.raise(PATIENT);
  assert.deepEqual(order(), [a.xid, b.xid]);
});

floating("stays minimized when it is made fixed in size", async () => {
  using win = await open({ minimized: true });
  win.resizable = false;
  await win.move(60, 60, PATIENT);
  await until(() => netState(win.xid).includes("hidden"));
});

floating("is brought back from minimized by show, with a log that has grown meanwhile", async () => {
  using win = await open({ text: null });
  win.appendText("a line of some words that is long enough to wrap in this window\n".repeat(600));
  win.requestAnimationFrame(function next() {
    win.requestAnimationFrame(next);
  });
  for (let round = 0; round < 6; round++) {
    win.appendText("more words ".repeat(20 * round) + "\n");
    await win.minimize(PATIENT);
    await win.show(PATIENT);
    assert.deepEqual([xwininfo(win.xid).mapState, netState(win.xid).includes("hidden")], ["IsViewable", false]);
  }
});

floating("is found by a wait when it is shown again without the focus", async () => {
  using win = await open({ title: "returning" });
  await win.hide(PATIENT);
  const waiting = screen.waitFor("title:returning", PATIENT);
  await win.show({ focus: false, ...PATIENT });
  assert.equal(await waiting, win);
});

testsFor(desktop, "openbox")("does not believe what a killed window manager left behind", async () => {
  using win = await open({ maximized: true });
  await desktop.stopWindowManager("SIGKILL");
  await win.set({ x: 200, y: 200, width: 400, height: 300 }, PATIENT);
  // GTK still takes it for maximized, and must not go back to its old size at the next layout.
  await win.set({ text: "Other" }, PATIENT);
  await win.screenshot(undefined, PATIENT);
  const { x, y, width, height } = xwininfo(win.xid);
  assert.deepEqual([{ x, y, width, height }, win.maximized], [{ x: 200, y: 200, width: 400, height: 300 }, false]);
  await desktop.restartWindowManager();
});

// The compositor ends a program whose maximized window keeps a size of its own.
testsFor(desktop, "weston")("survives being made fixed in size at any moment of being maximized", async () => {
  for (let pause = 0; pause < 20; pause++) {
    using win = await open();
    const maximizing = win.maximize({ timeout: 200 }).catch(() => {});
    await new Promise((resolve) => setTimeout(resolve, pause));
    win.set({ text: "Other", resizable: false });
    await maximizing;
    await until(() => !win.maximized && win.width === 300);
    assert.equal(win.resizable, false);
  }
});

for (const maximized of [false, true]) {
  testsFor(desktop, "weston")(
    `survives being made fixed in size at any moment of fullscreen, maximized: ${maximized}`,
    async () => {
      for (const pause of [0, 1, 2, 5, 10, 20, 200]) {
        using win = await open({ maximized });
        const filling = win.fullscreen(PATIENT);
        await new Promise((resolve) => setTimeout(resolve, pause));
        win.resizable = false;
        await filling;
        await win.screenshot();
        assert.equal(win.isFullscreen, true);
        await win.unfullscreen(PATIENT);
        await until(() => !win.maximized && win.width === 300);
      }
    },
  );
}
