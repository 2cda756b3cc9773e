// Questions, answered with real keys.
import assert from "node:assert/strict";
import { join } from "node:path";
import { ui } from "../content/helpers.ts";
import {
  activeWindow,
  changeEnv,
  Child,
  gtkwin,
  launch,
  runScript,
  spawnGtkwin,
  stackingOrder,
  until,
  useDesktop,
  visibleFrame,
  wmctrl,
  xdotool,
  xprop,
  xpropNumbers,
} from "../support/mod.ts";
import { startBus } from "../support/servers.ts";
import { assertFailed, Coprocess, hostFile, succeeds, withCommand } from "./support.ts";

const desktop = await useDesktop("openbox");
async function type(text) {
  await xdotool("type", "--", text.trimEnd());
  if (text.endsWith("\n")) await keys("Return");
}
const keys = (...names) => xdotool("key", ...names);
const titled = (title) =>
  until(() => xprop(activeWindow(), "_NET_WM_NAME") === title && activeWindow(), { timeout: 30_000 });

/** Asks, lets `answer` use the window once it has the focus, and gives the status and the output. */
async function ask(words, answer, options = {}) {
  await using child = spawnGtkwin(desktop, ["ask", ...words, "--title", "Asking"], options);
  // A file chooser has no other place for the prompt.
  await answer(await titled(["file", "folder", "save"].includes(words[0]) ? `Asking: ${words[1]}` : "Asking"));
  const { code, stdout, stderr } = await child.wait();
  await until(() => stackingOrder().length === 0);
  assert.equal(stderr, "");
  return [code, stdout];
}

Deno.test("prints a text exactly, and tells an empty one from none", async () => {
  const odd = "- a\\tb\t<c> $d";
  assert.deepEqual(await ask(["text", "<b>Name?", "--value", odd], () => keys("End", "e", "Return")), [0, `${odd}e\n`]);
  assert.deepEqual(await ask(["text", "Name?", "--value", "Ann"], () => keys("b", "Return")), [0, "b\n"]);
  assert.deepEqual(await ask(["text", "Name?", "--null"], () => keys("Return")), [0, "\0"]);
  assert.deepEqual(await ask(["text", "Name?"], () => keys("a", "Escape")), [1, ""]);
  assert.deepEqual(await ask(["text", "Name?"], () => keys("Tab", "Return")), [1, ""]);
  assert.deepEqual(await ask(["text", "Name?"], (xid) => wmctrl("-ic", xid)), [1, ""]);
  assertFailed(await gtkwin(desktop, ["ask", "text", "Name?", "--timeout", "0.2"]), 5, /no answer in 0.2 s/);
  assertFailed(await gtkwin(desktop, ["ask", "text", "Name?", "--text", "a"]), 2, /no flag "--text"/);
});

Deno.test("confirms with Enter, unless the default is No, and takes window options", async () => {
  const placed = async (xid) => {
    assert.deepEqual([visibleFrame(xid).x, visibleFrame(xid).y], [30, 40]);
    await keys("Return");
  };
  assert.deepEqual(await ask(["confirm", "Go?", "--position", "30,40"], placed), [0, ""]);
  assert.deepEqual(await ask(["confirm", "Go?", "--default-button", "No"], () => keys("Return")), [1, ""]);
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
  assert.deepEqual(await ask(["password", "Secret?"], answer), [0, "hunter2\n"]);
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
  assert.deepEqual(await ask(choice(), () => keys("Return")), [0, "Pear tree\n"]);
  assert.deepEqual(await ask(choice(), () => keys("Down", "Down", "Up", "Return")), [0, "Äpple\n"]);
  assert.deepEqual(await ask(choice(), () => type("app\n")), [0, "Äpple\n"]);
  assert.deepEqual(await ask(choice(), () => type("pear\n")), [0, "pear\n"]);
  assert.deepEqual(await ask(choice(), () => keys("x", "Return", "BackSpace", "m", "Return")), [0, "Plum\n"]);
  const several = () => keys("Down", "shift+Down", "Return");
  assert.deepEqual(await ask(choice("--multiple"), several), [0, "Äpple\npear\n"]);
  const acrossFilters = () => keys("shift+Down", "m", "Down", "space", "Return");
  assert.deepEqual(await ask(choice("--multiple", "--null"), acrossFilters), [0, "Pear tree\0Äpple\0Plum\0"]);
  assertFailed(await gtkwin(desktop, ["ask", "choice", "Which?"]), 2, /nothing to choose from/);
});

