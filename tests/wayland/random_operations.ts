// Does random things to windows of ours and of other programs, which come and go meanwhile. Its arguments are a seed and
// the number of operations.
import * as fc from "fast-check";
import { desktop, GtkwinError, Window } from "../../mod.ts";
import { changeEnv, Child } from "../support/mod.ts";

// Short, since a window that is minimized or out of view may not follow.
const SOON = { timeout: 150 };
const MOST = 3;
const pick = (list, n) => list[n % list.length];
const programs = [];
const backends = Deno.env.has("WAYLAND_DISPLAY") ? ["wayland", "x11"] : ["x11"];
// A window whose title starts with "kept" is there to be watched, so nothing here closes it.
const isKept = (win) => win.title.startsWith("kept");
const ownWindows = () => Window.list().filter((win) => !isKept(win));

const lives = {
  async open(_, n) {
    if (ownWindows().length >= MOST) pick(ownWindows(), n).destroy();
    const place = pick([{}, { x: n % 400, y: 40 + n % 200 }, { tile: "left" }, { center: true, width: 300 }], n);
    await Window.open({ title: `own ${n % 2}`, text: "Hello", ...place });
  },
  async launch(_, n) {
    if (programs.length >= MOST) await programs.shift().stop();
    const env = changeEnv(Deno.env.toObject(), { G_DEBUG: undefined, GDK_BACKEND: pick(backends, n) });
    programs.push(new Child(n % 3 ? ["yad", "--title=other", "--no-buttons"] : ["xlogo"], { env }));
  },
  kill: (_, n) => pick(programs, n)?.kill("SIGKILL"),
  close: (win) => win && !isKept(win) && win.close(SOON),
  hideAndShow: (_, n) => pick(ownWindows(), n)?.hide().then(() => pick(ownWindows(), n)?.show()),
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
const step = fc.noBias(fc.record({ name: kinds, target: fc.nat(99), n: fc.nat(9999) }));

async function perform({ name, target, n }) {
  if (desktop.windows().length === 0) await lives.open(null, n);
  const win = pick(desktop.windows(), target);
  if (win || name in lives) await (lives[name] ?? requests[name])(win, n);
}

/** Does so many operations, most of them overlapping the next, and counts how they went. */
export async function doRandomOperations(seed, count, { log = console.log, pause = 0 } = {}) {
  const totals = { done: 0, failed: 0 };
  const pending = [];
  for (const each of await fc.sample(step, { seed, numRuns: count })) {
    log(each.name, each.target, each.n);
    const outcome = perform(each).then(
      () => totals.done++,
      (error) => error instanceof GtkwinError ? totals.failed++ : Promise.reject(error),
    );
    pending.push(outcome);
    if (each.name in lives || each.n % 4 === 0) await outcome;
    await new Promise((resolve) => setTimeout(resolve, pause));
  }
  await Promise.all(pending);
  return totals;
}

/** Closes the windows that the operations have left. */
export async function closeAll() {
  for (const win of Window.list()) win.destroy();
  for (const program of programs) await program.stop();
}

if (import.meta.main) {
  using _ = desktop.on("state", () => {});
  await lives.launch(null, 1);
  const totals = await doRandomOperations(...Deno.args.map(Number));
  await closeAll();
  console.log(JSON.stringify(totals));
}
