import assert from "node:assert/strict";
import { join } from "node:path";
import {
  activeWindow,
  Child,
  gtkwin,
  readImage,
  ROOT,
  screenshot,
  spawnGtkwin,
  until,
  useDesktop,
  windowExists,
  wmctrl,
  xdotool,
  xwininfo,
} from "../support/mod.ts";
import { assertFailed, Coprocess, succeeds, Wire, withCommand } from "./support.ts";

const desktop = await useDesktop("openbox");

const FORM = `<interface>
  <object class="GtkBox">
    <child><object class="GtkEntry" id="entry"><property name="text">Café</property></object></child>
    <child><object class="GtkButton" id="ok"><property name="label">OK</property></object></child>
  </object>
</interface>`;

async function appears(shell: Coprocess, name = "a"): Promise<number> {
  await shell.run(`wait ${name} appear --timeout 30`);
  return (await shell.run<{ xid: number }>(`info ${name}`)).xid;
}

function shows(shell: Coprocess, expected: Record<string, unknown>): Promise<unknown> {
  let seen = "";
  return until(async () => {
    seen = JSON.stringify(await shell.run(`info a --fields ${Object.keys(expected)}`));
    return seen === JSON.stringify(expected);
  }, { message: () => `${JSON.stringify(expected)}, not ${seen.slice(-200)}` });
}

// The last button is in the bottom right corner.
async function pressLastButton(xid: number): Promise<void> {
  const { x, y, width, height } = xwininfo(xid);
  await xdotool("mousemove", x + width - 40, y + height - 30, "click", 1);
}

Deno.test("--wait prints the chosen button, and ends the window", async () => {
  await using shell = new Coprocess(desktop);
  await using asking = spawnGtkwin(desktop, ["open", "--name", "a", "--button", "No", "--button", "Yes, go", "--wait"]);
  const xid = await appears(shell);
  await pressLastButton(xid);
  assert.deepEqual(await asking.wait(), { code: 0, signal: null, stdout: "Yes, go\n", stderr: "" });
  assert.equal(windowExists(xid), false);
});

Deno.test("--wait exits with 1 on a close and 5 at the timeout, and Ctrl-C closes the window", async () => {
  await using shell = new Coprocess(desktop);
  const args = ["open", "--name", "a", "--text", "Well?", "--button", "Yes", "--wait"];
  await using closed = spawnGtkwin(desktop, args);
  await wmctrl("-i", "-c", await appears(shell));
  assert.deepEqual(await closed.wait(), { code: 1, signal: null, stdout: "", stderr: "" });

  assertFailed(await gtkwin(desktop, [...args, "--timeout", 0.05]), 5, /no answer in 0\.05 s/);

  await using interrupted = spawnGtkwin(desktop, args);
  const xid = await appears(shell);
  interrupted.kill("SIGINT");
  assert.equal((await interrupted.wait()).signal, "SIGINT");
  await until(() => !windowExists(xid));
});

Deno.test("without --wait a button leaves the window open, and wait reports it", async () => {
  await using shell = new Coprocess(desktop);
  const { xid } = await shell.open("--name a --button One --button Two");
  using wire = await Wire.connect(desktop);
  await wire.request("wait", { window: "a", event: "button" });
  await wire.call("hello");
  await pressLastButton(xid);
  assert.deepEqual((await wire.next()).result, { label: "Two", index: 1 });
  assert.ok(windowExists(xid));
});

Deno.test("wait for a button exits with 1 when the window closes, and Escape closes what --wait waits on", async () => {
  await using shell = new Coprocess(desktop);
  await using asking = spawnGtkwin(desktop, ["open", "--name", "a", "--button", "Yes", "--wait"]);
  const xid = await appears(shell);
  await until(() => activeWindow() === xid);
  await xdotool("key", "Escape");
  assert.deepEqual(await asking.wait(), { code: 1, signal: null, stdout: "", stderr: "" });

  // Nothing shows when the command has begun to wait, so a window that goes too soon is tried again.
  let timeout = 0.25;
  const ending = await until(async () => {
    await shell.run(`open --name b --button Yes --timeout ${timeout *= 2}`);
    const result = await gtkwin(desktop, ["wait", "b", "button"]);
    return result.code !== 3 && result;
  }, { timeout: 60_000 });
  assert.deepEqual(ending, { code: 1, signal: null, stdout: "", stderr: "" });
});

