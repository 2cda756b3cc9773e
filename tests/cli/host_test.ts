import assert from "node:assert/strict";
import { join } from "node:path";
import { version } from "../../api/model/version.ts";
import { PERMISSIONS } from "../../cli/client/failure.ts";
import {
  Child,
  gtkwin,
  ROOT,
  spawnGtkwin,
  startDesktop,
  visibleFrame,
  windowExists,
  xpropNumbers,
} from "../support/mod.ts";
import { assertFailed, Coprocess, ended, exists, hostFile, hostPid, succeeds, withCommand } from "./support.ts";

const CLI = join(ROOT, "cli.ts");
const BRIEF = { env: { GTKWIN_LINGER: "2" } };
const USUAL_RUNTIME = `/run/user/${Deno.uid()}`;

Deno.test("ten cold opens at once end up in one host, and quit ends it and its windows", async () => {
  await using desktop = await startDesktop();
  const ids = await Promise.all(Array.from({ length: 10 }, () => succeeds(desktop, ["open"])));
  assert.equal(new Set(ids).size, 10);
  const xids = (await succeeds(desktop, ["list", "--fields", "xid"])).split("\n").map(Number);
  assert.deepEqual(xids.map((xid) => xpropNumbers(xid, "_NET_WM_PID")?.[0]), Array(10).fill(hostPid(desktop)));
  assert.equal(Deno.statSync(join(desktop.env.XDG_RUNTIME_DIR, "gtkwin")).mode! & 0o777, 0o700);
  await succeeds(desktop, ["quit"]);
  assert.deepEqual(xids.filter((xid) => windowExists(xid)), []);
  await ended(hostPid(desktop));
});

Deno.test("the host keeps nothing of its caller's: no input, pipe, lock, directory or session", async () => {
  await using desktop = await startDesktop("none");
  const cwd = join(desktop.dir, "project");
  Deno.mkdirSync(cwd);
  const script = `exec 7>&1 9>lock; flock 9; id=$(gtkwin open); gtkwin move "$id" 3 4; cat`;
  await using child = new Child(["sh", "-c", script], { env: withCommand(desktop), cwd, stdin: "untouched" });
  assert.deepEqual(await child.wait(), { code: 0, signal: null, stdout: "untouched", stderr: "" });
  using lock = Deno.openSync(join(cwd, "lock"));
  assert.ok(lock.tryLockSync(true));
  const pid = hostPid(desktop);
  assert.equal(Deno.readLinkSync(`/proc/${pid}/cwd`), "/");
  assert.equal(Number(Deno.readTextFileSync(`/proc/${pid}/stat`).split(") ")[1].split(" ")[3]), pid);
});

Deno.test("asking about our own windows starts no host", async () => {
  await using desktop = await startDesktop("none");
  await using shell = new Coprocess(desktop);
  assert.deepEqual([await shell.run("list"), await shell.run("plugin list"), await shell.run("quit")], [[], [], null]);
  await shell.fails("close 1", "not-found", /no window "1"/);
  await shell.fails("wait 1", "not-found", /no window "1"/);
  await shell.fails("plugin unload x", "not-found", /no plugin "x"/);
  await shell.fails("open --tile left --center", "invalid", /--tile and --center/);
  await shell.run("wait name close");
  assert.equal(exists(join(desktop.env.XDG_RUNTIME_DIR, "gtkwin")), false);
});

Deno.test("the host ends by itself after its last window, though a client was killed while it waited", async () => {
  await using desktop = await startDesktop("none", BRIEF);
  const id = await succeeds(desktop, ["open"]);
  await using waiter = spawnGtkwin(desktop, ["batch"], { stdin: true });
  await waiter.write("pointer\nwait class:never appear\n");
  await waiter.readLine();
  await succeeds(desktop, ["close", id]);
  waiter.kill("SIGKILL");
  await ended(hostPid(desktop));
  assert.equal(exists(hostFile(desktop, "sock")), false);
  assert.equal(await succeeds(desktop, ["wait", id, "close"]), "");
});

Deno.test("a host stays while it holds a plugin, for good after start, and by default for longer than a moment", async () => {
  await using holding = await startDesktop("none", BRIEF);
  await using started = await startDesktop("none", BRIEF);
  await using usual = await startDesktop("none");
  await using idle = await startDesktop("none", { env: { GTKWIN_LINGER: "4" } });
  await succeeds(holding, ["plugin", "load", join(ROOT, "examples", "rules_plugin.ts")]);
  assert.deepEqual([await succeeds(started, ["start"]), await succeeds(started, ["start"])], ["", ""]);
  await succeeds(usual, ["pointer"]);
  // A host that fell idle later is the clock.
  await succeeds(idle, ["pointer"]);
  await ended(hostPid(idle));
  assert.match(await succeeds(holding, ["plugin", "list"]), /rules/);
  assert.deepEqual([started, usual, idle].map((each) => exists(hostFile(each, "sock"))), [true, true, false]);
  assertFailed(await gtkwin(idle, ["start"], { env: { GTKWIN_LINGER: "soon" } }), 2, /GTKWIN_LINGER must be/);
});

for (const name of ["none", "weston"] as const) {
  Deno.test(`a host that was told to stay ends with its display, on ${name}`, async () => {
    await using desktop = await startDesktop(name);
    await succeeds(desktop, ["start"]);
    const { pid } = JSON.parse(await succeeds(desktop, ["doctor", "--json"]));
    await desktop.killServer();
    await ended(pid);
  });
}

