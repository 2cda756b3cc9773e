import assert from "node:assert/strict";
import { join } from "node:path";
import {
  activeWindow,
  Child,
  gtkwin,
  launch,
  netState,
  ROOT,
  stackingOrder,
  until,
  useDesktop,
  visibleFrame,
  windowExists,
  xdotool,
  xprop,
  xwininfo,
} from "../support/mod.ts";
import { assertFailed, Coprocess, hostFile, succeeds, withCommand } from "./support.ts";

const desktop = await useDesktop("openbox");

const hex = (xid: number) => `0x${xid.toString(16)}`;

Deno.test("every selector finds another program's window, and text is literal", async () => {
  await using shell = new Coprocess(desktop);
  await using yad = await launch(desktop, ["yad", "--title", "Résumé (1) .* 語", "--text", "GTK 3"]);
  await shell.run(`focus pid:${yad.pid}`);
  assert.equal(activeWindow(), yad.xid);
  for (const word of [hex(yad.xid), yad.xid, "'title:résumé (1) .*'", "class:yad", `pid:${yad.pid}`, "active"]) {
    assert.deepEqual(await shell.run(`info ${word} --fields id,xid`), { id: hex(yad.xid), xid: yad.xid }, `${word}`);
  }
  await shell.fails("info title:R.sum.", "not-found", /no window "title:R.sum."/);
  const own = await shell.open();
  assert.deepEqual(await shell.run("list --fields id"), [{ id: own.id }]);
  assert.deepEqual(await shell.run("list --all --fields id"), [{ id: hex(yad.xid) }, { id: own.id }]);
});

