// The README's examples, as they stand there, on i3.
import assert from "node:assert/strict";
import { dirname, join } from "node:path";
import { succeeds } from "../cli/support.ts";
import {
  Child,
  endStrays,
  eventually,
  GTKWIN,
  i3Command,
  i3Window,
  i3Windows,
  launch,
  ROOT,
  spawnScript,
  startDesktop,
  until,
  xdotool,
  xprop,
} from "../support/mod.ts";
import { frameOf } from "./support.ts";

const readme = await Deno.readTextFile(join(ROOT, "README.md"));
const block = (language) => new RegExp("```" + language + "\\n(.*?)```", "s").exec(readme)[1];

// A terminal takes whole characters, so it may fall a little short of a tile.
function assertFills(xid, tile) {
  const { x, y, width, height } = frameOf(xid);
  const isNear = (side, whole) => side <= whole && side > whole - 20;
  assert.ok(
    x === tile.x && y === tile.y && isNear(width, tile.width) && isNear(height, tile.height),
    `${[x, y, width, height]}`,
  );
}

Deno.test("runs the README's examples", async (t) => {
  await using desktop = await startDesktop("i3");
  using _ = endStrays(desktop);

  await t.step("the program", async () => {
    await using program = spawnScript(desktop, block("ts"), { flags: ["--allow-ffi", "--no-prompt"] });
    const { xid, frame } = await until(() => i3Windows().find(({ frame }) => frame.x === 200), { timeout: 60_000 });
    assert.deepEqual([frame.y, frameOf(xid)], [120, frame]);
    i3Command(`[id=${xid}] border none, resize set 450 350`);
    await until(() => program.stdout.includes("450 350"), { message: () => program.describe() });
    i3Command(`[id=${xid}] kill`);
    assert.equal((await program.wait()).code, 0);
  });

  await t.step("the shell script", async () => {
    const prelude = `set -e; command=("$@"); gtkwin() { "\${command[@]}" "$@"; }\n`;
    const script = `${prelude}${block("bash")}\necho done; read -r`;
    await using shell = new Child(["bash", "-c", script, "bash", ...GTKWIN], { env: desktop.env, stdin: true });
    while (await shell.readLine(60_000) !== "done");
    const [terminal, ...others] = i3Windows();
    assertFills(terminal.xid, { x: 0, y: 0, width: 640, height: 1024 });
    assert.deepEqual([others, shell.stderr], [[], ""]);
    await succeeds(desktop, ["close", "class:XTerm"]);
  });

  await t.step("the hotkeys and the rule, which outlast a restart of i3", async () => {
    const file = join(desktop.env.XDG_CONFIG_HOME, "gtkwin", "startup");
    Deno.mkdirSync(dirname(file), { recursive: true });
    Deno.writeTextFileSync(file, block("conf"));
    await succeeds(desktop, ["reload"]);
    i3Command("restart");

    await using clock = await launch(desktop, "xclock");
    i3Command(`[id=${clock.xid}] focus`);
    for (const width of [640, 426, 853]) {
      await xdotool("key", "super+alt+h");
      await eventually(() => assert.deepEqual(frameOf(clock.xid), { x: 0, y: 0, width, height: 1024 }));
    }

    await xdotool("key", "super+alt+t");
    const isDropDown = ({ xid }) => String(xprop(xid, "WM_CLASS")).endsWith("drop");
    const { xid } = await until(() => i3Windows().find(isDropDown), { timeout: 30_000 });
    // This shares the start that is under way, and so ends when the window has been placed.
    await succeeds(desktop, ["jump", "class:drop", "--", "xterm", "-class", "drop"]);
    await xdotool("key", "super+alt+t");
    await until(() => i3Window(xid).minimized, { message: "the drop-down to hide" });
    i3Command("workspace mail");
    await xdotool("key", "super+alt+t");
    await until(() => i3Window(xid).focused, { message: "the drop-down to come" });
    assert.equal(i3Window(xid).workspaceName, "mail");
    assertFills(xid, { x: 0, y: 0, width: 1280, height: 512 });

    await using player = await launch(desktop, ["xterm", "-class", "mpv"]);
    await eventually(() => assertFills(player.xid, { x: 640, y: 512, width: 640, height: 512 }));
  });
});
