// A program as it was written for 0.1.0. It must not change, and must pass `deno check`.
import {
  type BasicProperties,
  capabilities,
  constrainSize,
  type ContentMembers,
  desktop,
  type DesktopWindow,
  GtkwinError,
  type HintProperties,
  init,
  type InteractionMembers,
  monitors,
  type Popup,
  type PropertyEvents,
  restoreLayout,
  Window,
  type WindowEvents,
  type WindowInfo,
  type WindowOptions,
  type WindowProperties,
} from "@gtkwin/gtkwin";
import { gtk, readString } from "@gtkwin/gtkwin/ffi";

init({ backend: "x11", gl: false });
const options: WindowOptions = { title: "Old", width: 300, height: 200, x: 40, y: 50, text: "Hi", buttons: ["OK"] };
await using win = await Window.open(options, { timeout: 30_000 });
await using child = await Window.open({ transientFor: win, center: "parent", width: 100, height: 80 });

const parents: (Window | null | undefined)[] = [
  (child satisfies BasicProperties).transientFor,
  (child satisfies HintProperties).groupLeader,
  (child satisfies WindowProperties).transientFor,
  options.transientFor,
];
child.on("transientFor", (event: PropertyEvents["transientFor"]) => parents.push(event.transientFor));
child.transientFor = null;
console.log(parents.map((each) => each?.title).join());

const moves: WindowEvents["move"][] = [];
using _ = win.on("move", (event) => moves.push(event));
await win.move(200, 120, { timeout: 20_000 });
const { x, y, width, visible }: WindowInfo = win.info();
console.log(x, y, width.toFixed(), visible, moves.at(-1)?.x);

const content: ContentMembers = win;
content.appendText(" there");
const input: InteractionMembers = win;
using popup: Popup = await input.popup({ text: "Tip" });
console.log(win.text, popup.parent.title, input.scale, readString(gtk.gtk_window_get_title(win.handle)));

const found: DesktopWindow[] = desktop.find("title:old");
console.log(found[0] === win, capabilities().features.position, monitors()[0].workArea?.width);
console.log(constrainSize({ width: 500, height: 500 }, { maxWidth: 320, aspect: 16 / 9 }).height);

const { restored, missing } = await restoreLayout(Deno.args[0], [{ window: win, name: "build" }]);
console.log(restored.length, missing.length, win.x, win.y, win.width, win.height, win.alwaysOnTop);
await win.setWorkspace(99).catch((error) => console.log(error instanceof GtkwinError && error.code));
