// Questions, answered with real keys.
import assert from "node:assert/strict";
import { join } from "node:path";
import { ui } from "../content/helpers.ts";
import {
  activeWindow,
  Child,
  gtkwin,
  launch,
  screenshot,
  spawnGtkwin,
  stackingOrder,
  until,
  useDesktop,
  visibleFrame,
  wmctrl,
  xprop,
  xpropNumbers,
  xwininfo,
} from "../support/mod.ts";
import { ask, keys, titled, type } from "./asking.ts";
import { assertFailed, Coprocess, hostFile, succeeds, withCommand } from "./support.ts";

const desktop = await useDesktop("openbox");

Deno.test("prints a text exactly, and tells an empty one from none", async () => {
  const odd = "- a\\tb\t<c> $d";
  assert.deepEqual(await ask(desktop, ["text", "<b>Name?", "--value", odd], () => keys("End", "e", "Return")), [
    0,
    `${odd}e\n`,
  ]);
  assert.deepEqual(await ask(desktop, ["text", "Name?", "--value", "Ann"], () => keys("b", "Return")), [0, "b\n"]);
  assert.deepEqual(await ask(desktop, ["text", "Name?", "--null"], () => keys("Return")), [0, "\0"]);
  assert.deepEqual(await ask(desktop, ["text", "Name?"], () => keys("a", "Escape")), [1, ""]);
  assert.deepEqual(await ask(desktop, ["text", "Name?"], () => keys("Tab", "Return")), [1, ""]);
  assert.deepEqual(await ask(desktop, ["text", "Name?"], (xid) => wmctrl("-ic", xid)), [1, ""]);
  assertFailed(await gtkwin(desktop, ["ask", "text", "Name?", "--timeout", "0.2"]), 5, /no answer in 0.2 s/);
  assertFailed(await gtkwin(desktop, ["ask", "text", "Name?", "--text", "a"]), 2, /no flag "--text"/);
});

Deno.test("confirms with Enter, unless the default is No, and takes window options", async () => {
  const placed = async (xid) => {
    assert.deepEqual([visibleFrame(xid).x, visibleFrame(xid).y], [30, 40]);
    await keys("Return");
  };
  assert.deepEqual(await ask(desktop, ["confirm", "Go?", "--position", "30,40"], placed), [0, ""]);
  assert.deepEqual(await ask(desktop, ["confirm", "Go?", "--default-button", "No"], () => keys("Return")), [1, ""]);
});

Deno.test("the question goes with the command that asked it", async () => {
  await using child = spawnGtkwin(desktop, ["ask", "confirm", "Go?"]);
  await titled("Question");
  child.kill("SIGINT");
  await until(() => stackingOrder().length === 0);
});

Deno.test("a password reaches no event, log or other client", async () => {
  await using shell = new Coprocess(desktop);
  await using watch = spawnGtkwin(desktop, [
    "watch",
    "--all",
    "--initial",
    "--events",
    "key-down,key-up,signal,closed",
  ]);
  await watch.readLine();
  const answer = async () => {
    await type("hunter2");
    await shell.fails("widget get title:Asking answer text", "unsupported", /asks for a password/);
    await keys("Return");
  };
  assert.deepEqual(await ask(desktop, ["password", "Secret?"], answer), [0, "hunter2\n"]);
  assert.equal(JSON.parse(await watch.readLine()).event, "closed");
  assert.doesNotMatch(Deno.readTextFileSync(hostFile(desktop, "log")), /hunter/);
});

Deno.test("a question takes the keyboard from a terminal while the host has another window", async () => {
  await using shell = new Coprocess(desktop);
  await shell.run("open --text hi");
  await using terminal = await launch(desktop, "xterm");
  await wmctrl("-ia", terminal.xid);
  await until(() => activeWindow() === terminal.xid);
  await type("true\n");
  await using child = spawnGtkwin(desktop, ["ask", "password", "PW"]);
  await titled("Password");
  await type("hunter2\n");
  assert.equal((await child.wait()).stdout, "hunter2\n");
});

