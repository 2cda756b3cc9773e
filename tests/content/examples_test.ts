import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import {
  netState,
  ROOT,
  screenshot,
  spawnScript,
  startDesktop,
  until,
  visibleFrame,
  wmctrl,
  xdotool,
} from "../support/mod.ts";
import type { Desktop } from "../support/mod.ts";

function start(desktop: Desktop, name: string, ...flags: string[]): ReturnType<typeof spawnScript> {
  const source = `import ${JSON.stringify(pathToFileURL(join(ROOT, "examples", name)))};`;
  return spawnScript(desktop, source, { flags: ["--allow-ffi", ...flags] });
}

async function find(title: string): Promise<number> {
  return Number(await until(() => xdotool("search", "--onlyvisible", "--name", `^${title}$`), { timeout: 30_000 }));
}

Deno.test("the first example of docs/content.md ends quietly when its window is closed", async () => {
  await using desktop = await startDesktop("openbox");
  const [, source] = /```ts\n([^]*?)```/.exec(Deno.readTextFileSync(join(ROOT, "docs", "content.md")))!;
  await using program = spawnScript(desktop, source, { flags: ["--allow-ffi"] });
  await program.readLine(60_000);
  await wmctrl("-i", "-c", await find("Backup"));
  const { code, stdout, stderr } = await program.wait();
  // Mesa prints warnings under Xvfb, which has no GPU.
  assert.deepEqual([code, stdout, stderr.replace(/^MESA-EGL: .*DRI3.*\n/gm, "")], [0, "Waiting\nClosed\n", ""]);
});

/** Waits until a window has shown three different pictures: it may start blank. */
async function keepsChanging(xid: number): Promise<void> {
  const seen = new Set<string>();
  await until(async () => {
    const { x, y, width, height } = visibleFrame(xid);
    const { pixel } = await screenshot();
    return seen.add(String(Array.from({ length: width }, (_, dx) => pixel(x + dx, y + height / 2)))).size >= 3;
  }, { timeout: 30_000 });
}

Deno.test("runs the examples", async (test) => {
  await using desktop = await startDesktop("openbox", { width: 800, height: 600 });

  await test.step("the clock ticks on top, in its corner", async () => {
    await using _clock = start(desktop, "clock_overlay.ts");
    const xid = await find("Clock");
    await keepsChanging(xid);
    assert.deepEqual(visibleFrame(xid), { x: 556, y: 24, width: 220, height: 64 });
    assert.match(String(netState(xid)), /above/i);
  });

  await test.step("the form computes a checksum, and ends when it is closed", async () => {
    await using form = start(desktop, "form.ts", "--allow-read");
    const xid = await find("Checksum");
    const path = join(desktop.dir, "a");
    Deno.writeTextFileSync(path, "content");
    await xdotool("windowactivate", "--sync", xid, "type", path);
    await xdotool("key", "Return");
    assert.equal(await form.readLine(), createHash("sha256").update("content").digest("hex"));
    await wmctrl("-ic", xid);
    assert.equal((await form.wait()).code, 0);
  });

  await test.step("the animation moves, and ends when it is closed", async () => {
    await using animation = start(desktop, "animation.ts");
    const xid = await find("Animation");
    await keepsChanging(xid);
    await wmctrl("-ic", xid);
    assert.equal((await animation.wait()).code, 0);
  });
});