Deno.test("each display has a host of its own", async () => {
  await using first = await startDesktop("none");
  await using second = await startDesktop("none", { env: { XDG_RUNTIME_DIR: first.env.XDG_RUNTIME_DIR } });
  const ids = [await succeeds(first, ["open"]), await succeeds(second, ["open"])];
  assert.notEqual(ids[0], ids[1]);
  assert.equal(
    await succeeds(first, ["list", "--fields", "id"], { env: { DISPLAY: `${first.env.DISPLAY}.0` } }),
    ids[0],
  );
  assertFailed(await gtkwin(second, ["close", ids[0]]), 3, /no window/);
});

Deno.test("works under a runtime directory too long for a socket address, and with none", async () => {
  await using desktop = await startDesktop("none");
  const long = join(desktop.dir, "é long ".repeat(20));
  Deno.mkdirSync(long);
  const homes = [[{ XDG_RUNTIME_DIR: long }, `${long}/gtkwin/`], [
    { XDG_RUNTIME_DIR: undefined, TMPDIR: desktop.dir },
    exists(USUAL_RUNTIME) ? `${USUAL_RUNTIME}/gtkwin/` : `${desktop.dir}/gtkwin-${Deno.uid()}/`,
  ]] as const;
  for (const [env, directory] of homes) {
    await using shell = new Coprocess(desktop, { env, cwd: desktop.dir });
    await shell.open();
    const { socket } = await shell.run<{ socket: string }>("doctor");
    assert.ok(socket.startsWith(directory) && Deno.statSync(socket).isSocket, socket);
    await shell.run("layout save here.json");
    Deno.removeSync(join(desktop.dir, "here.json"));
  }
});

// In a mount namespace of its own, so that the real one is not touched.
const canMount = new Deno.Command("unshare", { args: ["--map-root-user", "--mount", "true"] }).outputSync().success;

Deno.test(
  "finds the host in the usual runtime directory when, as under cron, none is named",
  { ignore: !canMount },
  async () => {
    await using desktop = await startDesktop("none");
    const script = `mount -t tmpfs none /run; mkdir /run/user; mkdir -m 700 /run/user/0
    XDG_RUNTIME_DIR=/run/user/0 gtkwin open --name mine --title Mine >/dev/null
    unset XDG_RUNTIME_DIR; gtkwin info mine --fields title; gtkwin quit`;
    await using child = new Child(["unshare", "--map-root-user", "--mount", "sh", "-ec", script], {
      env: withCommand(desktop),
    });
    assert.deepEqual(await child.wait(), { code: 0, signal: null, stdout: "Mine\n", stderr: "" });
  },
);

Deno.test("names a stale XAUTHORITY as the cause", async () => {
  await using desktop = await startDesktop("none");
  const script = `XAUTHORITY=$0 exec gtkwin pointer`;
  for (const [file, cause] of [["/no/such/file", "cannot be read"], ["/dev/null", "has no valid key"]]) {
    // Xvfb resets after a refused client, and then signals xvfb-run, which may be cleaning up by that time.
    const words = ["xvfb-run", "--auto-servernum", "--server-args=-noreset", "sh", "-c", script, file];
    await using child = new Child(words, { env: withCommand(desktop) });
    const { code, stdout, stderr } = await child.wait();
    assert.match(stdout + stderr, new RegExp(`refused the connection: XAUTHORITY names "${file}", which ${cause}`));
    assert.deepEqual([code, /xvfb-run/.test(stdout + stderr)], [6, false]);
  }
});

Deno.test("needs just the documented permissions, and names the one that is missing", async () => {
  await using desktop = await startDesktop("none");
  const run = async (flags: string[], args: string[]) => {
    await using child = new Child([Deno.execPath(), "run", "--no-prompt", ...flags, CLI, ...args], desktop);
    return await child.wait();
  };
  const flags = PERMISSIONS.split(" ");
  for (const missing of flags) {
    const result = await run(flags.filter((flag) => flag !== missing), ["open"]);
    assertFailed(result, 6, new RegExp(`^gtkwin: Run Deno with ${missing.split("=")[0]} `));
  }
  assert.equal((await run([], ["--version"])).stdout, `gtkwin ${version}\n`);
  const id = (await run(flags, ["open", "--position", "5,6"])).stdout.trim();
  assert.equal(visibleFrame(Number(await succeeds(desktop, ["info", id, "--fields", "xid"]))).x, 5);
});

Deno.test("the client's code reaches neither GTK nor the host", async () => {
  const { stdout } = await new Deno.Command(Deno.execPath(), { args: ["info", "--json", CLI] }).output();
  type Module = { specifier: string; dependencies?: { code?: { specifier: string } }[] };
  const { roots, modules }: { roots: string[]; modules: Module[] } = JSON.parse(new TextDecoder().decode(stdout));
  const loaded = new Set(roots);
  for (const specifier of loaded) {
    const { dependencies = [] } = modules.find((module) => module.specifier === specifier) ?? {};
    for (const { code } of dependencies) if (code) loaded.add(code.specifier);
  }
  const paths = [...loaded].map((specifier) => specifier.replace(new URL(".", roots[0]).href, ""));
  assert.ok(paths.includes("cli/client/batch.ts"));
  const heavy = /^(mod\.ts|ffi\/(?!error)|api\/(runtime|backend|window)\/|cli\/host\/|node:|npm:)/;
  assert.deepEqual(paths.filter((path) => heavy.test(path)), []);
});
