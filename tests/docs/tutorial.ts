// Follows docs/tutorial.md as its reader would, with the code that is printed there. tutorial_test.ts runs this, and
// scripts/tutorial_pictures.ts does so to take the page's pictures.
import assert from "node:assert/strict";
import { join } from "node:path";
import { succeeds, withCommand } from "../cli/support.ts";
import {
  activeWindow,
  assertNoGtkWarnings,
  Child,
  type Desktop,
  endStrays,
  eventually,
  launch,
  netState,
  ROOT,
  stackingOrder,
  until,
  visibleFrame,
  wmctrl,
  xdotool,
  xprop,
} from "../support/mod.ts";
import { writeConfigFile } from "../support/startup_file.ts";

/** Called where the page has a picture: of one window, or else of the whole screen. */
export type TakePicture = (name: string, xid?: number) => Promise<void>;

/** Does what one section of the page says, given that section's blocks of code, and checks what comes of it. */
type Section = (desktop: Desktop, blocks: string[], takePicture: TakePicture) => Promise<void>;

/** The size of the screen to follow the page on. */
export const SCREEN = { width: 640, height: 400 };

/** The text of the page. */
export const PAGE: string = Deno.readTextFileSync(join(ROOT, "docs", "tutorial.md"));

const SLOW_START = { timeout: 60_000 };

