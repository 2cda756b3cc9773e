// A clock in a corner of the screen that stays on top and lets clicks through. Ctrl-C ends it.
import { capabilities, init, Window } from "@gtkwin/gtkwin";

// Wayland does not let a program place its windows, so use XWayland there.
init({ backend: "x11" });

const now = () => new Date().toTimeString().slice(0, 8);

const win = await Window.open({
  title: "Clock",
  text: now(),
  geometry: "220x64-24+24",
  decorated: false,
  alwaysOnTop: true,
  skipTaskbar: true,
  acceptFocus: false,
  clickThrough: true,
  css: `
    window { background: rgba(24, 26, 34, 0.8); border-radius: ${capabilities().compositor ? 16 : 0}px; }
    .text { color: white; font: bold 32px monospace; }`,
}, { focus: false });

const timer = setInterval(() => win.text = now(), 1000);
await win.closed;
clearInterval(timer);
