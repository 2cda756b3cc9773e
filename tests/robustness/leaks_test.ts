import assert from "node:assert/strict";
import { join } from "node:path";
import { Child, startDesktop } from "../support/mod.ts";
import { query } from "../support/tool.ts";
import { assertStatus, report, runProgram, SOAK, times } from "./support.ts";

// So that malloc sees all of GLib's memory, and none of the megabytes that V8's compilers take and give back.
const COUNTING = { G_SLICE: "always-malloc", DENO_V8_FLAGS: "--no-opt,--no-maglev,--no-sparkplug,--single-threaded" };
const CYCLES = [
  ["hidden", times(1000, 10_000)],
  ["shown", times(20, 1000)],
  ["furnished and hidden", times(20, 2000)],
  ["furnished and shown", times(5, 300)],
];
// Bytes for each cycle. Only many cycles can tell a leak from caches that fill.
const NOISE = 256;

async function measure(desktop, cycle, count) {
  const result = await runProgram(desktop, ["leaks/main.ts", cycle, count], COUNTING);
  assertStatus(result);
  return JSON.parse(result.stdout);
}

/** The bytes that a cycle keeps in C. It needs a compiler and GTK's headers. */
async function keptInC(desktop, cycle, count) {
  const program = join(desktop.dir, "cycles");
  const flags = query(["pkg-config", "--cflags", "--libs", "gtk4"], desktop).trim().split(/\s+/);
  query(["gcc", "-O2", join(import.meta.dirname, "leaks", "cycles.c"), "-o", program, ...flags], desktop);
  await using child = new Child([program, cycle, String(count)], { env: { ...desktop.env, ...COUNTING } });
  const result = await child.wait(1_000_000);
  assertStatus(result);
  return Number(result.stdout);
}

for (const name of ["openbox", "weston"]) {
  Deno.test(`leaves nothing behind on ${name}`, async (t) => {
    await using desktop = await startDesktop(name);

    await t.step("the census notices windows that are kept", async () => {
      const { grown, malloc } = await measure(desktop, "kept", 5);
      assert.equal(grown.GtkWindow, 5);
      assert.ok(grown.closures >= 5 && grown.handles >= 5 && malloc > NOISE, JSON.stringify(grown));
      if (desktop.backend === "x11") assert.ok(grown["X WINDOW"] >= 5, JSON.stringify(grown));
    });

    for (const [cycle, count] of CYCLES) {
      await t.step(`${count} windows, ${cycle}`, async () => {
        const { grown, malloc, javascript } = await measure(desktop, cycle, count);
        const inC = SOAK && !cycle.startsWith("furnished") ? await keptInC(desktop, cycle, count) : null;
        const beside = inC === null ? "" : ` (${inC} in C)`;
        report(`${name}, ${count} ${cycle}: each kept ${malloc} bytes${beside}, and ${javascript} of JavaScript's`);
        const { descriptors = 0, ...others } = grown;
        assert.deepEqual(others, {});
        // Deno opens one pair of sockets for itself, some time after it has started.
        assert.ok(descriptors <= 2, `${descriptors} more descriptors`);
        if (inC !== null) assert.ok(malloc < Math.max(inC, 0) + NOISE && javascript < NOISE);
      });
    }
  });
}
