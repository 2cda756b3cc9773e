import $ from "dax";
import { hostPid } from "../../tests/cli/support.ts";
import { GTKWIN } from "../../tests/support/mod.ts";
import { residentMegabytes } from "./process.ts";
import { fasterThan, OURS, race, type Row, timeOf } from "./row.ts";
import type { Stage, Words } from "./stage.ts";

const EMPTY = "empty `deno run`";
const MAX_HOST_MEGABYTES = 80;
const [BATCH_MOVES, SHELL_MOVES] = [2000, 40];

const OPEN = ["open", "--name", "bench", "--title", "Bench", "--size", "400x300", "--text", "Hello"];
const DIALOG = ["--title=Bench", "--width=400", "--height=300", "--text=Hello"];
const YAD = ["yad", ...DIALOG, "--no-buttons"];
const ZENITY = ["zenity", "--info", ...DIALOG];

type Sample = () => Promise<number[]>;

const take = (sample: Sample): Promise<number[]> => sample();
const emptyRun = (stage: Stage): Sample => () =>
  stage.time("exit", [Deno.execPath(), "run", "-A", stage.file("empty.ts", "")]);

/** Opens a window, and gives each program's words for moving it. No move is to where the window already is. */
async function movers(stage: Stage): Promise<Record<"gtkwin" | "xdotool" | "wmctrl", () => Words>> {
  const id = await stage.gtkwin(...OPEN);
  const xid = await stage.gtkwin("info", id, "--fields", "xid");
  let step = 0;
  const next = (): string => String(100 + step++ % 7 * 60);
  return {
    gtkwin: () => ["move", id, next(), "100"],
    xdotool: () => ["xdotool", "windowmove", "--sync", xid, next(), "100"],
    wmctrl: () => ["wmctrl", "-i", "-r", xid, "-e", `0,${next()},100,-1,-1`],
  };
}

const move: Row = {
  name: "command-move",
  work: "`move` on a running host",
  unit: "ms",
  async measure(stage) {
    const { gtkwin, xdotool, wmctrl } = await movers(stage);
    return await race(41, {
      [OURS]: () => stage.time("exit", [...GTKWIN, ...gtkwin()]),
      [EMPTY]: emptyRun(stage),
      "xdotool": () => stage.time("exit", xdotool()),
      "wmctrl, unconfirmed": () => stage.time("exit", wmctrl()),
    }, take);
  },
  judge: timeOf(EMPTY, 1.4),
};

const set: Row = {
  name: "command-set",
  work: "`set --title` on a running host",
  unit: "ms",
  async measure(stage) {
    const id = await stage.gtkwin(...OPEN);
    let step = 0;
    return await race(41, {
      [OURS]: () => stage.time("exit", [...GTKWIN, "set", id, "--title", `Step ${step++}`]),
      [EMPTY]: emptyRun(stage),
    }, take);
  },
  judge: timeOf(EMPTY, 1.4),
};

const open: Row = {
  name: "open-warm",
  work: "`open` on a running host",
  unit: "ms",
  async measure(stage) {
    await stage.gtkwin("open", "--hidden");
    const ours = (mode: "exit" | "map"): Sample => async () => {
      const time = await stage.time(mode, [...GTKWIN, ...OPEN]);
      await stage.gtkwin("close", "bench");
      return time;
    };
    return await race(15, {
      [OURS]: ours("exit"),
      "gtkwin, to the window": ours("map"),
      "yad": () => stage.time("map", YAD),
      "zenity": () => stage.time("map", ZENITY),
      [EMPTY]: emptyRun(stage),
    }, take);
  },
  judge: timeOf("yad", 0.6),
};

const coldOpen: Row = {
  name: "open-cold",
  work: "`open` that starts the host",
  unit: "ms",
  measure: (stage) =>
    race(7, {
      [OURS]: () => stage.time("exit", [...GTKWIN, ...OPEN]).finally(() => stage.gtkwin("quit")),
      "yad": () => stage.time("map", YAD),
      "zenity": () => stage.time("map", ZENITY),
    }, take),
  judge: timeOf("yad"),
};

const batch: Row = {
  name: "batch",
  work: "confirmed move through `batch`",
  unit: "ms",
  async measure(stage) {
    const { gtkwin, xdotool, wmctrl } = await movers(stage);
    const script = (runner: Words, count: number, line: () => Words): Sample => async () => {
      const file = stage.file("moves", Array.from({ length: count }, () => `${line().join(" ")}\n`).join(""));
      return (await stage.time("exit", [...runner, file])).map((time) => time / count);
    };
    return await race(5, {
      [OURS]: script([...GTKWIN, "batch"], BATCH_MOVES, gtkwin),
      "xdotool": script(["sh", "-e"], SHELL_MOVES, xdotool),
      "wmctrl, unconfirmed": script(["sh", "-e"], SHELL_MOVES, wmctrl),
    }, take);
  },
  judge: fasterThan(["xdotool"], 10),
};

const memory: Row = {
  name: "memory",
  work: "host with one window",
  unit: "MB resident",
  measure(stage) {
    const resident = async (pid: number): Promise<number[]> => {
      await stage.windows(1);
      await $.sleep(500); // For the first frame to be drawn.
      return [residentMegabytes(pid)];
    };
    const dialog = (words: Words): Sample => async () => {
      await using child = stage.start(words);
      return await resident(child.pid);
    };
    const host: Sample = async () => {
      await stage.gtkwin(...OPEN);
      return await resident(hostPid(stage)).finally(() => stage.gtkwin("quit"));
    };
    const bare = dialog([...stage.bindings["bare FFI"], "window"]);
    return race(3, { [OURS]: host, "bare FFI": bare, "yad": dialog(YAD), "zenity": dialog(ZENITY) }, async (sample) => {
      await stage.windows(0);
      return await sample();
    });
  },
  judge: (figures) => ({ target: `≤ ${MAX_HOST_MEGABYTES}`, met: figures[OURS] <= MAX_HOST_MEGABYTES }),
};

/** The command beside other programs that open and move windows. */
export const commandRows: Row[] = [move, set, open, coldOpen, batch, memory];