Deno.test("a launcher's id goes to the first window of its command, and to no other", async () => {
  await succeeds(desktop, ["quit"]);
  const launchedWith = (id) => ({ env: { DESKTOP_STARTUP_ID: id } });
  async function open(options, ...flags) {
    const id = await succeeds(desktop, ["open", ...flags], options);
    return Number(await succeeds(desktop, ["info", id, "--fields", "xid"]));
  }
  const idOf = (xid) => xprop(xid, "_NET_STARTUP_ID") ?? null;
  const first = await open(launchedWith("one_TIME1"));
  assert.equal(idOf(first), "one_TIME1");
  // A window manager takes the id of a group's leader for that of each window without one.
  assert.equal(idOf(xpropNumbers(first, "WM_CLIENT_LEADER")[0]), null, "the host has kept its first caller's id");
  assert.equal(idOf(await open(launchedWith("one_TIME1"))), null);
  assert.equal(idOf(await open(launchedWith("_TIME1"))), null);
  assert.equal(idOf(await open(launchedWith("two"), "--startup-id", "own")), "own");

  const token = { env: { XDG_ACTIVATION_TOKEN: "three" } };
  await using _asking = spawnGtkwin(desktop, ["ask", "confirm", "Go?"], token);
  assert.equal(idOf(await titled("Question")), "three");
  await succeeds(desktop, ["quit"]);
});

Deno.test("chooses the first item, another by keys, or by filtering, or several", async () => {
  const choice = (...words) => ["choice", "Which?", ...words, "Pear tree", "Äpple", "pear", "Plum"];
  assert.deepEqual(await ask(desktop, choice(), () => keys("Return")), [0, "Pear tree\n"]);
  assert.deepEqual(await ask(desktop, choice(), () => keys("Down", "Down", "Up", "Return")), [0, "Äpple\n"]);
  assert.deepEqual(await ask(desktop, choice(), () => type("app\n")), [0, "Äpple\n"]);
  assert.deepEqual(await ask(desktop, choice(), () => type("pear\n")), [0, "pear\n"]);
  assert.deepEqual(await ask(desktop, choice(), () => keys("x", "Return", "BackSpace", "m", "Return")), [0, "Plum\n"]);
  const several = () => keys("Down", "shift+Down", "Return");
  assert.deepEqual(await ask(desktop, choice("--multiple"), several), [0, "Äpple\npear\n"]);
  const acrossFilters = () => keys("shift+Down", "m", "Down", "space", "Return");
  assert.deepEqual(await ask(desktop, choice("--multiple", "--null"), acrossFilters), [0, "Pear tree\0Äpple\0Plum\0"]);
  assertFailed(await gtkwin(desktop, ["ask", "choice", "Which?"]), 2, /nothing to choose from/);
});

Deno.test("chooses among 100,000 lines of standard input, and gives back one that is not UTF-8", async () => {
  const stdin = Array.from({ length: 100_000 }, (_, at) => `/some/long/path/of/item ${at}\r\n`).join("");
  assert.deepEqual(await ask(desktop, ["choice", "Which?"], () => type("m 98765\n"), { stdin }), [
    0,
    "/some/long/path/of/item 98765\n",
  ]);
  const script = `printf 'caf\\351\\n' | gtkwin ask choice Which | od -An -tx1`;
  await using shell = new Child(["sh", "-c", script], { env: withCommand(desktop) });
  await titled("Choose");
  await keys("Return");
  assert.equal((await shell.wait()).stdout.trim(), "63 61 66 e9 0a");
});

/** Runs a shell script, presses some keys in the list that it shows, and gives its output in hexadecimal. */
async function chosenBytes(script, ...pressed) {
  await using shell = new Child(["sh", "-c", `${script} | od -An -tx1`], {
    env: withCommand(desktop),
    cwd: desktop.dir,
  });
  await titled("Choose");
  await keys(...pressed);
  const { stdout } = await shell.wait();
  await until(() => stackingOrder().length === 0);
  return stdout.trim();
}

