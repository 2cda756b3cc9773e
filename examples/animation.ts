// Draws on a canvas at the pace of the window's frame clock.
import { Window } from "@gtkwin/gtkwin";

const [WIDTH, HEIGHT, DOTS] = [360, 280, 60];

const win = new Window({ title: "Animation", css: "window { background: #14161f; }" });
const context = win.createCanvas(WIDTH, HEIGHT).getContext("2d");

function draw(time: number): void {
  context.clearRect(0, 0, WIDTH, HEIGHT);
  for (let dot = 0; dot < DOTS; dot++) {
    const angle = time / 2000 + dot * 2 * Math.PI / DOTS;
    const [x, y] = [WIDTH / 2 + 145 * Math.sin(angle), HEIGHT / 2 + 100 * Math.sin(2 * angle)];
    context.fillStyle = `hsl(${dot * 360 / DOTS}, 85%, 62%)`;
    context.beginPath();
    context.arc(x, y, 2 + 9 * dot / DOTS, 0, 2 * Math.PI);
    context.fill();
  }
  win.requestAnimationFrame(draw);
}

win.requestAnimationFrame(draw);
await win.show();
