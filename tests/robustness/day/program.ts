// A library program that is left running all day. It keeps a window up to date on a timer, and obeys lines of input: a
// seed and a count start random operations, and "list" prints the desktop's windows.
import { desktop, Window } from "../../../mod.ts";
import { closeAll, doRandomOperations } from "../../wayland/random_operations.ts";

const ticker = await Window.open({ title: "kept ticker", text: "Tick", progress: 0, buttons: ["OK"] });
for (const name of ["opened", "closed", "moved", "resized", "state", "focused", "renamed", "monitors", "workspace"]) {
  desktop.on(name, () => {});
}
ticker.on("enter-monitor", () => {});
let ticks = 0;
const timer = setInterval(() => {
  ticks++;
  ticker.text = `Tick ${ticks}${"\nTock".repeat(ticks % 7)}`;
  ticker.progress = ticks % 10 / 10;
  if (ticks % 20 === 0) ticker.minWidth = 100 + ticks % 200;
}, 100);

console.log("ready");
for await (const line of Deno.stdin.readable.pipeThrough(new TextDecoderStream())) {
  const [seed, count] = line.split(" ").map(Number);
  const work = line === "list"
    ? Promise.try(() => desktop.windows().map((each) => each.info())).catch((error) => error.message)
    : doRandomOperations(seed, count, { log: console.error, pause: 60 });
  console.log(JSON.stringify(await work));
}
clearInterval(timer);
await closeAll();
Deno.exit();
