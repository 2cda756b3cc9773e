import assert from "node:assert/strict";
import { join } from "node:path";
import { type Desktop, gtkwin, spawnGtkwin, startDesktop, visibleFrame, windowExists } from "../support/mod.ts";
import { assertFailed, Coprocess, ended, exists, hostFile, hostPid, succeeds } from "./support.ts";

function listenAsHost(desktop: Desktop): Deno.Listener {
  Deno.mkdirSync(join(desktop.env.XDG_RUNTIME_DIR, "gtkwin"), { mode: 0o700 });
  return Deno.listen({ transport: "unix", path: hostFile(desktop, "sock") });
}

Deno.test("a host killed in mid-request is reported, its socket is replaced, and its ids are not used again", async () => {
  await using desktop = await startDesktop("none");
  const id = await succeeds(desktop, ["open"]);
  await using watch = spawnGtkwin(desktop, ["watch", id, "--initial"]);
  await watch.readLine();
  Deno.kill(hostPid(desktop), "SIGKILL");
  assertFailed(await watch.wait(), 6, /Lost the host.*x11-\d+\.log/);
  assert.ok(exists(hostFile(desktop, "sock")));
  assert.notEqual(await succeeds(desktop, ["open"]), id);
  assertFailed(await gtkwin(desktop, ["close", id]), 3, /no window/);
});

Deno.test("a host that does not answer is reported in bounded time", async () => {
  await using desktop = await startDesktop("none");
  using _silent = listenAsHost(desktop);
  assertFailed(await gtkwin(desktop, ["list"]), 6, /does not answer.*x11-\d+\.lock/);
});

Deno.test("SIGTERM ends the host in good order", async () => {
  await using desktop = await startDesktop("none");
  await using shell = new Coprocess(desktop);
  const { xid } = await shell.open();
  Deno.kill(hostPid(desktop), "SIGTERM");
  await ended(hostPid(desktop));
  assert.deepEqual([windowExists(xid), exists(hostFile(desktop, "sock"))], [false, false]);
});

Deno.test("when the X server goes, so does the host, even with no window; doctor explains and names the log", async () => {
  await using desktop = await startDesktop("none");
  await using waiter = spawnGtkwin(desktop, ["batch"], { stdin: true });
  await waiter.write("pointer\n");
  await waiter.readLine();
  await desktop.killServer();
  await ended(hostPid(desktop));
  await waiter.write("open\n");
  assertFailed(await waiter.wait(), 6, /Cannot open a display|Lost the host/);
  const { code, stdout } = await gtkwin(desktop, ["doctor", "--json"]);
  const { problem, log } = JSON.parse(stdout);
  assert.equal(code, 6);
  assert.match(problem, /Cannot open a display/);
  assert.match(Deno.readTextFileSync(log), /Lost the connection to the X server/);
});

Deno.test("with no display or no GTK, a command ends with status 6 and says what to install", async () => {
  await using desktop = await startDesktop("none");
  for (const command of ["open", "list"]) {
    assertFailed(await gtkwin(desktop, [command], { env: { DISPLAY: undefined } }), 6, /DISPLAY is unset.*xvfb/);
  }
  const bare = await gtkwin(desktop, ["doctor"], { env: { DISPLAY: undefined, GDK_BACKEND: undefined } });
  assert.match(bare.stdout, /DISPLAY is unset/);
  assert.doesNotMatch(bare.stdout, /GDK_BACKEND is x11|x11-\./);
  const env = { GTKWIN_LIBRARY: "/no/such/libgtk.so" };
  assertFailed(await gtkwin(desktop, ["open"], { env }), 6, /Cannot load GTK 4.*libgtk-4-1/);
  const { code, stdout } = await gtkwin(desktop, ["doctor"], { env });
  assert.equal(code, 6);
  assert.match(stdout, /^gtkwin +\d[^]*\nLog +\/[^]*\nProblem +Cannot load GTK 4/);
  assertFailed(await gtkwin(desktop, ["open"], { env: { GDK_BACKEND: "broadway" } }), 6, /x11 or wayland/);
});

Deno.test("windows outlive a restart of the window manager, and requests say when there is none", async () => {
  await using desktop = await startDesktop("openbox");
  await using shell = new Coprocess(desktop);
  const { xid } = await shell.open("--name a");
  await desktop.stopWindowManager("SIGKILL");
  await shell.fails("maximize a", "unsupported", /window manager/);
  await desktop.restartWindowManager();
  await shell.run("move a 70 80");
  assert.deepEqual([visibleFrame(xid).x, visibleFrame(xid).y], [70, 80]);
  await shell.run("maximize a");
});

Deno.test("a command that meets a host on its way out starts another, and opens one window", async () => {
  await using desktop = await startDesktop("none");
  const listener = listenAsHost(desktop);
  const lock = Deno.openSync(hostFile(desktop, "lock"), { write: true, create: true });
  lock.lockSync(true);
  const opening = succeeds(desktop, ["open"]);
  const socket = await listener.accept();
  for (const each of [listener, socket, lock]) each.close();
  const id = await opening;
  assert.equal(await succeeds(desktop, ["list", "--fields", "id"]), id);
});

Deno.test("refuses a socket directory that others could reach into", async () => {
  await using desktop = await startDesktop("none");
  await using shell = new Coprocess(desktop);
  const directory = join(desktop.env.XDG_RUNTIME_DIR, "gtkwin");
  const refused = async (message: RegExp) => {
    for (const line of ["open", "list"]) await shell.fails(line, "unavailable", message);
    Deno.removeSync(directory);
  };
  Deno.symlinkSync(desktop.env.HOME, directory);
  await refused(/is a symbolic link/);
  Deno.writeTextFileSync(directory, "");
  await refused(/is not a directory/);
  Deno.mkdirSync(directory);
  Deno.chmodSync(directory, 0o750);
  await refused(/is open to other users \(mode 750\)/);
  // Only root can give a directory away.
  if (Deno.uid() === 0) {
    for (const each of [directory, `${directory}-0`]) {
      Deno.mkdirSync(each, { mode: 0o700 });
      Deno.chownSync(each, 12345, null);
    }
    await refused(/belongs to another user \(uid 12345\)/);
  }
  const env = { XDG_RUNTIME_DIR: join(desktop.dir, "missing") };
  assertFailed(await gtkwin(desktop, ["open"], { env }), 6, /Cannot make the host's directory.*XDG_RUNTIME_DIR/);
});