Deno.test("chooses among 100,000 lines of standard input, and gives back one that is not UTF-8", async () => {
  const stdin = Array.from({ length: 100_000 }, (_, at) => `/some/long/path/of/item ${at}\r\n`).join("");
  assert.deepEqual(await ask(["choice", "Which?"], () => type("m 98765\n"), { stdin }), [
    0,
    "/some/long/path/of/item 98765\n",
  ]);
  const script = `printf 'caf\\351\\n' | gtkwin ask choice Which | od -An -tx1`;
  await using shell = new Child(["sh", "-c", script], { env: withCommand(desktop) });
  await titled("Choose");
  await keys("Return");
  assert.equal((await shell.wait()).stdout.trim(), "63 61 66 e9 0a");
});

Deno.test("asks for a file, a folder and a path to save to, starting in the caller's directory", async () => {
  const cwd = Deno.makeTempDirSync({ dir: desktop.dir });
  const file = join(cwd, "a b.txt");
  Deno.writeTextFileSync(file, "");
  const accepts = async (xid) => {
    // The chooser ignores Enter while it is still reading the folder.
    await until(async () => !stackingOrder().includes(xid) || (await keys("Return"), false), { timeout: 20_000 });
  };
  const typing = (text) => async (xid) => {
    await keys("ctrl+l");
    await type(text);
    // The entry completes names as they are typed, and may do so late, after the cursor.
    await keys("shift+End", "Delete");
    await accepts(xid);
  };
  assert.deepEqual(await ask(["save", "Where?", "--value", "new.txt"], accepts, { cwd }), [0, `${cwd}/new.txt\n`]);
  assert.deepEqual(await ask(["save", "Where?", "--value", "no/such/new.txt"], accepts, { cwd }), [
    0,
    `${cwd}/new.txt\n`,
  ]);
  assert.deepEqual(await ask(["file", "Which?"], typing(file)), [0, `${file}\n`]);
  assert.deepEqual(await ask(["folder", "Which?"], typing(cwd)), [0, `${cwd}\n`]);
  assert.deepEqual(await ask(["file", "Which?"], () => keys("Escape")), [1, ""]);
});

Deno.test("uses the desktop's own chooser, and closes it at the timeout", async () => {
  await succeeds(desktop, ["quit"]);
  await using programs = new AsyncDisposableStack();
  const env = changeEnv(desktop.env, { G_DEBUG: undefined, XDG_CURRENT_DESKTOP: "gnome" });
  const start = (command) => programs.use(new Child(command, { env }));
  env.DBUS_SESSION_BUS_ADDRESS = await startBus({ env, start }, "portal");
  const owned = (name) =>
    until(async () => {
      const words = [
        "--session",
        "--print-reply",
        "--dest=org.freedesktop.DBus",
        "/",
        "org.freedesktop.DBus.NameHasOwner",
      ];
      return /true/.test((await start(["dbus-send", ...words, `string:${name}`]).wait()).stdout);
    });
  const chooser = start(["/usr/libexec/xdg-desktop-portal-gtk"]);
  await owned("org.freedesktop.impl.portal.desktop.gtk");
  start(["/usr/libexec/xdg-desktop-portal"]);
  await owned("org.freedesktop.portal.Desktop");

  const options = { env: { DBUS_SESSION_BUS_ADDRESS: env.DBUS_SESSION_BUS_ADDRESS }, cwd: desktop.dir };
  await using saving = spawnGtkwin(desktop, ["ask", "save", "Where to?", "--value", `it's "é".txt`], options);
  const xid = await titled("Where to?");
  assert.deepEqual(xprop(xid, "_NET_WM_PID"), [chooser.pid]);
  await until(async () => !stackingOrder().includes(xid) || (await keys("Return"), false), { timeout: 20_000 });
  assert.equal((await saving.wait()).stdout, `${desktop.dir}/it's "é".txt\n`);
  await using late = spawnGtkwin(desktop, ["ask", "file", "Which?", "--timeout", 3], options);
  await titled("Which?");
  assertFailed(await late.wait(), 5, /no answer/);
  await until(() => stackingOrder().length === 0);
  await succeeds(desktop, ["quit"]);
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

Deno.test("a file chooser that ends at once leaves no window of GTK's behind", async () => {
  const source = `import { dialogs, Window } from "@gtkwin/gtkwin";
    import { glib, gtk } from "@gtkwin/gtkwin/ffi";
    using _ = await Window.open();
    for (const timeout of [0, 0, 1, 5, 20]) await dialogs.file("Which?", { timeout }).catch(({ code }) => console.log(code));
    await new Promise((resolve) => setTimeout(resolve, 300));
    console.log(glib.g_list_model_get_n_items(gtk.gtk_window_get_toplevels()));`;
  const { stdout, stderr } = await runScript(desktop, source);
  assert.deepEqual([stdout, stderr], [`${"timeout\n".repeat(5)}1\n`, ""]);
});
