import { askKwin } from "../../tests/support/compositors/kwin.ts";
import { type DesktopName, startDesktop, until } from "../../tests/support/mod.ts";
import { fasterThan, type Figures, OURS, race, type Row, timeOf } from "./row.ts";
import type { Stage, Words } from "./stage.ts";

const [WINDOWS, BATCH_LINES, RIVAL_CALLS] = [50, 400, 20];
const [SWAYMSG, SCRIPT] = ["swaymsg", "a KWin script"];
const KWIN_WINDOWS = "(workspace.windowList ? workspace.windowList() : workspace.clientList())";

/** One piece of work, as each contender puts it. `step` counts the calls. */
interface Work {
  windows: number;
  ours(id: string, step: number): string;
  swaymsg(step: number): string;
  script(step: number): string;
}

// No move is to where the window already is.
const left = (step: number): number => 100 + step % 5 * 60;

const moving: Work = {
  windows: 1,
  ours: (id, step) => `move ${id} ${left(step)} 100`,
  // Its reply says only that the command was understood, so the tree has to confirm the move.
  swaymsg: (step) => `swaymsg '[app_id=yad] move absolute position ${left(step)} 100'; swaymsg -t get_tree`,
  script: (step) =>
    `${KWIN_WINDOWS}.filter((w) => w.caption === "Bench").map((w) => {
      w.frameGeometry = { x: ${left(step)}, y: 100, width: w.width, height: w.height };
      return w.x;
    })`,
};

const listing: Work = {
  windows: WINDOWS,
  ours: () => "list --all",
  swaymsg: () => "swaymsg -t get_tree",
  script: () => `${KWIN_WINDOWS}.map((w) => [w.caption, w.resourceClass, w.pid, w.x, w.y, w.width, w.height])`,
};

async function measure(base: Stage, name: DesktopName, work: Work): Promise<Figures> {
  await using desktop = await startDesktop(name, { width: 1920, height: 1080 });
  await using programs = new AsyncDisposableStack();
  const stage = base.on(desktop);
  for (let count = 1; count <= work.windows; count++) {
    programs.use(stage.start(["yad", "--title=Bench", "--no-buttons"]));
    await until(() => desktop.compositor.windows().length === count, { timeout: 60_000 });
  }
  const [id] = (await stage.gtkwin("list", "--all", "--fields", "id")).split("\n");
  await stage.gtkwin("move", id, "20", "100");
  const lines = (runner: Words, count: number, line: (step: number) => string) => async (): Promise<number[]> => {
    const file = stage.file("lines", Array.from({ length: count }, (_, step) => `${line(step)}\n`).join(""));
    return (await stage.time("exit", [...runner, file])).map((time) => time / count);
  };
  const scripts = (): Promise<number[]> => {
    const started = performance.now();
    for (let step = 0; step < RIVAL_CALLS; step++) askKwin(desktop, work.script(step));
    return Promise.resolve([(performance.now() - started) / RIVAL_CALLS]);
  };
  const ours = lines([stage.command, "batch"], BATCH_LINES, (step) => work.ours(id, step));
  const rival = name === "sway" ? { [SWAYMSG]: lines(["sh", "-e"], RIVAL_CALLS, work.swaymsg) } : { [SCRIPT]: scripts };
  return await race(3, { [OURS]: ours, ...rival }, (sample) => sample()).finally(() => stage.gtkwin("quit"));
}

const DESKTOPS = [["sway", "sway", SWAYMSG], ["kwin", "KWin", SCRIPT]] as const;

/** `batch` on Wayland desktops, beside what their users have without gtkwin. */
export const waylandRows: Row[] = DESKTOPS.flatMap(([name, title, rival]): Row[] => [{
  name: `${name}-move`,
  work: `move in \`batch\`, on ${title}`,
  unit: "ms",
  measure: (stage) => measure(stage, name, moving),
  judge: fasterThan([rival], 3),
}, {
  name: `${name}-list`,
  work: `list of ${WINDOWS} in \`batch\`, on ${title}`,
  unit: "ms",
  measure: (stage) => measure(stage, name, listing),
  judge: timeOf(rival),
}]);
