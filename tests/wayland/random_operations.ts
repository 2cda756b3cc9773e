// Does random things to windows of ours and of other programs, which come and go meanwhile.
import * as fc from "fast-check";
import { desktop, GtkwinError, Window } from "../../mod.ts";
import { changeEnv, Child } from "../support/mod.ts";

const [seed, count] = Deno.args.map(Number);
// Short, since a window that is minimized or out of view may not follow.
const SOON = { timeout: 150 };
const MOST = 3;
const pick = (list, n) => list[n % list.length];
const programs = [];

const lives = {
  async open(_, n) {
    if (Window.list().length >= MOST) pick(Window.list(), n).destroy();
    const place = pick([{}, { x: n % 400, y: 40 + n % 200 }, { tile: "left" }, { center: true, width: 300 }], n);
    await Window.open({ title: `own ${n % 2}`, text: "Hello", ...place });
  },
  async launch(_, n) {
    if (programs.length >= MOST) await programs.shift().stop();
    const env = changeEnv(Deno.env.toObject(), { G_DEBUG: undefined, GDK_BACKEND: pick(["wayland", "x11"], n) });
    programs.push(new Child(n % 3 ? ["yad", "--title=other", "--no-buttons"] : ["xlogo"], { env }));
  },
  kill: (_, n) => pick(programs, n)?.kill("SIGKILL"),
  close: (win) => win?.close(SOON),
  hideAndShow: (_, n) => pick(Window.list(), n)?.hide().then(() => pick(Window.list(), n).show()),
};
const STATES = ["maximized", "minimized", "fullscreen", "alwaysOnTop", "keepBelow", "sticky"];
const requests = {
  move: (win, n) => win.move(n % 700 - 50, n % 500 - 50, SOON),
  resize: (win, n) => win.resize(1 + n % 600, 1 + n % 400, SOON),
  tile: (win, n) => win.tile(pick(["left", "right", "top"], n), SOON),
  state: (win, n) => win.set({ [pick(STATES, n)]: n % 5 < 2 }, SOON),
  workspace: (win, n) => win.setWorkspace(n % 5 >> 2, SOON),
  show: (_, n) => desktop.setWorkspace(n % 5 >> 2, SOON),
  focus: (win) => win.focus(SOON),
  stack: (win, n) => n % 2 ? win.raise(SOON) : win.lower(SOON),
  read: () => desktop.windows().map((each) => each.info()),
};

const kinds = fc.oneof(
  { weight: 1, arbitrary: fc.constantFrom(...Object.keys(lives)) },
  { weight: 9, arbitrary: fc.constantFrom(...Object.keys(requests)) },
);
const steps = await fc.sample(fc.noBias(fc.record({ name: kinds, target: fc.nat(99), n: fc.nat(9999) })), {
  seed,
  numRuns: count,
});
const totals = { done: 0, failed: 0 };
const pending = [];

using _ = desktop.on("state", () => {});
await lives.launch(null, 1);
for (const { name, target, n } of steps) {
  console.log(name, target, n);
  if (desktop.windows().length === 0) await lives.open(null, n);
  const win = pick(desktop.windows(), target);
  const outcome = Promise.try(() => win || name in lives ? (lives[name] ?? requests[name])(win, n) : undefined).then(
    () => totals.done++,
    (error) => error instanceof GtkwinError ? totals.failed++ : Promise.reject(error),
  );
  // Most requests overlap the next.
  pending.push(outcome);
  await (name in lives || n % 4 === 0 ? outcome : new Promise((resolve) => setTimeout(resolve)));
}
await Promise.all(pending);
for (const win of Window.list()) win.destroy();
for (const program of programs) await program.stop();
console.log(JSON.stringify(totals));
