import { fasterThan, OURS, race, type Row, timeOf } from "./row.ts";

const SCRIPTING_RIVALS = ["GJS", "PyGObject"];

function calls(name: string, work: string, { count, factor }: { count: number; factor: number }): Row {
  return {
    name,
    work,
    unit: "ns",
    // The first two laps of each process are for its compiler.
    measure: (stage) =>
      race(5, stage.bindings, async (words) => (await stage.numbers([...words, name, String(count)])).slice(2)),
    judge: fasterThan(SCRIPTING_RIVALS, factor),
  };
}

function firstWindow(name: string, renderer: string, env: "env" | "defaultRenderer", limit?: number): Row {
  return {
    name,
    work: `first window, ${renderer}`,
    unit: "ms",
    measure: (stage) => race(21, stage.bindings, (words) => stage.time("map", [...words, "window"], stage[env])),
    judge: timeOf("GJS", limit),
  };
}

function frames(name: string, work: string, contenders: string[]): Row {
  return {
    name: `canvas-${name}`,
    work: `canvas at 1280x720, ${work}`,
    unit: "frames/s",
    measure: (stage) =>
      race(
        3,
        Object.fromEntries(contenders.map((each) => [each, stage.bindings[each]])),
        (words) => stage.numbers([...words, name]),
      ),
  };
}

/** The typed API beside other ways to call GTK. */
export const libraryRows: Row[] = [
  calls("modal", "read `win.modal`", { count: 300_000, factor: 10 }),
  calls("title", "set the title", { count: 100_000, factor: 2 }),
  calls("listener", "set the title with one listener", { count: 40_000, factor: 1.7 }),
  firstWindow("start-cairo", "no GL", "env", 1.15),
  firstWindow("start-gl", "default renderer", "defaultRenderer"),
  {
    name: "input",
    work: "pointer move to listener",
    unit: "ms",
    measure: (stage) => race(1, stage.bindings, (words) => stage.time("input", [...words, "input"])),
  },
  frames("pixels", "`putPixels`", [OURS, "C"]),
  frames("shapes", "100 circles", [OURS]),
];
