import $ from "dax";
import { join } from "node:path";
import { hostPid } from "../../tests/cli/support.ts";
import { activeWindow, until, visibleFrame, xdotool } from "../../tests/support/mod.ts";
import { watchUsage } from "./process.ts";
import { OURS, race, type Row, timeOf } from "./row.ts";
import type { Stage } from "./stage.ts";

const RIVAL = "sxhkd with wmctrl";
const LEFT = 100;
const RIGHT = 400;
/** Long enough for the work that follows any start: V8 shrinks its heap, and thread pools let their threads go. */
const SETTLE_SECONDS = 60;
const WATCH_SECONDS = 10;

/** The letters that, with Super and Alt, move the active window to the right and then back to the left. */
const KEYS = { [OURS]: ["l", "h"], [RIVAL]: ["k", "j"] };

async function buildKeyStopwatch(stage: Stage): Promise<string> {
  const program = stage.file("key_stopwatch", "");
  await $`gcc -O2 -o ${program} ${join(import.meta.dirname!, "key_stopwatch.c")} -lX11 -l:libXtst.so.6`;
  return program;
}

async function bindOurKeys(stage: Stage): Promise<void> {
  const [right, left] = KEYS[OURS];
  await stage.gtkwin("bind", `Super+Alt+${right}`, "move", "active", String(RIGHT), "100");
  await stage.gtkwin("bind", `Super+Alt+${left}`, "move", "active", String(LEFT), "100");
}

function sxhkdConfig(): string {
  const [right, left] = KEYS[RIVAL];
  const binding = (key: string, x: number): string =>
    `super + alt + ${key}\n  wmctrl -r :ACTIVE: -e 0,${x},100,-1,-1\n`;
  return binding(right, RIGHT) + binding(left, LEFT);
}

const keyToMove: Row = {
  name: "hotkey-move",
  work: "hotkey, to the moved window",
  unit: "ms",
  async measure(stage) {
    const stopwatch = await buildKeyStopwatch(stage);
    await using _window = stage.start(["xlogo", "-geometry", "400x300+700+100"]);
    await stage.windows(1);
    await bindOurKeys(stage);
    // sxhkd would run its commands with the user's shell, which may be slower to start than sh.
    const env = { ...stage.env, SXHKD_SHELL: "/bin/sh" };
    await using _sxhkd = stage.start(["sxhkd", "-c", stage.file("sxhkdrc", sxhkdConfig())], env);
    // sxhkd does not say when it has taken its keys.
    await until(async () => {
      await xdotool(stage, "key", `super+alt+${KEYS[RIVAL][1]}`);
      return visibleFrame(activeWindow(stage)!, stage).x < RIGHT;
    });
    return await race(20, KEYS, (keys) => stage.numbers([stopwatch, ...keys, ...keys]));
  },
  judge: timeOf(RIVAL, 0.5),
};

const idleWithKeys: Row = {
  name: "hotkey-idle",
  work: `idle for ${WATCH_SECONDS} s with keys and a rule, wake-ups`,
  unit: "wake-ups",
  async measure(stage) {
    await bindOurKeys(stage);
    await stage.gtkwin("rule", "class=mpv", "--tile", "left");
    await $.sleep(SETTLE_SECONDS * 1000);
    const used = watchUsage(hostPid(stage));
    await $.sleep(WATCH_SECONDS * 1000);
    return { [OURS]: used().wakeUps };
  },
  judge: (figures) => ({ target: "0", met: figures[OURS] === 0 }),
};

/** Global keys, beside a hotkey daemon that starts a program at each press. */
export const hotkeyRows: Row[] = [keyToMove, idleWithKeys];
