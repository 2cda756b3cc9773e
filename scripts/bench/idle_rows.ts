import $ from "dax";
import { hostPid } from "../../tests/cli/support.ts";
import { type Usage, watchUsage } from "./process.ts";
import { OURS, type Row } from "./row.ts";
import type { Stage } from "./stage.ts";

/** Long enough for the work that follows any start: V8 shrinks its heap, and thread pools let their threads go. */
const SETTLE_SECONDS = 60;
const WATCH_SECONDS = 10;
const HOST = "gtkwin's host";

let watched: Promise<[string, Usage][]> | undefined;

// Idle programs do not disturb each other, so all are watched at once, and once for both rows.
async function watchAll(stage: Stage): Promise<[string, Usage][]> {
  await using running = new AsyncDisposableStack();
  const pids = Object.entries(stage.bindings)
    .map(([name, words]) => [name, running.use(stage.start([...words, "window"])).pid] as const);
  await stage.gtkwin("open", "--text", "Hello");
  pids.push([HOST, hostPid(stage)]);
  await stage.windows(pids.length);
  await $.sleep(SETTLE_SECONDS * 1000);
  const counters = pids.map(([name, pid]) => [name, watchUsage(pid)] as const);
  await $.sleep(WATCH_SECONDS * 1000);
  return counters.map(([name, used]) => [name, used()]);
}

function idle(name: string, unit: string, key: keyof Usage): Row {
  return {
    name,
    work: `idle for ${WATCH_SECONDS} s, ${unit}`,
    unit,
    measure: async (stage) =>
      Object.fromEntries((await (watched ??= watchAll(stage))).map(([name, usage]) => [name, usage[key]])),
    judge: (figures) => ({ target: "0", met: figures[OURS] === 0 && figures[HOST] === 0 }),
  };
}

/** What a program costs while nothing happens. */
export const idleRows: Row[] = [
  idle("idle-wakeups", "wake-ups", "wakeUps"),
  idle("idle-cpu", "ms of CPU", "cpuMilliseconds"),
];
