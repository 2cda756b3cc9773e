// Repeats one cycle, and prints what there is more of afterwards and how much memory each cycle kept.
import { openToplevel, Window } from "../../../mod.ts";
import { census, follow, followTree, memory, survivors } from "./census.ts";

const PIXELS = { width: 16, height: 16, data: new Uint8Array(1024) };
const UI =
  `<interface><object class="GtkBox"><child><object class="GtkEntry" id="entry"/></child></object></interface>`;
const PATIENT = { timeout: 20_000 };

function furnished() {
  const css = "label { color: red; }";
  const win = new Window({ title: "Full", text: "Hi", image: PIXELS, ui: UI, progress: "pulse", buttons: ["OK"], css });
  for (const name of ["title", "resize", "key-down", "drop", "enter-monitor", "modal"]) win.on(name, () => {});
  win.widget("entry").on("changed", () => {});
  win.addShortcut("Ctrl+S", () => {});
  win.createCanvas(16, 16).getContext("2d").fillText("x", 1, 9);
  win.set({ group: "group", cursor: "wait", minWidth: 50 });
  return win;
}

function end(win) {
  followTree(win.handle);
  win.destroy();
}

const CYCLES = {
  hidden: () => end(new Window({ title: "Plain" })),
  shown: async () => end(await Window.open({ title: "Plain" }, PATIENT)),
  "furnished and hidden": () => end(furnished()),
  async "furnished and shown"() {
    const win = furnished();
    await win.show(PATIENT);
    win.appendText("more");
    using popup = await parent.popup({ text: "Popup" }, PATIENT);
    follow(popup.handle);
    using bare = await openToplevel({ text: "Bare" }, PATIENT);
    follow(bare.handle);
    await win.screenshot(undefined, PATIENT);
    await win.hide(PATIENT);
    win.show();
    end(win);
  },
  // The control: the census has to notice this one.
  kept: async () => followTree((await Window.open({}, PATIENT)).handle),
};

const [cycle, count] = [CYCLES[Deno.args[0]], Number(Deno.args[1])];
// Deno itself takes 50 to 130 KB of the heap a few times in a long run, which has to miss most of the parts.
const PARTS = count >= 300 ? 20 : 5;
// One parent serves all popups, since GTK 4.8 never frees the surface of a window that has had one.
const parent = await Window.open({}, PATIENT);
const { xid } = parent;

async function repeat(times) {
  for (let turn = 0; turn < times; turn++) {
    await cycle();
    if (turn % 50 > 0) continue;
    await new Promise((resolve) => setTimeout(resolve));
    survivors();
  }
  // GTK frees some things on its main loop, and this gives that a turn or two.
  (await Window.open({}, PATIENT)).destroy();
  await new Promise((resolve) => setTimeout(resolve));
}

// Caches fill first.
await repeat(Math.ceil(count / 4));
const before = census(xid);
const samples = [memory()];
for (let part = 0; part < PARTS; part++) {
  await repeat(count / PARTS);
  survivors();
  samples.push(memory());
}
const growth = Object.entries(census(xid)).map(([kind, now]) => [kind, now - (before[kind] ?? 0)]);

// Tables and caches grow in a few steps, and a leak takes some in every part. So the median part counts.
function perCycle(heap) {
  const steps = samples.slice(1).map((sample, at) => sample[heap] - samples[at][heap]).sort((a, b) => a - b);
  return Math.round(steps[PARTS >> 1] / (count / PARTS));
}

const grown = Object.fromEntries(growth.filter(([, more]) => more > 0));
console.log(JSON.stringify({ grown, malloc: perCycle("malloc"), javascript: perCycle("javascript") }));
Deno.exit();