Deno.test("the form example prints what its widgets held at the press", async () => {
  await using shell = new Coprocess(desktop, { cwd: ROOT });
  await using form = new Child([join(ROOT, "examples", "form.sh")], { env: withCommand(desktop) });
  const xid = await appears(shell, "title:Account");
  await shell.run("widget set title:Account name text 'Zoë  B'");
  await pressLastButton(xid);
  assert.equal((await form.wait()).stdout, "name=Zoë  B admin=false\n");
  const open = ["open", "--ui", join(ROOT, "examples", "account.ui"), "--button", "OK", "--fields", "nmae.text"];
  assertFailed(await gtkwin(desktop, open), 2, /needs --wait/);
  assertFailed(await gtkwin(desktop, [...open, "--wait"]), 3, /Did you mean name/);
  assert.deepEqual(await shell.run("list"), []);
});

Deno.test("--stdin opens at the size of a log, and with --progress grows for its message", async () => {
  await using shell = new Coprocess(desktop);
  await using _log = spawnGtkwin(desktop, ["open", "--name", "log", "--stdin"], { stdin: true });
  const { width, height } = xwininfo(await appears(shell, "log"));
  assert.ok(width >= 600 && height >= 320, `${width}x${height}`);

  const { height: needed } = await shell.open("--progress --text 'Copying files'");
  await using feeding = spawnGtkwin(desktop, ["open", "--name", "a", "--stdin", "--progress"], { stdin: true });
  await appears(shell);
  await feeding.write("# Copying files\n30\n");
  await shows(shell, { height: needed });
});

Deno.test("--stdin shows lines as they arrive, and leaves the window at the end of input", async () => {
  await using shell = new Coprocess(desktop);
  await using feeding = spawnGtkwin(desktop, ["open", "--name", "a", "--text", "Log", "--stdin"], { stdin: true });
  assert.match(await feeding.readLine(), /^\d+$/);
  await feeding.write("\ufeff<b>one</b>\r\n");
  await shows(shell, { text: "Log\n<b>one</b>" });
  await feeding.write(Uint8Array.from([...new TextEncoder().encode("\x1b[31mtwo\x1b[0m\0 "), 0xff]));
  await feeding.closeStdin();
  assert.equal((await feeding.wait()).code, 0);
  await shell.run("append a ' end'");
  await shows(shell, { text: "Log\n<b>one</b>\ntwo \ufffd end" });
});

Deno.test("--stdin --progress follows numbers and messages, and ends when the window closes on a silent producer", async () => {
  await using shell = new Coprocess(desktop);
  await using feeding = spawnGtkwin(desktop, ["open", "--name", "a", "--progress", "--stdin"], { stdin: true });
  const xid = await appears(shell);
  await feeding.write("10\n# Copying <all>\nnoise\n42,5% done\n2024-01-01 starting\n2024 files\n101\n3rd try\n");
  await shows(shell, { progress: 42.5, text: "Copying <all>" });
  await feeding.write("pulsate:true\n");
  await shows(shell, { progress: "pulse" });
  await wmctrl("-i", "-c", xid);
  assert.equal((await feeding.wait()).code, 1);
});

Deno.test("--auto-close closes at 100 percent, and --wait stays on after the end of input", async () => {
  await using shell = new Coprocess(desktop);
  await using closing = spawnGtkwin(desktop, ["open", "--stdin", "--auto-close", "--progress"], { stdin: true });
  await closing.write("100\n");
  assert.deepEqual([(await closing.wait()).code, await shell.run("list")], [0, []]);

  await using staying = spawnGtkwin(desktop, ["open", "--name", "a", "--stdin", "--wait", "--button", "OK"], {
    stdin: "last",
  });
  const xid = await appears(shell);
  await shows(shell, { text: "last" });
  await pressLastButton(xid);
  assert.equal((await staying.wait()).stdout, "OK\n");
});

