import assert from "node:assert/strict";
import { join } from "node:path";
import { gtk } from "../../../ffi/mod.ts";
import { desktop, openToplevel, restoreLayout, saveLayout } from "../../../mod.ts";
import { xdotool, xwininfo } from "../../support/mod.ts";
import { Deliberate, here } from "./world.ts";

const WIDGETS = ["choice", "menu", "entry", "check", "button"];
const KEYS = ["a", "Tab", "space", "Down", "Return", "Escape", "Menu"];
const UI = `<interface><object class="GtkBox" id="box"><property name="homogeneous">true</property>
  <property name="valign">center</property>
  <child><object class="GtkDropDown" id="choice"><property name="model"><object class="GtkStringList">
    <items><item>One</item><item>Two</item></items></object></property></object></child>
  <child><object class="GtkMenuButton" id="menu"><property name="popover"><object class="GtkPopover">
    <child><object class="GtkButton"/></child></object></property></object></child>
  <child><object class="GtkEntry" id="entry"/></child>
  <child><object class="GtkCheckButton" id="check"/></child>
  <child><object class="GtkButton" id="button"/></child>
</object></interface>`;
const PIXELS = { width: 2, height: 2, data: new Uint8Array(16).fill(200) };
const LAYOUT = join(here.env.HOME, "layout.json");
const MOST_SHADOW = 100;
// Short, since many requests here cannot succeed.
const SOON = { timeout: 300 };

const OPTIONS = [
  {},
  { text: "Hello", buttons: ["Yes", "No"] },
  { ui: UI, focusWidget: "entry", defaultWidget: "button" },
  { ui: UI, text: null, progress: "pulse" },
  { ui: null, image: PIXELS, css: "window { background: red; }" },
  { markup: "<b>Bold</b>", progress: 40, css: null, image: null, buttons: null },
  { width: 220, height: 140, minWidth: 100, maxWidth: 600 },
  { modal: true, group: "a" },
  { modal: false, group: null, resizable: false },
  { decorated: false, hideOnClose: true, clickThrough: true, cursor: "wait" },
  { headerBar: true },
  { maximized: true },
  { x: 30, y: 40, icon: PIXELS, alwaysOnTop: true },
];
const EVENTS = [
  ...["title", "move", "resize", "state", "focus", "blur", "show", "hide", "close-request", "closed", "layout"],
  ...["text", "ui", "focusWidget", "transientFor", "modal", "enter-monitor", "leave-monitor", "scale"],
  ...["pointer-enter", "pointer-leave", "pointer-down", "pointer-up", "key-down", "drop"],
];
const SIGNALS = ["notify", "map", "unmap", "realize", "unrealize", "state-flags-changed", "destroy"];
const REQUESTS = [
  ...["maximize", "unmaximize", "minimize", "unminimize", "fullscreen", "unfullscreen"],
  ...["focus", "raise", "lower", "center", "present"],
];

/** The item that a random number stands for. */
export const pick = (list, n) => list[n % list.length];

// It blocks, so that no window moves between a press and its release, which GTK takes for a drag of a header bar.
function pressAt(world, win, x, y, ...input) {
  const { xid } = win;
  if (!xid || !isLaidOut(win)) return;
  const origin = placeOf(xid);
  if (!origin) return;
  const point = { x: origin.x + x, y: origin.y + y };
  // Another of our windows may cover that place, and then gets the press.
  const there = world.models.filter((model) => model.alive && covers(placeOf(model.xid), point));
  if (!there.every(mayOpenPopover)) return;
  new Deno.Command("xdotool", { args: ["mousemove", point.x, point.y, ...input].map(String) }).outputSync();
}

function placeOf(xid) {
  try {
    return xid && xwininfo(xid, here);
  } catch {
    return null; // Another client has destroyed it.
  }
}

function covers(place, { x, y }) {
  if (place?.mapState !== "IsViewable") return false;
  return x >= place.x && x < place.x + place.width && y >= place.y && y < place.y + place.height;
}

// Until GTK has laid out a window that has shrunk, its widgets keep places that may be on no monitor. GTK 4.8 logs a
// critical if a menu opens at such a place, in a C program too.
function isLaidOut(win) {
  return !win.visible || gtk.gtk_widget_get_allocated_height(win.handle) <= win.height + MOST_SHADOW;
}

const owners = new WeakMap();

// GTK itself warns if another client destroys a window in the moment that it opens a popover. So each window gets either.
function mayOpenPopover(model) {
  if (!model.closable) model.pressed = true;
  return !model.closable;
}

function descends(model, ancestor) {
  return model !== null && (model === ancestor || descends(model.parent, ancestor));
}

/**
 * Each gets `{ world, model, win, other, n, react }`: a window that may be destroyed, another or the same, a random
 * number, and a function that runs a further random operation, for listeners to call.
 */
