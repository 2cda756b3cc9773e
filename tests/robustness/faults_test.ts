import assert from "node:assert/strict";
import { netState, spawnScript, startDesktop, until, visibleFrame, xwininfo } from "../support/mod.ts";
import { assertStatus, wakeUps } from "./support.ts";

// Evaluates each line of its input, and prints the value or the error's code.
const PUPPET = `import { capabilities, Window } from "@gtkwin/gtkwin";
  const win = await Window.open({ text: "Puppet", width: 300, height: 200 });
  const outcome = (promise) => promise.then(() => "done", (error) => error.code ?? String(error));
  const all = (...promises) => Promise.all(promises.map(outcome));
  Object.assign(globalThis, { capabilities, pending: null, late: null });
  console.log(win.xid);
  for await (const line of Deno.stdin.readable.pipeThrough(new TextDecoderStream())) {
    console.log(JSON.stringify(await eval(line) ?? null));
  }
  Window.list().forEach((each) => each.destroy());`;

async function startPuppet(desktop) {
  const child = spawnScript(desktop, PUPPET);
  const xid = Number(await child.readLine());
  const run = async (line) => (await child.write(line), JSON.parse(await child.readLine()));
  const end = async () => (await child.closeStdin(), assertStatus(await child.wait()));
  return { child, xid, run, end, [Symbol.asyncDispose]: () => child[Symbol.asyncDispose]() };
}

async function assertWorksAgain({ run, xid }) {
  await until(() => run(`capabilities().features.maximize`));
  assert.deepEqual(await run(`all(win.move(70, 80, { timeout: 10000 }))`), ["done"]);
  const { x, y } = visibleFrame(xid);
  assert.deepEqual([x, y], [70, 80]);
  assert.deepEqual(await run(`all(win.maximize({ timeout: 10000 }))`), ["done"]);
  assert.match(String(netState(xid)), /MAXIMIZED/i);
}

for (const [name, server] of [["openbox", "X server"], ["weston", "Wayland compositor"]]) {
  Deno.test(`says that the ${server} has gone, and ends with status 6`, async () => {
    await using desktop = await startDesktop(name);
    await using puppet = await startPuppet(desktop);
    await puppet.run(`void (pending = win.once("title"))`);
    // In the middle of a frame GDK notices first on Wayland, and ends the process with its own message and status 1.
    await until(async () => await wakeUps(puppet.child, 0.3) === 0);
    await desktop.killServer("SIGKILL");
    const result = await puppet.child.wait();
    assertStatus(result, 6);
    assert.match(result.stderr, new RegExp(`^gtkwin: Lost the connection to the ${server} \\S+\\. `));
  });
}

Deno.test("refuses what a stopped window manager does not answer, and works once it goes on", async () => {
  await using desktop = await startDesktop("openbox");
  await using puppet = await startPuppet(desktop);
  const before = xwininfo(puppet.xid);
  desktop.signalWindowManager("SIGSTOP");
  try {
    const soon = "{ timeout: 300 }";
    const requests = `win.resize(400, 300, ${soon}), win.setAlwaysOnTop(true, ${soon}), Window.open({}, ${soon})`;
    assert.deepEqual(await puppet.run(`all(${requests})`), ["refused", "refused", "timeout"]);
    assert.deepEqual(xwininfo(puppet.xid), before);
    assert.deepEqual(await puppet.run(`[win.width, win.alwaysOnTop, Window.list().length]`), [300, false, 1]);
    await puppet.run(`void (pending = all(win.setSkipTaskbar(true, { timeout: Infinity })))`);
  } finally {
    desktop.signalWindowManager("SIGCONT");
  }
  assert.deepEqual(await puppet.run(`pending`), ["done"]);
  assert.match(String(netState(puppet.xid)), /SKIP_TASKBAR/i);
  await assertWorksAgain(puppet);
  await puppet.end();
});

Deno.test("settles the requests that a killed window manager took with it, and works under the next", async () => {
  await using desktop = await startDesktop("openbox");
  await using puppet = await startPuppet(desktop);
  desktop.signalWindowManager("SIGSTOP");
  await puppet.run(
    `late = new Window(), void (pending = all(win.maximize(), win.minimize(), late.show({ timeout: 2000 })))`,
  );
  await desktop.stopWindowManager("SIGKILL");
  const [maximize, minimize, show] = await puppet.run(`pending`);
  for (const outcome of [maximize, minimize]) assert.match(outcome, /^(refused|unsupported)$/);
  const [xid, visible] = await puppet.run(`[late.xid, late.visible]`);
  assert.deepEqual([show === "done", visible], Array(2).fill(xwininfo(xid).mapState === "IsViewable"));

  assert.deepEqual(await puppet.run(`all(win.maximize(), win.move(11, 12))`), ["unsupported", "done"]);
  const { x, y } = xwininfo(puppet.xid);
  assert.deepEqual([x, y, await puppet.run(`win.position`)], [11, 12, { x: 11, y: 12 }]);
  await desktop.restartWindowManager();
  await assertWorksAgain(puppet);
  await puppet.end();
});

Deno.test("keeps an animation going through a restart of the window manager", async () => {
  await using desktop = await startDesktop("openbox");
  await using puppet = await startPuppet(desktop);
  await puppet.run(
    `pending = [], late = setInterval(() => pending.push(win.move(pending.length % 200, 40).catch((e) => e.code ?? String(e))), 10), null`,
  );
  await desktop.restartWindowManager();
  const outcomes = await puppet.run(`clearInterval(late), Promise.all(pending)`);
  assert.deepEqual(outcomes.filter((each) => each !== null && each !== "refused"), []);
  await assertWorksAgain(puppet);
  await puppet.end();
});
