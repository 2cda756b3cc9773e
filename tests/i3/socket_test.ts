// Which i3 is asked, and what happens when it restarts, stops or comes late.
import assert from "node:assert/strict";
import { assertFailed, Coprocess, succeeds } from "../cli/support.ts";
import {
  changeEnv,
  Child,
  eventually,
  gtkwin,
  i3Command,
  i3Window,
  i3Workspaces,
  launch,
  spawnGtkwin,
  startDesktop,
  until,
  xprop,
} from "../support/mod.ts";
import { act } from "../support/tool.ts";
import { frameOf } from "./support.ts";

const cornerOf = (which, desktop) => [frameOf(which, desktop).x, frameOf(which, desktop).y];

Deno.test("lives through what happens to i3", async (t) => {
  await using desktop = await startDesktop("i3");
  await using clock = await launch(desktop, "xclock");
  await desktop.stopWindowManager();
  await using shell = new Coprocess(desktop);
  const own = await shell.open("--name own --title Own --size 300x200");

  await t.step("finds an i3 that starts after it", async () => {
    await desktop.restartWindowManager();
    await shell.run("move class:XClock 50 60");
    assert.deepEqual(cornerOf(clock.xid), [50, 60]);
  });

  await using watcher = spawnGtkwin(desktop, ["watch", "--all", "--initial"]);
  await watcher.readLine();

  for (const [index, command] of ["reload", "restart"].entries()) {
    await t.step(`after a ${command}, a minimized window comes back, and events go on`, async () => {
      await shell.run(`set own --position ${100 + index},70 --workspace 3`);
      await shell.run("minimize own");
      i3Command(command);
      const fields = "--fields minimized,workspace,x";
      assert.deepEqual(await shell.run(`info own ${fields}`), { minimized: true, workspace: 3, x: 100 + index });
      await shell.run("focus own");
      assert.deepEqual([cornerOf(own.xid), i3Window(own.xid).workspaceName], [[100 + index, 70], "4"]);
      i3Command(`[id=${clock.xid}] move container to workspace number ${8 + index}`);
      await until(() => watcher.stdout.includes(`"workspace":${7 + index}`), { message: () => watcher.describe() });
      assert.doesNotMatch(watcher.stdout, /"closed"/);
    });
  }

  await t.step("while i3 restarts, an answer is true or says that i3 is away", async () => {
    let isRestarting = true;
    const restarts = (async () => {
      for (let round = 0; round < 5; round++) await act(["i3-msg", "restart"], desktop);
    })().finally(() => isRestarting = false);
    while (isRestarting) {
      const { result, error } = await shell.ask("info own --fields workspace,x");
      if (error) assert.equal(error.code, "unavailable", error.message);
      else assert.deepEqual(result, { workspace: 3, x: 101 });
    }
    await restarts;
    assert.doesNotMatch(watcher.stdout, /"closed"/);
  });

  await t.step("a stopped i3 is an error within the timeout, and gets no command to run later", async () => {
    const before = frameOf(own.xid);
    desktop.signalWindowManager("SIGSTOP");
    try {
      const start = performance.now();
      for (const line of ["move own 5 5", "minimize own", "switch-workspace 6"]) {
        await shell.fails(line, "unavailable", /^i3 has not answered/);
      }
      assert.match((await shell.run("doctor")).problem, /^i3 has not answered/);
      // Only the first request waits, for 1.8 s.
      assert.ok(performance.now() - start < 3500);
    } finally {
      desktop.signalWindowManager("SIGCONT");
    }
    await eventually(async () => assert.equal((await shell.run("doctor")).problem, null));
    assert.deepEqual(frameOf(own.xid), before);
    await shell.run("move own 6 7");
    assert.deepEqual(cornerOf(own.xid), [6, 7]);
  });

  await t.step("goes on with a new i3 after a crash", async () => {
    await desktop.stopWindowManager("SIGKILL");
    await shell.fails("minimize own", "unsupported", /without a window manager/);
    await desktop.restartWindowManager();
    await shell.run("minimize own");
    assert.equal(i3Window(own.xid).minimized, true);
  });
});

// What is left with EWMH alone: a window that floats can be placed, and the rest says why it cannot be done.
async function assertFallsBack(place, desktop, reason) {
  await using clock = await launch(desktop, "xclock");
  await using shell = new Coprocess(place);
  const { problem, features } = await shell.run("doctor");
  assert.match(problem, reason);
  assert.equal(features.minimize, false);
  const { xid } = await shell.open("--name own --position 40,50 --size 300x200");
  assert.deepEqual(cornerOf(xid, desktop), [40, 50]);
  await shell.run("move own 200 150");
  assert.deepEqual(cornerOf(xid, desktop), [200, 150]);
  await shell.run("focus class:XClock");
  assert.equal(i3Window(clock.xid, desktop).focused, true);
  await shell.fails("minimize own", "unsupported", reason);
  await shell.fails("switch-workspace 5", "not-found", /no workspace 5/);
  assertFailed(await gtkwin(place, ["move", "class:XClock", 1, 2]), 4, reason);
  await succeeds(place, ["close", "own"]);
}

Deno.test("asks only the i3 that manages the display", async (t) => {
  await using other = await startDesktop("i3");
  await using desktop = await startDesktop("i3");
  const realSocket = xprop("root", "I3_SOCKET_PATH", desktop);
  // i3-msg prefers this variable to the root property, and gtkwin has no use for it.
  desktop.env = changeEnv(desktop.env, { I3SOCK: realSocket });

  await t.step("not over a forwarded display, though the socket is there", async () => {
    // socat stands in for sshd.
    const number = 1000 + Deno.pid % 20000;
    const server = `UNIX-CONNECT:/tmp/.X11-unix/X${desktop.env.DISPLAY.slice(1)}`;
    await using relay = new Child(
      ["socat", "-d", "-d", `ABSTRACT-LISTEN:/tmp/.X11-unix/X${number},fork`, server],
      desktop,
    );
    await until(() => relay.stderr.includes("listening on"), { message: () => relay.describe() });
    const place = { env: changeEnv(desktop.env, { DISPLAY: `:${number}` }) };
    await assertFallsBack(place, desktop, /Cannot tell which process i3 is, as over ssh/);
    await gtkwin(place, ["quit"]);
  });

  await t.step("not another i3 that listens at the path", async () => {
    const path = xprop("root", "I3_SOCKET_PATH", other);
    await act(["xprop", "-root", "-f", "I3_SOCKET_PATH", "8u", "-set", "I3_SOCKET_PATH", path], desktop);
    await assertFallsBack(desktop, desktop, /does not listen at the socket that I3_SOCKET_PATH names/);
    assert.deepEqual(i3Workspaces(other).map(({ name }) => name), ["1"]);
  });
});