export const operations = {
  create: ({ world, n }) => world.create(pick(OPTIONS, n)),
  open: ({ world, n }) => world.create(pick(OPTIONS, n)).win.show(),
  show: ({ win }) => win.show(),
  hide: ({ win }) => win.hide(SOON),
  destroy({ world, model, win }) {
    world.ends(model);
    win.destroy();
  },
  close({ world, model, win }) {
    world.mayEnd(model);
    return win.close(SOON);
  },
  destroyFromOutside({ world, model, win }) {
    if (!win.xid || model.pressed) return;
    world.mayEnd(model);
    return xdotool(here, "windowclose", win.xid).catch(() => {});
  },
  click({ world, model, win }) {
    if (mayOpenPopover(model)) pressAt(world, win, 20, 20, "click", 1, "key", "a");
  },
  // A click opens a drop-down or a menu, and so does a right click in the entry.
  async pressWidget({ world, model, win, n }) {
    if (!mayOpenPopover(model)) return;
    win.ui ??= UI;
    await win.show();
    const [x, y] = [Math.floor(win.width * (n % WIDGETS.length + 0.5) / WIDGETS.length), Math.floor(win.height / 2)];
    const typing = n % 4 === 0 ? ["key", pick(KEYS, n >> 2)] : [];
    pressAt(world, win, x, y, "click", n % 3 ? 1 : 3, ...typing);
  },
  retitle({ model, win, n }) {
    model.title = `title ${n}`;
    win.title = model.title;
  },
  set: ({ win, n }) => win.set(pick(OPTIONS, n), SOON),
  setParent({ model, win, other, n }) {
    // The model hears of a close only from the `closed` event, and other listeners may run before that.
    if (!model.alive || !other.alive || win.destroyed || other.win.destroyed || descends(other, model)) {
      return assert.throws(() => win.transientFor = other.win, ({ code }) => ["invalid", "destroyed"].includes(code));
    }
    Object.assign(model, { parent: other, tied: n % 2 === 0, closable: model.closable || other.closable });
    return win.set({ transientFor: other.win, destroyWithParent: model.tied });
  },
  setLeader: ({ win, other }) => win.groupLeader = other.win,
  request: ({ win, n }) => win[pick(REQUESTS, n)](SOON),
  move: ({ win, n }) => win.move(n % 500, n % 300, SOON),
  resize: ({ win, n }) => win.resize(150 + n % 300, 120 + n % 200, SOON),
  restack: ({ win, other }) => win.restack("above", other.win, SOON),
  abort({ win, n }) {
    const controller = new AbortController();
    const request = win[pick(["show", "hide", ...REQUESTS], n)]({ signal: controller.signal });
    controller.abort();
    return request;
  },
  giveUp: ({ win, n }) => win[pick(["show", "hide", "present"], n)]({ timeout: 0 }),
  read: ({ win }) => [win.info(), win.pointer(), win.scale],
  wait: ({ win, n }) => n % 2 ? win.once(pick(EVENTS, n)) : win.waitFor(pick(["maximized", "focused"], n >> 1)),
  iterate: ({ win }) => Array.fromAsync(win.events()),
  listen: ({ world, win, n, react }) => world.subscriptions.push(win.on(pick(EVENTS, n), react)),
  listenToAll: ({ win, react }) => EVENTS.forEach((name) => win.on(name, react)),
  listenOnce({ win, n, react }) {
    const listening = win.on(pick(EVENTS, n), () => (listening[Symbol.dispose](), react()));
  },
  listenAndThrow: ({ win, n }) =>
    win.on(pick(EVENTS, n), () => {
      throw new Deliberate();
    }),
  listenAndDestroy: (step) => step.win.on(pick(EVENTS, step.n), () => operations.destroy(step)),
  listenToDesktop({ world, model, win, n, react }) {
    win.title;
    const listening = desktop.on(pick(["opened", "closed", "moved", "focused"], n), react);
    world.track("desktop", model.win.closed.then(() => listening[Symbol.dispose]()));
  },
  unlisten: ({ world, n }) => pick(world.subscriptions, n)?.[Symbol.dispose](),
  prevent: ({ win }) => win.on("close-request", (event) => event.preventDefault()),
  shortcut: ({ world, win, react }) => world.subscriptions.push(win.addShortcut("a", react)),
  append: ({ win, n }) => win.appendText(`line ${n}\n`),
  widget({ model, world, win, n, react }) {
    if (!win.ui) win.ui = UI;
    const widget = win.widget(pick(["entry", "check", "button", "box"], n));
    world.widgets.push(widget);
    owners.set(widget, model);
    world.subscriptions.push(widget.on(pick(SIGNALS, n), react));
    return widget.once("notify::name");
  },
  useWidget({ world, n }) {
    const widget = pick(world.widgets, n);
    if (n % 4 === 0) void (widget && mayOpenPopover(owners.get(widget)) && widget.activate());
    else widget?.set(pick(["visible", "sensitive"], n), !widget.get(pick(["visible", "sensitive"], n)));
  },
  canvas: ({ world, win }) => world.canvases.push(win.createCanvas(40, 30)),
  useCanvas({ world, n }) {
    const canvas = pick(world.canvases, n);
    if (n % 5 === 0) canvas?.destroy();
    else if (n % 5 === 1) canvas?.resize(10 + n % 50, 20);
    else canvas?.getContext("2d").fillText("x", 2, 9);
  },
  frame: ({ win, react }) => win.requestAnimationFrame(react),
  screenshot: ({ win }) => win.screenshot(undefined, SOON),
  async popup({ world, win, n, react }) {
    const popup = await win.popup({ text: "Popup", autohide: n % 3 === 0 }, SOON);
    world.surfaces.push(popup);
    popup.on("closed", react);
  },
  async toplevel({ world, react }) {
    const computeSize = () => (react(), { width: 90, height: 60 });
    world.surfaces.push(await openToplevel({ text: "Bare", computeSize }));
  },
  useSurface({ world, n }) {
    const surface = pick(world.surfaces, n);
    if (!surface) return;
    if (n % 4 === 0) return surface.destroy();
    if (n % 4 === 1 && surface.xid) return xdotool(here, "windowclose", surface.xid).catch(() => {});
    surface.text = `text ${n}`;
    return surface.requestLayout?.(SOON);
  },
  saveLayout: ({ win, other }) => saveLayout(LAYOUT, [{ window: win, name: "a" }, { window: other.win, name: "b" }]),
  restoreLayout: ({ win }) => restoreLayout(LAYOUT, [{ window: win, name: "a" }], SOON),
  collect: () => globalThis.gc(),
};
