// The work that every contender does, in the typed API. The first argument chooses it.
import { Window } from "@gtkwin/gtkwin";
import { laps, TITLES } from "./laps.ts";

const [WIDTH, HEIGHT, UNTIMED_FRAMES, TIMED_FRAMES, DOTS] = [1280, 720, 20, 90, 100];

function readModal(win: Window, count: number): number {
  let sum = 0;
  for (let index = 0; index < count; index++) if (win.modal) sum++;
  return sum;
}

function setTitle(win: Window, count: number): number {
  for (let index = 0; index < count; index++) win.title = TITLES[index & 1];
  return win.title === TITLES[1] ? count : 0;
}

async function animate(win: Window, draw: (frame: number) => void): Promise<void> {
  let [frame, started] = [0, 0];
  win.requestAnimationFrame(function next() {
    if (frame === UNTIMED_FRAMES) started = performance.now();
    if (frame++ === UNTIMED_FRAMES + TIMED_FRAMES) {
      console.log(TIMED_FRAMES * 1e3 / (performance.now() - started));
      return win.destroy();
    }
    draw(frame);
    win.requestAnimationFrame(next);
  });
  await win.show();
}

const [work] = Deno.args;
if (work === "modal") {
  const win = new Window({ modal: true });
  laps((count) => readModal(win, count));
} else if (work === "title") {
  const win = new Window();
  laps((count) => setTitle(win, count));
} else if (work === "listener") {
  const win = new Window();
  let heard = 0;
  win.on("title", () => void heard++);
  laps((count) => {
    heard = 0;
    setTitle(win, count);
    return heard;
  });
} else if (work === "pixels") {
  const win = new Window({ title: "Bench", width: WIDTH, height: HEIGHT });
  const canvas = win.createCanvas(WIDTH, HEIGHT);
  const pixels = new Uint32Array(WIDTH * HEIGHT);
  await animate(win, (frame) => canvas.putPixels(new Uint8Array(pixels.fill(0xff000000 + frame).buffer)));
} else if (work === "shapes") {
  const win = new Window({ title: "Bench", width: WIDTH, height: HEIGHT });
  const context = win.createCanvas(WIDTH, HEIGHT).getContext("2d");
  await animate(win, (frame) => {
    context.clearRect(0, 0, WIDTH, HEIGHT);
    for (let dot = 0; dot < DOTS; dot++) {
      context.beginPath();
      context.arc(dot * WIDTH / DOTS, (dot * 37 + frame) % HEIGHT, 20, 0, 2 * Math.PI);
      context.fill();
    }
  });
} else {
  const win = new Window({ title: "Bench", width: 400, height: 300, text: "Hello" });
  const dot = Uint8Array.of(46);
  if (work === "input") win.on("pointer-move", () => void Deno.stdout.writeSync(dot));
  await win.show();
}
