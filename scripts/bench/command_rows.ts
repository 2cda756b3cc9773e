import $ from "dax";
import { ended, hostPid } from "../../tests/cli/support.ts";
import { residentMegabytes } from "./process.ts";
import { fasterThan, OURS, race, type Row, timeOf } from "./row.ts";
import type { Stage, Words } from "./stage.ts";

const EMPTY = "empty `deno run`";
const WMCTRL_LIST = "`wmctrl -lGpx`";
const MAX_HOST_MEGABYTES = 80;
const BATCH_MOVES = 2000;
const SHELL_MOVES = 40;
const LISTED = 20;

const OPEN = ["open", "--name", "bench", "--title", "Bench", "--size", "400x300", "--text", "Hello"];
const DIALOG = ["--title=Bench", "--width=400", "--height=300", "--text=Hello"];
const YAD = ["yad", ...DIALOG, "--no-buttons"];
const ZENITY = ["zenity", "--info", ...DIALOG];

type Sample = () => Promise<number[]>;

const take = (sample: Sample): Promise<number[]> => sample();
const emptyRun = (stage: Stage): Sample => () =>
  stage.time("exit", [Deno.execPath(), "run", "-A", stage.file("empty.ts", "")]);

/** Another program's windows, which disposal ends. */
async function othersWindows(stage: Stage, count: number): Promise<AsyncDisposable> {
  const programs = new AsyncDisposableStack();
  for (let started = 0; started < count; started++) programs.use(stage.start(["xlogo", "-geometry", "400x300"]));
  await stage.windows(count);
  return programs;
}

/** Each program's words for moving the one window that there is. No move is to where it already is. */
async function movers(stage: Stage): Promise<Record<"gtkwin" | "xdotool" | "wmctrl", () => Words>> {
  const xid = await stage.gtkwin("list", "--all", "--fields", "id");
  let step = 0;
  const next = (): string => String(100 + step++ % 7 * 60);
  return {
    gtkwin: () => ["move", xid, next(), "100"],
    xdotool: () => ["xdotool", "windowmove", "--sync", xid, next(), "100"],
    wmctrl: () => ["wmctrl", "-i", "-r", xid, "-e", `0,${next()},100,-1,-1`],
  };
}

const move: Row = {
  name: "command-move",
  work: "`move`, host running",
  unit: "ms",
  async measure(stage) {
    await using _ = await othersWindows(stage, 1);
    const { gtkwin, xdotool, wmctrl } = await movers(stage);
    return await race(101, {
      [OURS]: () => stage.time("exit", [stage.command, ...gtkwin()]),
      "wmctrl": () => stage.time("exit", wmctrl()),
      "xdotool": () => stage.time("exit", xdotool()),
      "empty `sh`": () => stage.time("exit", ["/bin/sh", "-c", ":"]),
    }, take);
  },
  judge: timeOf("wmctrl", 1.1),
};

const list: Row = {
  name: "command-list",
  work: `\`list --all\`, ${LISTED} windows`,
  unit: "ms",
  async measure(stage) {
    await using _ = await othersWindows(stage, LISTED);
    return await race(41, {
      [OURS]: () => stage.time("exit", [stage.command, "list", "--all"]),
      [WMCTRL_LIST]: () => stage.time("exit", ["wmctrl", "-lGpx"]),
    }, take);
  },
  judge: timeOf(WMCTRL_LIST, 0.5),
};

const coldMove: Row = {
  name: "move-cold",
  work: "`move`, no host",
  unit: "ms",
  async measure(stage) {
    await using _ = await othersWindows(stage, 1);
    const { gtkwin } = await movers(stage);
    const cold: Sample = async () => {
      const pid = hostPid(stage);
      await stage.gtkwin("quit");
      await ended(pid);
      return await stage.time("exit", [stage.command, ...gtkwin()]);
    };
    return await race(15, { [OURS]: cold, [EMPTY]: emptyRun(stage) }, take);
  },
  judge: timeOf(EMPTY, 7),
};

const open: Row = {
  name: "open-warm",
  work: "`open`, host running",
  unit: "ms",
  async measure(stage) {
    await stage.gtkwin("start");
    const ours = (mode: "exit" | "map"): Sample => async () => {
      const time = await stage.time(mode, [stage.command, ...OPEN]);
      await stage.gtkwin("close", "bench");
      return time;
    };
    return await race(15, {
      [OURS]: ours("exit"),
      "gtkwin, to the window": ours("map"),
      "yad": () => stage.time("map", YAD),
      "zenity": () => stage.time("map", ZENITY),
    }, take);
  },
  judge: timeOf("yad", 0.5),
};

const coldOpen: Row = {
  name: "open-cold",
  work: "`open`, no host",
  unit: "ms",
  measure: (stage) =>
    race(7, {
      [OURS]: () => stage.time("exit", [stage.command, ...OPEN]).finally(() => stage.gtkwin("quit")),
      "yad": () => stage.time("map", YAD),
      "zenity": () => stage.time("map", ZENITY),
    }, take),
  judge: timeOf("yad"),
};

const batch: Row = {
  name: "batch",
  work: "move in `batch`",
  unit: "ms",
  async measure(stage) {
    await using _ = await othersWindows(stage, 1);
    const { gtkwin, xdotool, wmctrl } = await movers(stage);
    const script = (runner: Words, count: number, line: () => Words): Sample => async () => {
      const file = stage.file("moves", Array.from({ length: count }, () => `${line().join(" ")}\n`).join(""));
      return (await stage.time("exit", [...runner, file])).map((time) => time / count);
    };
    return await race(5, {
      [OURS]: script([stage.command, "batch"], BATCH_MOVES, gtkwin),
      "xdotool": script(["sh", "-e"], SHELL_MOVES, xdotool),
      "wmctrl": script(["sh", "-e"], SHELL_MOVES, wmctrl),
    }, take);
  },
  judge: fasterThan(["xdotool"], 3),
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
export const commandRows: Row[] = [move, list, coldMove, open, coldOpen, batch, memory];
