// A user's own `deno test` run: one process, and an isolate for each file, on any thread.
import assert from "node:assert/strict";
import { join } from "node:path";
import { Child, ROOT, useDesktop } from "../support/mod.ts";
import { assertStatus, report, times } from "./support.ts";

const desktop = await useDesktop();
const IMPORTS = `import assert from "node:assert/strict";
  import { clipboard, openToplevel, Window } from "@gtkwin/gtkwin";
  import { glib, gtk } from "@gtkwin/gtkwin/ffi";`;
const TIDY = `Deno.test("tidy", async () => {
  using win = await Window.open({ text: "Hi", buttons: ["OK"] });
  assert.equal(glib.g_list_model_get_n_items(gtk.gtk_window_get_toplevels()), 1);
  win.on("resize", () => {});
  await win.resize(250, 150).catch((error) => assert.equal(error.code, "refused"));
  await win.screenshot();
});`;
const UNTIDY = `const win = await Window.open({ progress: "pulse", css: "window { background: red; }" });
  win.on("pointer-move", () => {});
  const animate = () => win.requestAnimationFrame(animate);
  animate();
  await win.popup({ text: "Left open" });
  await openToplevel({ text: "Left open" });`;

/** Starts `deno test` on files with these sources, which run in this order. */
function startSuite(sources, flags = []) {
  const dir = Deno.makeTempDirSync({ dir: desktop.dir });
  sources.forEach((source, at) => Deno.writeTextFileSync(join(dir, `${at}_test.js`), `${IMPORTS}\n${source}`));
  const command = [Deno.execPath(), "test", "-A", "--config", join(ROOT, "deno.json"), ...flags, dir];
  return new Child(command, { env: { ...desktop.env, DENO_JOBS: "3" }, stdin: true });
}

async function runSuite(sources, flags) {
  await using child = startSuite(sources, flags);
  return await child.wait(120_000);
}

for (const flags of [[], ["--parallel"]]) {
  const manner = flags.length > 0 ? "in parallel" : "one by one";

  Deno.test(`passes files that open windows, though one leaves them open, ${manner}`, async () => {
    const result = await runSuite([TIDY, `Deno.test("untidy", async () => { ${UNTIDY} });`, TIDY, TIDY], flags);
    assertStatus(result);
    assert.match(result.stdout, /4 passed \| 0 failed/);
  });

  Deno.test(`fails only the file that throws as it loads, with windows open, ${manner}`, async () => {
    const result = await runSuite([`${UNTIDY} throw new Error("on purpose");`, TIDY, TIDY], flags);
    assertStatus(result, 1);
    assert.match(result.stdout, /2 passed \| 1 failed/);
  });
}

const sanitized = (option) => TIDY.replace(`"tidy",`, `"tidy", { ${option}: true },`);

Deno.test("leaves no operation pending for Deno's op sanitizer to find", async () => {
  const result = await runSuite([sanitized("sanitizeOps").repeat(5)]);
  assertStatus(result);
  assert.match(result.stdout, /5 passed \| 0 failed/);
});

Deno.test("shows Deno's resource sanitizer only the library and callbacks that have to stay", async () => {
  // A C function is compiled, which Deno counts as loading a library, by its fifth call.
  const result = await runSuite([sanitized("sanitizeResources").repeat(12)]);
  assertStatus(result, 1);
  assert.match(result.stdout, /^tidy \.\.\. ok /m);
  for (const leak of result.stdout.match(/^ {2}- .*/gm)) assert.match(leak, /"unsafecallback"|A dynamic library/);
});

if (desktop.backend === "x11") {
  Deno.test("survives a clipboard that answers after the file that asked has ended", async () => {
    await using owner = new Child(["xclip", "-selection", "clipboard", "-quiet"], { env: desktop.env, stdin: "late" });
    const asks = `Deno.test("asks", async () => {
      while (await clipboard.readText() !== "late") await new Promise((resolve) => setTimeout(resolve, 10));
      Deno.kill(${owner.pid}, "SIGSTOP");
      await assert.rejects(clipboard.readText({ timeout: 50 }), { code: "timeout" });
    });`;
    const hears = `Deno.test("hears", async () => {
      using win = await Window.open();
      Deno.kill(${owner.pid}, "SIGCONT");
      // It answers in turn, so the first answer is on its way when this one has come.
      await new Deno.Command("xclip", { args: ["-selection", "clipboard", "-o"] }).output();
      await win.screenshot();
    });`;
    const result = await runSuite([asks, hears]).finally(() => owner.kill("SIGCONT"));
    assertStatus(result);
  });
}

// The order is up to the scheduler. To force it, the C library is given usleep to call as the thread ends, and again
// when it flushes its streams, which comes after the finalizers.
Deno.test("survives a test's thread that ends after the libraries' finalizers have run", async () => {
  const delays = `
    const { symbols: c } = Deno.dlopen("libc.so.6", {
      dlsym: { parameters: ["pointer", "buffer"], result: "pointer" },
      pthread_key_create: { parameters: ["buffer", "pointer"], result: "i32" },
      pthread_setspecific: { parameters: ["u32", "usize"], result: "i32" },
      fopencookie: { parameters: ["usize", "buffer", { struct: ["u64", "u64", "u64", "u64"] }], result: "pointer" },
      fputc: { parameters: ["i32", "pointer"], result: "i32" },
    });
    const [key, text] = [new Uint32Array(1), (word) => new TextEncoder().encode(word + "\\0")];
    const usleep = c.dlsym(null, text("usleep"));
    c.pthread_key_create(key, usleep);
    c.pthread_setspecific(key[0], 300_000n);
    c.fputc(0, c.fopencookie(600_000n, text("w"), BigUint64Array.of(0n, Deno.UnsafePointer.value(usleep), 0n, 0n)));`;
  for (let run = 0; run < 2; run++) assertStatus(await runSuite([delays + TIDY]));
});

Deno.test("ends with status 0 time after time, with runs competing for the processor", async () => {
  const rounds = times(1, 100);
  for (let round = 0; round < rounds; round++) {
    for (const result of await Promise.all([1, 2, 3].map(() => runSuite([TIDY])))) assertStatus(result);
  }
  report(`deno test ended with status 0 in ${rounds * 3} runs of ${rounds * 3}, three at a time`);
});