/** The blocks of code under a heading, without those that install gtkwin: tests/install/ runs these. */
function blocksOf(heading: string): string[] {
  const section = PAGE.split(/^## /m).find((text) => text.startsWith(`${heading}\n`)) ?? "";
  const blocks = Array.from(section.matchAll(/^```\w+\n(.*?)^```/gms), ([, code]) => code);
  return blocks.filter((code) => !/^npm install (-g )?GIT_URL\n$/.test(code));
}

function startShell(desktop: Desktop, code: string): Child {
  const env = withCommand(desktop);
  env.PATH = `${join(Deno.execPath(), "..")}:${env.PATH}`;
  return new Child(["sh", "-ec", code], { env, cwd: desktop.dir });
}

async function runShell(desktop: Desktop, code: string): Promise<string> {
  await using shell = startShell(desktop, code);
  const result = await shell.wait();
  assert.deepEqual([result.code, result.stderr], [0, ""], code);
  return result.stdout;
}

function windowTitled(title: string): Promise<number> {
  return until(() => stackingOrder().find((xid) => xprop(xid, "_NET_WM_NAME") === title), SLOW_START);
}

function untilShown(desktop: Desktop, fields: string, expected: string): Promise<unknown> {
  return until(async () => await succeeds(desktop, ["list", "--fields", fields]) === expected, SLOW_START);
}

async function focus(xid: number): Promise<void> {
  await wmctrl("-i", "-a", xid);
  await until(() => activeWindow() === xid);
}

const install: Section = async (desktop, [doctor, firstWindow, ...others], takePicture) => {
  assert.deepEqual(others, []);
  assert.match(await runShell(desktop, doctor), /^Problem +none$/m);
  const [open, move, close] = firstWindow.trim().split("\n");
  await runShell(desktop, open);
  const xid = await windowTitled("Hello");
  await runShell(desktop, move);
  assert.deepEqual([visibleFrame(xid).x, visibleFrame(xid).y], [100, 100]);
  await takePicture("hello", xid);
  await runShell(desktop, close);
  await until(() => stackingOrder().length === 0);
};

// A press is dropped while the key's last command is still at work, so this presses until the host has counted one.
async function pressBoundKey(desktop: Desktop, key: string): Promise<void> {
  const runs = async (): Promise<number> => {
    const bindings = JSON.parse(await succeeds(desktop, ["bindings", "--json"])) as { runs: number }[];
    return bindings.reduce((sum, binding) => sum + binding.runs, 0);
  };
  const before = await runs();
  await until(async () => {
    await xdotool("key", key);
    return await runs() > before;
  }, SLOW_START);
}

const hotkey: Section = async (desktop, [firstKey, start, list, secondKey, reload, ...others], takePicture) => {
  assert.deepEqual(others, []);
  using _ = endStrays(desktop);
  await using other = await launch(desktop, ["xlogo", "-geometry", "260x220+190+120"]);
  writeConfigFile(desktop, "startup", firstKey);
  await runShell(desktop, start);
  await pressBoundKey(desktop, "super+alt+t");
  const terminal = await until(() => stackingOrder().find((xid) => xid !== other.xid), SLOW_START);
  await eventually(() => {
    const { x, y, width, height } = visibleFrame(terminal);
    assert.deepEqual([activeWindow(), x, y], [terminal, 0, 0]);
    // xterm takes whole characters.
    const gaps = [SCREEN.width - width, SCREEN.height / 2 - height];
    assert.ok(gaps.every((gap) => gap >= 0 && gap < 20), `${width}x${height}`);
  });
  await takePicture("hotkey");
  await pressBoundKey(desktop, "super+alt+t");
  await until(() => netState(terminal).includes("hidden") && activeWindow() === other.xid);
  assert.match(await runShell(desktop, list), /^0x\w+ +- +drop /m);

  writeConfigFile(desktop, "startup", firstKey + secondKey);
  assert.match(await runShell(desktop, reload), /^Wrote .*gtkwin\.desktop/);
  await pressBoundKey(desktop, "super+alt+h");
  await until(() => visibleFrame(other.xid).width === SCREEN.width / 2);
};

const script: Section = async (desktop, [source, command, ...others], takePicture) => {
  assert.deepEqual(others, []);
  Deno.writeTextFileSync(join(desktop.dir, "backup.sh"), source);
  // The second file is a FIFO, so the copying stays at the half until that is written to.
  await runShell(desktop, "echo sand > beach.jpg; mkfifo harbour.jpg");
  const backups = join(desktop.env.HOME, "Backups");

  await using cancelled = startShell(desktop, command);
  await focus(await windowTitled("Backup"));
  await xdotool("key", "Escape");
  assert.equal((await cancelled.wait()).code, 1);
  assert.throws(() => Deno.statSync(backups), Deno.errors.NotFound);
  await until(() => stackingOrder().length === 0);

  await using shell = startShell(desktop, command);
  const question = await windowTitled("Backup");
  await until(() => activeWindow() === question);
  await xdotool("type", "holiday");
  await takePicture("question", question);
  await xdotool("key", "Return");
  await untilShown(desktop, "text,progress", "Copying harbour.jpg\t50");
  await takePicture("progress", await windowTitled("Backup"));
  await runShell(desktop, "echo boats > harbour.jpg");
  await untilShown(desktop, "text", "Copied 2 files to holiday.");
  await focus(await windowTitled("Backup"));
  await xdotool("key", "Return");
  assert.deepEqual(await shell.wait(), { code: 0, signal: null, stdout: "", stderr: "" });
  const copies = ["beach.jpg", "harbour.jpg"].map((name) => Deno.readTextFileSync(join(backups, "holiday", name)));
  assert.deepEqual(copies, ["sand\n", "boats\n"]);
};

const program: Section = async (desktop, [source, command, ...others], takePicture) => {
  assert.deepEqual(others, []);
  Deno.writeTextFileSync(join(desktop.dir, "tiler.ts"), source);
  // This stands for the library that npm installs.
  const imports = { "@gtkwin/gtkwin": join(ROOT, "mod.ts") };
  Deno.writeTextFileSync(join(desktop.dir, "deno.json"), JSON.stringify({ imports }));
  await using other = await launch(desktop, "xlogo");
  await using tiler = startShell(desktop, `exec ${command}`);
  const panel = await windowTitled("Tiler");
  await until(() => activeWindow() === panel);
  await focus(other.xid);
  await windowTitled("Tiler: xlogo");
  assert.deepEqual(stackingOrder(), [other.xid, panel]);
  await focus(panel);
  // Enter presses the last button.
  await xdotool("key", "Return");
  const half = SCREEN.width / 2;
  await until(() => visibleFrame(other.xid).x === half);
  assert.deepEqual(visibleFrame(other.xid), { x: half, y: 0, width: half, height: SCREEN.height });
  await takePicture("tiler");
  await wmctrl("-i", "-c", panel);
  const { code, stderr } = await tiler.wait();
  assertNoGtkWarnings(stderr);
  assert.equal(code, 0, stderr);
};

const SECTIONS: Record<string, Section> = {
  "Install": install,
  "A hotkey": hotkey,
  "A script that asks and shows progress": script,
  "A Deno program": program,
};

/** The headings of the sections that can be followed. */
export const HEADINGS: string[] = Object.keys(SECTIONS);

/** Follows one section, once the windows of the last have gone. */
export async function follow(desktop: Desktop, heading: string, takePicture: TakePicture): Promise<void> {
  await until(() => stackingOrder().length === 0);
  await SECTIONS[heading](desktop, blocksOf(heading), takePicture);
}
