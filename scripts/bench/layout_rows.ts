import { type Figures, OURS, race, type Row, timeOf } from "./row.ts";
import type { Stage } from "./stage.ts";

const FEW = 30;
const MANY = 300;
const ROUNDS = 9;
const MOVE_ALL = "`move --all`";
const WITH_FEW = `${FEW} windows`;

/** The times of the commands that act on every window. */
interface Times extends Figures {
  save: number;
  move: number;
  restore: number;
}

// Several rows compare the same times, so each number of windows is measured once.
const measured = new Map<number, Times>();

async function timesFor(stage: Stage, count: number): Promise<Times> {
  const times = measured.get(count) ?? await measure(stage, count);
  measured.set(count, times);
  return times;
}

async function measure(stage: Stage, count: number): Promise<Times> {
  await stage.windows(0);
  await using _ = stage.start([stage.program("many_windows"), String(count)]);
  await stage.windows(count);
  const layout = stage.file("layout.json", "");
  await stage.gtkwin("layout", "save", layout);
  const save = ["layout", "save", stage.file("saved.json", "")];
  const move = ["move", "class:Many", "--all", "7", "7"];
  const restore = ["layout", "restore", layout];
  const times = await race(ROUNDS, { save, move, restore }, async (words) => {
    // Each command starts from where the other leaves the windows, so that every window has to move.
    await stage.gtkwin(...words === restore ? move : restore);
    return await stage.time("exit", [stage.command, ...words]);
  });
  return times as Times;
}

function restoreRow(count: number): Row {
  return {
    name: `layout-restore-${count}`,
    work: `\`layout restore\`, ${count} windows`,
    unit: "ms",
    async measure(stage) {
      const { restore, move } = await timesFor(stage, count);
      return { [OURS]: restore, [MOVE_ALL]: move };
    },
    judge: timeOf(MOVE_ALL, 2),
  };
}

function scalingRow(command: "save" | "move", work: string): Row {
  return {
    name: `layout-scaling-${command}`,
    work: `${work}, ${MANY} windows`,
    unit: "ms",
    async measure(stage) {
      const few = await timesFor(stage, FEW);
      const many = await timesFor(stage, MANY);
      return { [OURS]: many[command], [WITH_FEW]: few[command] };
    },
    judge: timeOf(WITH_FEW, 11),
  };
}

/** The commands that act on many windows at once. */
export const layoutRows: Row[] = [
  restoreRow(FEW),
  restoreRow(MANY),
  scalingRow("save", "`layout save`"),
  scalingRow("move", MOVE_ALL),
];
