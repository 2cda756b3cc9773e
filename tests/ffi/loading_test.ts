import assert from "node:assert/strict";
import { join } from "node:path";
import { Child, ROOT, runScript, spawnScript, startDesktop, until, xprop, xwininfo } from "../support/mod.ts";

const TRY_TO_OPEN = `
  import { GtkwinError, Window } from "@gtkwin/gtkwin";
  // Twice, since GTK reports a second failed start as a success.
  for (let attempt = 0; attempt < 2; attempt++) {
    const error = await Window.open({ title: "Never" }).then((win) => win.destroy(), (error) => error);
    console.log(JSON.stringify({ ours: error instanceof GtkwinError, code: error?.code, message: error?.message }));
  }
`;

async function assertUnavailable(desktop, options, advice) {
  const { code, stdout, stderr } = await runScript(desktop, TRY_TO_OPEN, options);
  assert.equal(code, 0, stderr);
  const errors = stdout.trim().split("\n").map((line) => JSON.parse(line));
  assert.equal(errors.length, 2);
  for (const error of errors) {
    assert.deepEqual([error.ours, error.code], [true, "unavailable"], error.message);
    assert.match(error.message, advice);
  }
}

Deno.test("names the package when GTK is not there", async () => {
  await using desktop = await startDesktop("none");
  const env = { GTKWIN_LIBRARY: join(desktop.dir, "libgtk-4.so.1") };
  await assertUnavailable(desktop, { env }, /No such file[^]*libgtk-4-1[^]*GTKWIN_LIBRARY/);
});

Deno.test("names the package when the library is not GTK", async () => {
  await using desktop = await startDesktop("none");
  await assertUnavailable(desktop, { env: { GTKWIN_LIBRARY: "libm.so.6" } }, /libgtk-4-1/);
});

Deno.test("points to xvfb-run when there is no display, or a dead one", async () => {
  await using desktop = await startDesktop("none");
  await assertUnavailable(desktop, { env: { DISPLAY: undefined } }, /DISPLAY is unset[^]*xvfb/);
  // The number of a server that has just ended is the next that another test gets.
  await assertUnavailable(desktop, { env: { DISPLAY: ":5999" } }, /DISPLAY is :\d+[^]*xvfb/);
});

Deno.test("names --allow-ffi when it is missing, denied or limited to paths", async () => {
  await using desktop = await startDesktop("none");
  for (const flags of [[], ["-A", "--deny-ffi"], [`--allow-ffi=${desktop.dir}`], ["--allow-ffi=libc.so.6"]]) {
    await assertUnavailable(desktop, { flags }, /--allow-ffi/);
  }
});

Deno.test("imports with no permission, no GTK and no display", async () => {
  await using desktop = await startDesktop("none");
  const env = { DISPLAY: undefined, GTKWIN_LIBRARY: join(desktop.dir, "missing.so") };
  const source = `import "@gtkwin/gtkwin"; import "@gtkwin/gtkwin/ffi";`;
  assert.deepEqual(await runScript(desktop, source, { env, flags: [] }), {
    code: 0,
    signal: null,
    stdout: "",
    stderr: "",
  });
});

Deno.test("opens a window with --allow-ffi alone", async () => {
  await using desktop = await startDesktop("openbox");
  const source = `
    import { Window } from "@gtkwin/gtkwin";
    await using win = await Window.open({ title: "Only FFI", text: "Hi" });
    console.log(win.xid);
    await Deno.stdin.read(new Uint8Array(1));
  `;
  await using script = spawnScript(desktop, source, { flags: ["--allow-ffi"] });
  const xid = Number(await script.readLine());
  assert.equal(xwininfo(xid).mapState, "IsViewable");
  assert.equal(xprop(xid, "_NET_WM_NAME"), "Only FFI");
  await script.closeStdin();
  const { code, stderr } = await script.wait();
  assert.equal(code, 0, stderr);
});

Deno.test("loads GTK from the path in GTKWIN_LIBRARY", async () => {
  await using desktop = await startDesktop("none");
  const source = `
    import { gtk, loadLibrary } from "@gtkwin/gtkwin/ffi";
    console.log(gtk.gtk_get_major_version(), loadLibrary());
    console.log(Deno.readTextFileSync("/proc/self/maps").match(/\\S+libgtk-4\\S+/)[0]);
  `;
  const [usual, installed] = (await runScript(desktop, source)).stdout.split("\n");
  assert.equal(usual, "4 libgtk-4.so.1");
  const copy = join(desktop.dir, "libgtk-4-copy.so");
  await Deno.copyFile(installed, copy);
  const { stdout } = await runScript(desktop, source, { env: { GTKWIN_LIBRARY: copy } });
  assert.equal(stdout, `4 ${copy}\n${copy}\n`);
});

Deno.test("works when its user allows FFI at Deno's prompt, and names the flag when not", async () => {
  await using desktop = await startDesktop("none");
  const program = join(desktop.dir, "program.ts");
  const source = `import { Window } from "${ROOT}/mod.ts"; new Window().destroy(); console.log("Made one");`;
  Deno.writeTextFileSync(program, source);
  for (const [answer, outcome] of [["A", /Made one/], ["y", /Made one/], ["n", /Run Deno with --allow-ffi/]] as const) {
    const command = [
      "script",
      "--quiet",
      "--command",
      `'${Deno.execPath()}' run --no-config '${program}'`,
      "/dev/null",
    ];
    await using terminal = new Child(command, { env: desktop.env, stdin: true });
    await until(() => terminal.stdout.includes("Allow?"), { message: () => terminal.describe() });
    // Deno throws away what is typed in the first moments of a prompt, and gives no sign of when that is over.
    while (!/Granted|Denied/.test(terminal.stdout)) {
      await new Promise((resolve) => setTimeout(resolve, 300));
      await terminal.write(`${answer}\n`).catch(() => {});
      assert.ok(terminal.stdout.length < 20_000 && (terminal.running || outcome.test(terminal.stdout)));
    }
    await until(() => outcome.test(terminal.stdout), { message: () => terminal.describe() });
  }
});

Deno.test("a raw function gives the same before and after it is compiled, also through a reference kept", async () => {
  await using desktop = await startDesktop("none");
  const source = `
    import { cString, glib, readString } from "@gtkwin/gtkwin/ffi";
    const { g_getenv } = glib;
    const read = (call) => readString(call(cString("PROBE")));
    console.log(new Set(Array.from({ length: 300 }, () => [read(g_getenv), read(glib.g_getenv)]).flat()));
    console.log(glib.g_getenv !== g_getenv);
  `;
  assert.equal((await runScript(desktop, source, { env: { PROBE: "é" } })).stdout, 'Set(1) { "é" }\ntrue\n');
});