Deno.test("a flood of lines, and one endless line, keep only the end", async () => {
  await using shell = new Coprocess(desktop);
  const script =
    `{ seq 300000; head -c 50000000 /dev/zero | tr '\\0' x; echo; echo end; } | gtkwin open --name a --stdin`;
  await using pipeline = new Child(["sh", "-c", script], { env: withCommand(desktop) });
  assert.equal((await pipeline.wait()).code, 0);
  const { text } = await shell.run<{ text: string }>("info a --fields text");
  assert.ok(text.length <= 100_000 && text.endsWith(`\n300000\n${"x".repeat(16384)}…\nend`), `${text.length}`);
});

Deno.test("--css, --image and screenshot take paths relative to the caller", async () => {
  const cwd = join(desktop.dir, "my fïles");
  Deno.mkdirSync(cwd);
  Deno.writeTextFileSync(join(cwd, "look.css"), "\ufeffwindow {\r\n background: #102030; }");
  await using shell = new Coprocess(desktop, { cwd });
  const first = await shell.open("--name a --geometry 200x200+0+0 --css look.css");
  await shell.run("screenshot a 'the shot.png'");
  assert.deepEqual((await readImage(join(cwd, "the shot.png"))).pixel(100, 100), [16, 32, 48]);
  const second = await shell.open("--geometry 200x200+400+0 --image './the shot.png'");
  await shell.run("set a --css 'window { background: #405060; }'");
  await until(async () => {
    const screen = await screenshot();
    const middle = (xid: number) => screen.pixel(xwininfo(xid).x + 100, xwininfo(xid).y + 100);
    return String([middle(first.xid), middle(second.xid)]) === "64,80,96,16,32,48";
  });
  await shell.fails("open --image nothing.png", "invalid", /my fïles\/nothing\.png/);
  await shell.fails("open --markup '<b>'", "invalid", /markup/i);
  assert.equal((await shell.run<unknown[]>("list")).length, 2);
});

Deno.test("the widgets of --ui can be read, set and waited for", async () => {
  Deno.writeTextFileSync(join(desktop.dir, "form.ui"), FORM);
  await using shell = new Coprocess(desktop, { cwd: desktop.dir });
  const { xid } = await shell.open("--name a --ui form.ui --focus-widget ok");
  assert.equal(await succeeds(desktop, ["widget", "get", "a", "entry", "text"]), "Café");
  await shell.run("widget set a entry max-length 3");
  assert.deepEqual([await shell.run("widget get a entry max-length"), await shell.run("widget get a entry text")], [
    3,
    "Caf",
  ]);
  await shell.fails("widget set a entry max-length many", "invalid", /max-length/);
  await shell.fails("widget get a entyr text", "not-found", /entyr/);

  using wire = await Wire.connect(desktop);
  await wire.request("widget.wait", { window: "a", widget: "ok", signal: "clicked" });
  await wire.call("hello");
  await until(() => activeWindow() === xid);
  await xdotool("key", "space");
  assert.deepEqual((await wire.next()).result, []);
});

Deno.test("the progress example checks its files, and can be cancelled", async () => {
  await using shell = new Coprocess(desktop);
  const [example, options] = [join(ROOT, "examples", "progress.sh"), { env: withCommand(desktop), cwd: desktop.dir }];
  Deno.writeTextFileSync(join(desktop.dir, "an empty file"), "");
  await using whole = new Child([example, "an empty file", "an empty file"], options);
  const { code, stdout } = await whole.wait();
  assert.match(stdout, /^(e3b0c442\w+ {2}an empty file\n){2}$/);
  assert.deepEqual([code, await shell.run("list")], [0, []]);

  // Nothing comes through this pipe until the test lets it.
  await new Deno.Command("mkfifo", { args: [join(desktop.dir, "slow")] }).output();
  await using cancelled = new Child([example, "slow", "an empty file"], options);
  const { id } = await shell.run("wait title:Checksums appear --timeout 30");
  await until(async () => (await shell.run(`info ${id} --fields text`)).text === "Checking slow");
  const { xid } = await shell.run<{ xid: number }>(`info ${id}`);
  await pressLastButton(xid);
  await until(() => !windowExists(xid));
  await Deno.writeTextFile(join(desktop.dir, "slow"), "");
  assertFailed(await cancelled.wait(), 1, /Cancelled/);
});
