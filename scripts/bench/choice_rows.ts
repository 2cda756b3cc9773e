import { OURS, race, type Row, timeOf } from "./row.ts";
import type { Stage, Words } from "./stage.ts";

const ITEM_COUNT = 20_000;

/** Each program's words for showing the same paths from its standard input. */
async function menus(stage: Stage): Promise<Record<string, Words>> {
  const paths = Array.from(
    { length: ITEM_COUNT },
    (_, index) => `/usr/share/doc/package-${index}/examples/README.md\n`,
  );
  const withItems = ["sh", "-c", 'exec "$@" <"$0"', stage.file("items", paths.join(""))];
  await stage.gtkwin("start");
  return {
    [OURS]: [...withItems, stage.command, "ask", "choice", "Open"],
    "rofi": [...withItems, "rofi", "-no-config", "-dmenu", "-i", "-p", "Open"],
  };
}

function row(mode: "map" | "keys", rounds: number): Row["measure"] {
  return async (stage) =>
    await race(rounds, await menus(stage), async (words) => {
      await stage.windows(0);
      return await stage.time(mode, words);
    });
}

/** `ask choice` beside rofi, with the host running. */
export const choiceRows: Row[] = [
  {
    name: "choice-show",
    work: "`ask choice`, 20,000 items, to the window",
    unit: "ms",
    measure: row("map", 15),
    judge: timeOf("rofi", 1.5),
  },
  {
    name: "choice-key",
    work: "`ask choice`, 20,000 items, a key",
    unit: "ms",
    measure: row("keys", 3),
    judge: timeOf("rofi", 2),
  },
];
