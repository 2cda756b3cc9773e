import { OURS, race, type Row, timeOf } from "./row.ts";
import type { Stage, Words } from "./stage.ts";

const FEW = 30;
const MANY = 300;
const ROUNDS = 9;
const MAX_GROWTH = 11;
const MOVE_ALL = "`move --all`";
const WITH_FEW = `${FEW} windows`;

/** `shift` moves each window by a few pixels. `pile` moves all to one place, as does `barePile` from C. */
type Work = "save" | "restore" | "shift" | "pile" | "barePile";
type Times = Record<Work, number>;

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
  const commands: Record<Work, Words> = {
    save: [stage.command, "layout", "save", stage.file("saved.json", "")],
    restore: [stage.command, "layout", "restore", layout],
    shift: [stage.command, "move", "class:Many", "--all", "--relative", "7", "7"],
    pile: [stage.command, "move", "class:Many", "--all", "7", "7"],
    barePile: [stage.program("move_all"), "7", "7"],
  };
  return await race(ROUNDS, commands, async (command) => {
    // A restore starts with every window out of its place, and the other commands with every window in it.
    await stage.output(command === commands.restore ? commands.shift : commands.restore);
    return await stage.time("exit", command);
  }) as Times;
}

function restoreRow(count: number): Row {
  return {
    name: `layout-restore-${count}`,
    work: `\`layout restore\`, ${count} windows`,
    unit: "ms",
    async measure(stage) {
      const { restore, shift } = await timesFor(stage, count);
      return { [OURS]: restore, [MOVE_ALL]: shift };
    },
    judge: timeOf(MOVE_ALL, 2),
  };
}

function growthRow(work: Work, label: string, floor?: Work): Row {
  return {
    name: `layout-growth-${work}`,
    work: `${label}, ${MANY} windows`,
    unit: "ms",
    async measure(stage) {
      const few = await timesFor(stage, FEW);
      const many = await timesFor(stage, MANY);
      const floors = floor && { [`C with ${MANY}`]: many[floor], [`C with ${FEW}`]: few[floor] };
      return { [OURS]: many[work], [WITH_FEW]: few[work], ...floors };
    },
    judge: timeOf(WITH_FEW, MAX_GROWTH),
  };
}

/** The commands that act on many windows at once. */
export const layoutRows: Row[] = [
  restoreRow(FEW),
  restoreRow(MANY),
  growthRow("save", "`layout save`"),
  growthRow("shift", MOVE_ALL),
  growthRow("pile", `${MOVE_ALL} to one place`, "barePile"),
];