Deno.test("gives an item back byte for byte, or refuses it", async () => {
  const all = ["ctrl+a", "Return"];
  const lines = String.raw`printf ' a\rb \n\357\273\277c\n' >items; gtkwin ask choice P --multiple <items`;
  assert.equal(await chosenBytes(lines, ...all), "20 61 0d 62 20 0a ef bb bf 63 0a");
  const cells = String.raw`printf 'a\t\351\r\n\0b\tc\0' | gtkwin ask choice P --multiple --null --print 2`;
  assert.equal(await chosenBytes(cells, ...all), "e9 0d 0a 00 63 00");

  const refused = (stdin, message) =>
    gtkwin(desktop, ["ask", "choice", "P"], { stdin }).then((result) => assertFailed(result, 2, message));
  await refused("a\0b\0", /add --null/);
  await refused(`a\n${"b".repeat(16385)}\n`, /Item 2 is too long/);
  await refused(Uint8Array.of(0xe9, 10, ...new TextEncoder().encode(String.raw`\xe9`)), /both be shown as/);
  assertFailed(await gtkwin(desktop, ["ask", "choice", "P", "caf\ufffd"]), 2, /on standard input/);
});

Deno.test("shows a list before its input has ended, and then lets go of the producer", async () => {
  await using child = spawnGtkwin(desktop, ["ask", "choice", "P"], { stdin: true });
  await titled("Choose");
  await child.write("first\n");
  await until(async () => !child.running || (await keys("Return"), false));
  assert.equal((await child.wait()).stdout, "first\n");
  await until(() => stackingOrder().length === 0);
  // The pipeline ends only once its producer has found the pipe closed.
  assert.equal(
    await chosenBytes("while echo a; do sleep 0.05; done 2>/dev/null | gtkwin ask choice P", "Return"),
    "61 0a",
  );
});

Deno.test("prints a form in the order of its fields, or as an object, and refuses a bad field at once", async () => {
  const form = ["form", "New", "text:Note=a=b", "number:1=2.5", "check:On=true"];
  assert.deepEqual(await ask(desktop, form, () => keys("Return")), [0, "a=b\n2.5\ntrue\n"]);
  const [, json] = await ask(desktop, [...form, "--json"], () => keys("Return"));
  assert.deepEqual(JSON.parse(json), { Note: "a=b", 1: 2.5, On: true });
  for (
    const [field, message] of [["Name", /KIND:LABEL/], ["txet:A", /Did you mean text/], [
      "check:A=yes",
      /true or false/,
    ]]
  ) {
    assertFailed(await gtkwin(desktop, ["ask", "form", "New", field]), 2, message);
  }
});

Deno.test("reads --ui from standard input", async () => {
  const stdin = ui(`<object class="GtkEntry" id="name"><property name="text">Ann</property></object>`);
  const words = ["open", "--ui", "-", "--title", "Piped", "--button", "OK", "--wait", "--fields", "name.text"];
  await using child = spawnGtkwin(desktop, words, { stdin });
  await titled("Piped");
  await keys("Return");
  assert.equal((await child.wait()).stdout, "OK\tAnn\n");
  assertFailed(await gtkwin(desktop, words, { stdin: "/etc/passwd" }), 2, /needs GtkBuilder XML/);
});

Deno.test("a cancel button is never the default, and leaves the others their numbers", async () => {
  const open = (...flags) => spawnGtkwin(desktop, ["open", "--wait", "--json", "--cancel-button", "Stop", ...flags]);
  for (const buttons of [["--button", "Go"], ["--button", "Go", "--button", "Stop"]]) {
    await using child = open("--title", "Two", ...buttons);
    await titled("Two");
    await keys("Return");
    const { button, index } = JSON.parse((await child.wait()).stdout);
    assert.deepEqual([button, index], ["Go", 0]);
    await until(() => stackingOrder().length === 0);
  }
  // A press would close the window a quarter of a second later, well before its timeout.
  await using alone = open("--title", "Alone", "--timeout", 1.5);
  await titled("Alone");
  await keys("Return", "space");
  assertFailed(await alone.wait(), 5, /no answer/);
});

