import { join } from "node:path";
import * as library from "../../../mod.ts";

const { clipboard, desktop, openToplevel, Window } = library;
const UI = `<interface><object class="GtkButton" id="button">
  <property name="action-name">win.act</property></object></interface>`;
const PIXELS = { width: 1, height: 1, data: new Uint8Array(4) };
const POINT = { x: 1, y: 1 };
const SOON = { timeout: 40 };
const FILE = join(Deno.env.get("HOME"), "file");
const listener = () => {};
const each = (names, args) => Object.fromEntries(names.split(" ").map((name) => [name, args]));

/**
 * Makes one of each public thing, with valid arguments for every method of it. An object among the arguments has every
 * field that it may have, since each of those is replaced in turn as well.
 */
export async function subjects() {
  const sibling = await Window.open({ title: "Sibling" });
  const win = await Window.open({ title: "Subject", ui: UI, width: 300, height: 200 });
  const canvas = sibling.createCanvas(1, 1);
  const request = { ...SOON, signal: undefined };
  const onMonitor = { ...request, monitor: 0 };
  const listenable = (name) => ({ on: [name, listener], once: [name, request], events: [name] });
  const look = { text: "Hi", background: "red", color: "blue" };
  const placing = { anchor: POINT, anchorGravity: "south", gravity: "north", offset: POINT, width: 50, height: 20 };
  const fitting = { flip: true, slide: true, resize: true, autohide: false };
  const computeSize = () => ({ width: 50, height: 40 });
  const layout = [FILE, [{ window: win, name: "one" }], request];
  const surface = { ...listenable("resize"), destroy: [] };

  return {
    library: [library, {
      init: [{ backend: undefined, renderer: undefined, gl: undefined, appId: undefined }],
      ...each("capabilities monitors", []),
      constrainSize: [{ width: 10, height: 10 }, { minWidth: 1, maxHeight: 20, aspect: 1 }],
      describeKey: ["a"],
      openToplevel: [{ ...look, title: "Bare", resizable: true, decorated: true, computeSize }, request],
      ...each("saveLayout restoreLayout", layout),
      setAutoStartupNotification: [true],
      setDefaultIcon: [PIXELS],
      setDefaultIconName: ["name"],
      setInspectorVisible: [false, request],
    }],
    Window: [Window, { open: [{}, { ...request, focus: true, raise: true }], list: [] }],
    popup: [await sibling.popup(look), { ...surface, ...each("toParent fromParent", [POINT]) }],
    toplevel: [await openToplevel(look), { ...surface, requestLayout: [request] }],
    widget: [win.widget("button"), {
      get: ["label"],
      ...each("set setFromText", ["label", "text"]),
      on: ["clicked", listener],
      once: ["clicked", request],
      ...each("activate selection", []),
      setRows: [["row"]],
      add: [`<object class="GtkLabel"/>`],
      remove: [],
    }],
    context: [canvas.getContext("2d"), {
      ...each("save restore reset resetTransform beginPath closePath stroke clip", []),
      ...each("translate scale moveTo lineTo", [1, 1]),
      ...each("rect fillRect strokeRect clearRect getImageData", [0, 0, 1, 1]),
      rotate: [1],
      bezierCurveTo: [1, 2, 3, 4, 5, 6],
      arc: [1, 1, 1, 0, 1, false],
      fill: ["nonzero"],
      fillText: ["text", 1, 1],
      measureText: ["text"],
      drawImage: [PIXELS, 0, 0, 1, 1],
      putImageData: [PIXELS, 0, 0],
    }],
    canvas: [canvas, { putPixels: [PIXELS.data], getContext: ["2d"], drawGL: [listener], resize: [1, 1], destroy: [] }],
    clipboard: [clipboard, {
      ...each("types readText readImage", [request]),
      read: ["text/plain", request],
      write: ["text/plain", PIXELS.data],
      writeText: ["text"],
      writeImage: [PIXELS],
    }],
    desktop: [desktop, {
      ...listenable("opened"),
      ...each("windows pointer workspaces", []),
      setWorkspace: [0, request],
      find: ["title:Subject", { where: ["type:normal"] }],
      waitFor: ["title:Subject", { ...request, where: ["type:normal"] }],
      run: [["/no/such/program"], { ...request, match: "title:None", cwd: "/", env: { NAME: "value" } }],
      jump: ["title:Subject", { ...request, here: false, hide: false }],
      hotkey: ["Super+Alt+F9", listener],
      pick: [{ timeout: 0, signal: undefined }],
    }],
    dialogs: [library.dialogs, {
      ...each("text save", ["Prompt", { timeout: 0, value: "value" }]),
      ...each("password confirm file folder", ["Prompt", { timeout: 0 }]),
      choice: ["Prompt", ["item"], { timeout: 0, multiple: false, columns: ["Title"], value: "item", print: 1 }],
      message: ["Text", { timeout: 0, kind: "info", markup: true }],
      number: ["Prompt", { timeout: 0, min: 0, max: 9, step: 1, value: 1 }],
      date: ["Prompt", { timeout: 0, value: "2024-01-31" }],
      color: ["Prompt", { timeout: 0, value: "teal" }],
      form: ["Prompt", [{ kind: "choice", label: "Label", items: ["item"] }], { timeout: 0 }],
    }],
    action: [win.action("win.act"), {}],
    window: [win, {
      ...listenable("title"),
      ...each("info pointer beep destroy", []),
      ...each("toScreen fromScreen", [POINT]),
      ...each("saveLayout restoreLayout screenshot", [FILE, request]),
      popup: [{ ...look, ...placing, ...fitting }, request],
      set: [{}, request],
      move: [10, 10, { ...onMonitor, gravity: "north-west", relative: false }],
      resize: [300, 200, { ...onMonitor, relative: false }],
      moveToMonitor: [0, request],
      toggle: ["sticky", request],
      matches: ["active"],
      action: ["win.act"],
      setFrame: [{ x: 10, y: 10, width: 300, height: 200 }, request],
      center: [{ ...onMonitor, on: undefined }],
      tile: ["left", onMonitor],
      fullscreen: [onMonitor],
      ...each("unfullscreen maximize unmaximize minimize unminimize focus raise lower showWindowMenu", [request]),
      ...each("setAlwaysOnTop setKeepBelow setSticky setSkipTaskbar setSkipPager setShortcutsInhibited", [
        false,
        request,
      ]),
      setWorkspace: [0, request],
      restack: ["above", sibling, request],
      waitFor: ["shown", request],
      beginMove: [{ ...request, keyboard: false }],
      beginResize: ["top", { ...request, keyboard: false }],
      addShortcut: ["Ctrl+S", listener],
      addMnemonic: ["m", listener],
      appendText: ["text"],
      widget: ["button"],
      createCanvas: [1, 1],
      requestAnimationFrame: [listener],
      cancelAnimationFrame: [1],
      ...each("hide present close", [request]),
      show: [{ ...request, focus: true, raise: true }],
    }],
  };
}

/** The descriptors of the public members of an object, its own and those that it inherits. */
export function membersOf(object) {
  if (!object || object === Object.prototype || object === Function.prototype) return {};
  const own = Object.entries(Object.getOwnPropertyDescriptors(object)).filter(([name]) => name !== "constructor");
  return { ...membersOf(Object.getPrototypeOf(object)), ...Object.fromEntries(own) };
}

/** Each way to put a value in the place of one part of some data, at any depth, as `[path, copy]`. */
export function* replacements(data, value) {
  if (!Array.isArray(data) && data?.constructor !== Object) return;
  for (const key of Object.keys(data)) {
    const withPart = (part) => Object.assign(Array.isArray(data) ? [...data] : { ...data }, { [key]: part });
    yield [`.${key}`, withPart(value)];
    for (const [path, part] of replacements(data[key], value)) yield [`.${key}${path}`, withPart(part)];
  }
}