for (const program of [["xclock"], ["yad", "--text", "GTK 3"]]) {
  Deno.test(`places, restacks, renames and closes ${program[0]}`, async () => {
    await using shell = new Coprocess(desktop);
    await using other = await launch(desktop, program);
    const [{ xid }, win, own] = [other, `class:${program[0]}`, await shell.open()];
    await shell.run(`resize ${win} 400 300`);
    await shell.run(`move ${win} 30 50`);
    assert.deepEqual([visibleFrame(xid).x, visibleFrame(xid).y, xwininfo(xid).width], [30, 50, 400]);
    await shell.run(`tile ${win} left`);
    assert.deepEqual(visibleFrame(xid), { x: 0, y: 0, width: 640, height: 1024 });
    await shell.run(`center ${win}`);
    assert.equal(visibleFrame(xid).x, 320);
    await shell.run(`raise ${win}`);
    assert.deepEqual(stackingOrder(), [own.xid, xid]);
    await shell.run(`maximize ${win}`);
    await shell.run(`set ${win} --title Renämed --always-on-top --workspace 1`);
    assert.ok(["above", "maximized_vert"].every((state) => netState(xid).includes(state)));
    assert.deepEqual([xprop(xid, "_NET_WM_NAME"), xprop(xid, "_NET_WM_DESKTOP")], ["Renämed", [1]]);

    await shell.fails(`set ${win} --title No --no-resizable`, "unsupported", /Cannot set --no-resizable on another/);
    await shell.fails(`hide ${win}`, "unsupported", /another program's window/);
    assert.equal(xprop(xid, "_NET_WM_NAME"), "Renämed");
    await shell.run(`close ${win}`);
    assert.ok(!stackingOrder().includes(xid));
  });
}

Deno.test("several matches are an error that lists them, unless --all is given", async () => {
  await using first = await launch(desktop, ["xclock", "-title", "First"]);
  await using second = await launch(desktop, ["xclock", "-title", "Second"]);
  const listing = `2 windows match "class:xclock".*--all.*\n +${hex(first.xid)} +"First"\n +${
    hex(second.xid)
  } +"Second"`;
  assertFailed(await gtkwin(desktop, ["move", "class:xclock", 70, 80]), 2, new RegExp(listing));
  assert.notEqual(visibleFrame(first.xid).x, 70);
  await succeeds(desktop, ["move", "class:xclock", 70, 80, "--all"]);
  assert.deepEqual([visibleFrame(first.xid).x, visibleFrame(second.xid).x], [70, 70]);
  assert.equal(await succeeds(desktop, ["info", "class:xclock", "--all", "--fields", "title"]), "First\nSecond");
});

Deno.test("a script starts a program, waits for its window and places it", async () => {
  const script = `xterm & trap "kill $!" EXIT
    id=$(gtkwin wait pid:$! appear --timeout 30) && gtkwin move "$id" 60 70 && echo "$id" && read -r _`;
  await using child = new Child(["sh", "-c", script], { env: withCommand(desktop), stdin: true });
  const xid = Number(await child.readLine());
  assert.deepEqual([visibleFrame(xid).x, visibleFrame(xid).y], [60, 70]);
  await child.closeStdin();
  await succeeds(desktop, ["wait", hex(xid), "close", "--timeout", 30]);
  assert.ok(!stackingOrder().includes(xid));
});

Deno.test("listing never fails while windows come and go, and one that vanishes is not found", async () => {
  await using shell = new Coprocess(desktop);
  await shell.run("list --all");
  let busy = true;
  const churn = (async () => {
    for (let round = 0; round < 8; round++) await (await launch(desktop, "xlogo"))[Symbol.asyncDispose]();
  })().finally(() => busy = false);
  for (let x = 0; busy; x++) {
    await shell.run("list --all");
    const { error } = await shell.ask(`move class:xlogo ${x % 50} 0`);
    assert.ok(!error || ["not-found", "destroyed"].includes(error.code), error?.message);
  }
  await churn;
});

Deno.test("a layout brings our windows and others back, by a path relative to the caller", async () => {
  await using shell = new Coprocess(desktop, { cwd: desktop.dir });
  await using clock = await launch(desktop, ["xclock", "-geometry", "200x200+500+60"]);
  const { xid } = await shell.open("--name a --geometry 300x200+40+50");
  const before = [visibleFrame(xid), visibleFrame(clock.xid)];
  await shell.run("maximize a");
  await shell.run("layout save 'my désk.json'");
  await shell.run("close a");
  await shell.run("tile class:xclock left");
  const partial = await gtkwin(desktop, ["layout", "restore", "my désk.json"], { cwd: desktop.dir });
  assertFailed(partial, 0, /warning: No window matches the saved "a"/);

  const again = await shell.open("--name a");
  assert.deepEqual((await shell.run("layout restore 'my désk.json'")).missing, []);
  assert.ok(netState(again.xid).includes("maximized_vert"));
  await shell.run("unmaximize a");
  assert.deepEqual([visibleFrame(again.xid), visibleFrame(clock.xid)], before);

  await shell.run("layout save one.json a");
  await shell.run("close a");
  assert.equal(windowExists(again.xid), false);
  await shell.fails("layout restore one.json", "not-found", /None of the layout's windows is open\. It has "a"/);
});

Deno.test("a damaged layout is refused with the cause, and left as it is", async () => {
  await using shell = new Coprocess(desktop, { cwd: desktop.dir });
  await shell.fails("layout save empty.json", "not-found", /there is no window/);
  await shell.open();
  Deno.writeTextFileSync(join(desktop.dir, "bad.json"), "{ nope");
  for (const verb of ["save", "restore"]) {
    await shell.fails(`layout ${verb} bad.json`, "invalid", /bad\.json is damaged/);
  }
  assert.equal(Deno.readTextFileSync(join(desktop.dir, "bad.json")), "{ nope");
});

Deno.test("--where narrows, a name comes before a selector, and a layout leaves the background out", async () => {
  await using shell = new Coprocess(desktop, { cwd: desktop.dir });
  const dialog = await shell.open("--title Note --type dialog");
  const plain = await shell.open("--title Note --workspace 1");
  const background = await shell.open("--title Note --type desktop");
  await shell.fails("info title:Note", "invalid", /2 windows match "title:Note". Narrow it with --where/);
  assert.deepEqual(await shell.run("info title:Note --where type:dialog --fields id,type"), {
    id: dialog.id,
    type: "dialog",
  });
  assert.deepEqual(await shell.run("list --where workspace:1 --where type:normal --fields id"), [{ id: plain.id }]);
  await shell.fails(`close ${dialog.id} --where workspace:1`, "not-found", /and "workspace:1"/);
  await shell.fails("info type:dailog", "invalid", /Did you mean dialog/);
  await shell.run(`set ${plain.id} --name type:dialog`);
  assert.equal((await shell.run("info type:dialog")).id, plain.id);

  await shell.run(`focus ${background.id}`);
  await shell.fails("tile active left", "not-found", /no window "active"/);
  const savedTypes = async (words: string) => {
    await shell.run(`layout save types.json ${words}`);
    return JSON.parse(Deno.readTextFileSync(join(desktop.dir, "types.json"))).windows.map(({ type }) => type);
  };
  assert.deepEqual([await savedTypes(""), await savedTypes(`${background.id}`)], [["dialog", "normal"], ["desktop"]]);
});

Deno.test("the rules plugin places a window that gets its class late, and keeps its config private", async () => {
  await using shell = new Coprocess(desktop);
  await shell.run(`plugin load ${join(ROOT, "examples", "rules_plugin.ts")}`);
  await shell.run(`plugin configure rules 'class:Late={"x":77}'`);
  await using terminal = await launch(desktop, "xterm");
  await shell.run(`wait ${terminal.xid} appear`);
  await xdotool("set_window", "--class", "Late", terminal.xid);
  await until(() => visibleFrame(terminal.xid).x === 77);
  await shell.run("plugin unload rules");
  const modes = ["gtkwin", "gtkwin/plugins"].map((path) => Deno.statSync(join(desktop.env.XDG_CONFIG_HOME, path)).mode);
  assert.deepEqual(modes.map((mode) => mode & 0o777), [0o700, 0o700]);
});

Deno.test("answers with the id that was sent, whatever its size", async () => {
  await succeeds(desktop, ["pointer"]);
  for (const id of ["9007199254740993", "-1e400", "0.10000000000000000001"]) {
    const request = `{"jsonrpc":"2.0","id":${id},"method":"plugin.list"}`;
    const socat = ["socat", "-t", "30", "-", `UNIX-CONNECT:${hostFile(desktop, "sock")}`];
    await using client = new Child(socat, { env: desktop.env, stdin: `[${request}]\n` });
    assert.equal((await client.wait()).stdout, `[{"jsonrpc":"2.0","id":${id},"result":[]}]\n`);
  }
});