Deno.test("a file on --stdin opens at its top, and scrolls with keys while a button has the focus", async () => {
  // Only the first lines are long enough to reach the middle of the window.
  Deno.writeTextFileSync(join(desktop.dir, "terms"), `${"█".repeat(50)}\n`.repeat(8) + "-\n".repeat(60_000));
  const script = "exec gtkwin open --stdin --title Terms --button OK --wait <terms";
  await using _ = new Child(["sh", "-c", script], { env: withCommand(desktop), cwd: desktop.dir });
  const { x, y } = xwininfo(await titled("Terms"));
  const brightness = async () => (await screenshot()).pixel(x + 202, y + 56)[0];
  await until(async () => await brightness() < 128 && (await screenshot()).pixel(x + 202, y + 250)[0] > 128);
  await keys("Next");
  await until(async () => await brightness() > 128);
});

Deno.test("a window belongs to another program's, until that is gone", async () => {
  await using shell = new Coprocess(desktop);
  await using terminal = await launch(desktop, "xterm");
  const parent = `0x${terminal.xid.toString(16)}`;
  const parentOf = ({ xid }) => xpropNumbers(xid, "WM_TRANSIENT_FOR")?.[0];
  const own = await shell.open();
  const child = await shell.open(`--transient-for ${parent}`);
  assert.equal(parentOf(child), terminal.xid);
  for (
    const [flag, expected] of [[`--transient-for ${own.id}`, own.xid], [`--transient-for ${parent}`, terminal.xid], [
      "--no-transient-for",
    ]]
  ) {
    await shell.run(`set ${child.id} ${flag}`);
    await until(() => parentOf(child) === expected);
  }
  await shell.run(`set ${child.id} --transient-for ${parent}`);
  const dependant = await shell.open(`--transient-for ${parent} --destroy-with-parent`);
  await terminal[Symbol.asyncDispose]();
  await until(() => parentOf(child) === undefined && !stackingOrder().includes(dependant.xid));
});

Deno.test("a script fills a list, hears of handlers and actions, and reads exact values", async () => {
  await using shell = new Coprocess(desktop, { cwd: desktop.dir });
  const write = (name, text) => Deno.writeTextFileSync(join(desktop.dir, name), text);
  write(
    "form.ui",
    ui(`<object class="GtkWindow"><property name="modal">1</property><child><object class="GtkBox" id="box">
    <child><object class="GtkEntry" id="empty"/></child><child><object class="GtkEntry" id="odd"/></child>
    <child><object class="GtkDropDown" id="list"/></child></object></child></object>`),
  );
  write(
    "piece.ui",
    `<object class="GtkButton" id="go"><property name="action-name">win.go</property>
    <signal name="clicked" handler="on_go"/></object>`,
  );
  const words = ["open", "--name", "f", "--title", "Form", "--ui", "form.ui", "--button", "OK", "--wait", "--null"];
  await using form = spawnGtkwin(desktop, [...words, "--fields", "empty.text,odd.text,list.selected-text"], {
    cwd: desktop.dir,
  });
  await titled("Form");
  assert.notEqual((await shell.run("info f --fields group")).group, null);
  for (
    const line of ["widget rows f list 'a b' c", "widget set f odd text $'-\\t\\\\t'", "widget add f box piece.ui"]
  ) await shell.run(line);
  assert.deepEqual(await shell.run("action f win.go --no-enabled"), { enabled: false, state: null });
  await shell.run("action f win.go --enabled");
  await shell.run("set f --focus-widget go");
  for (const [event, printed] of [["signal", "on_go\n"], ["action", "win.go\n"]]) {
    await using waiting = spawnGtkwin(desktop, ["wait", "f", event]);
    await until(async () => !waiting.running || (await keys("space"), false));
    assert.equal((await waiting.wait()).stdout, printed);
  }
  await shell.run("widget remove f go");
  await shell.run("set f --focus-widget empty");
  await keys("Return");
  assert.equal((await form.wait()).stdout, "OK\0\0-\t\\t\0a b\0");
});
