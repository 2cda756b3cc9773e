// What has been released keeps working. released.txt has the facts of 0.1.0, and each later file what its release added.
// No line may go.
import assert from "node:assert/strict";
import { join } from "node:path";
import { Coprocess } from "../cli/support.ts";
import {
  Child,
  GTKWIN,
  gtkwin,
  headlessEnv,
  launch,
  netState,
  ROOT,
  runScript,
  startDesktop,
  until,
  visibleFrame,
  xdotool,
  xprop,
} from "../support/mod.ts";
import { writeConfigFile } from "../support/startup_file.ts";
import { answerFacts } from "./answers.ts";
import { commandFacts, libraryFacts, rawFacts } from "./surface.ts";

const here = (name: string) => join(import.meta.dirname!, name);
const linesOf = (name: string) => Deno.readTextFileSync(here(name)).trimEnd().split("\n");
const released = ["released.txt", "released_0_2_0.txt", "released_0_2_1.txt"].flatMap(linesOf);
const isType = (fact: string) => fact.startsWith("type ");

async function assertChecks(source: string) {
  const file = Deno.makeTempFileSync({ suffix: ".ts" });
  Deno.writeTextFileSync(file, source);
  const check = [Deno.execPath(), "check", "--config", join(ROOT, "deno.json"), file];
  const { code, stderr } = await new Child(check, { env: headlessEnv() }).wait(200_000);
  Deno.removeSync(file);
  assert.equal(code, 0, stderr);
}

Deno.test("still has every export, member, raw symbol, command, flag, method and JSON key", async () => {
  const present = new Set([...libraryFacts(), ...rawFacts(), ...await commandFacts(), ...await answerFacts()]);
  assert.deepEqual(released.filter((fact) => !isType(fact) && !present.has(fact)), []);
});

Deno.test("still has every type with each of its members, and the types of a program of 0.1.0", async () => {
  const uses = released.filter(isType).map((fact, at) => {
    const [, name, member] = fact.split(" ");
    return `export type Use${at} = library.${name}${member ? `["${member}"]` : ""};`;
  });
  assert.ok(uses.length > 300);
  const program = Deno.readTextFileSync(here("program.ts"));
  await assertChecks(`import type * as library from "@gtkwin/gtkwin";\n${program}\n${uses.join("\n")}`);
});

Deno.test("runs a program of 0.1.0, with its layout file", async () => {
  await using desktop = await startDesktop("openbox");
  const source = Deno.readTextFileSync(here("program.ts"));
  const { code, stdout, stderr } = await runScript(desktop, source, { args: [here("layout.json")] });
  assert.deepEqual([code, stderr], [0, ""]);
  assert.deepEqual(stdout.trimEnd().split("\n"), [
    "Old,,Old,,",
    "200 120 300 true 200",
    "Hi there Old 1 Old",
    "true true 1280",
    "180",
    "1 1 310 220 420 130 true",
    "not-found",
  ]);
});

Deno.test("runs a script of 0.1.0, with its layout file, plugin and config", async () => {
  await using desktop = await startDesktop("openbox");
  const folder = join(desktop.env.XDG_CONFIG_HOME, "gtkwin", "plugins");
  Deno.mkdirSync(folder, { recursive: true });
  Deno.copyFileSync(here("plugin_config.json"), join(folder, "compat.json"));
  await using shell = new Child(["bash", here("script.sh"), ...GTKWIN], { env: desktop.env });
  const { code, stdout, stderr } = await shell.wait();
  assert.deepEqual([code, stderr], [0, ""]);
  assert.deepEqual(stdout.trimEnd().split("\n"), [
    "Build\t200\t120\t400\t120\tfalse\tLinking",
    "310\t220\t420\t130\ttrue",
    ...["2", "3", "5", "4"],
    "compat",
    '{"places":{"Placed":{"x":222,"y":111}},"note":"été"}',
    ...["ok", "ok", "[]"],
  ]);
});

Deno.test("restores a layout file of 0.2.0, with its optional keys", async () => {
  await using desktop = await startDesktop("openbox");
  await using shell = new Coprocess(desktop);
  // Only wmInstance tells these two apart, and the file has them in the other order.
  await using right = await launch(desktop, ["xterm", "-name", "right", "-T", "Same"]);
  await using left = await launch(desktop, ["xterm", "-name", "left", "-T", "Same"]);
  const tools = await shell.open("--name tools --type dialog");
  const big = await shell.open("--name big --size 320x240");
  assert.deepEqual((await shell.run(`layout restore ${here("layout_0_2_0.json")}`)).missing, []);

  assert.deepEqual(visibleFrame(tools.xid), { x: 100, y: 600, width: 302, height: 225 });
  assert.deepEqual([visibleFrame(left.xid).x, visibleFrame(right.xid).x], [40, 600]);
  assert.deepEqual([netState(left.xid), netState(right.xid)], [[], ["maximized_vert"]]);
  // With sizeUnknown, the saved size is not the one to go back to.
  assert.equal(visibleFrame(big.xid).width, 1280);
  await shell.run("unmaximize big");
  assert.equal(visibleFrame(big.xid).width, 322);
});

Deno.test("runs a startup file of 0.2.1", async () => {
  await using desktop = await startDesktop("openbox");
  writeConfigFile(desktop, "startup", Deno.readFileSync(here("startup_0_2_1")));
  writeConfigFile(desktop, "plugin.ts", Deno.readFileSync(here("plugin.ts")));
  const { code, stderr } = await gtkwin(desktop, ["start"]);
  assert.deepEqual([code, stderr], [0, ""]);
  await using shell = new Coprocess(desktop);
  assert.deepEqual((await shell.run("bindings")).map(({ line }) => line), [3, 4, 5, 6]);
  assert.deepEqual((await shell.run("plugin list")).map(({ name }) => name), ["compat"]);

  const { xid } = await shell.run("info status");
  assert.deepEqual([xprop(xid, "_NET_WM_NAME"), visibleFrame(xid).x, visibleFrame(xid).y], ["From #1", 40, 50]);
  await xdotool("key", "super+alt+F9");
  await until(() => xprop(xid, "_NET_WM_NAME") === `It's "$HOME" ~ été`);
  await using logo = await launch(desktop, "xlogo");
  await until(() => visibleFrame(logo.xid).x === 70 && visibleFrame(logo.xid).y === 80);
  await shell.run("reload");
});
