import assert from "node:assert/strict";
import { join } from "node:path";
import type { PluginInfo } from "../../cli/host/plugins/loaded.ts";
import { launch, ROOT, until, useDesktop, visibleFrame, windowExists, xprop } from "../support/mod.ts";
import { Coprocess, exists, hostFile, succeeds } from "./support.ts";

const desktop = await useDesktop("openbox");

const log = () => Deno.readTextFileSync(hostFile(desktop, "log"));
const configFile = (name: string) => join(desktop.env.XDG_CONFIG_HOME, "gtkwin", "plugins", `${name}.json`);

// Later members of an object replace earlier ones, so `members` can overrule any of these.
function write(name: string, members: string): string {
  const basics = `{ name: "${name}", version: "1", description: "A test", minVersion: "0.1", init() {}, cleanup() {} }`;
  Deno.writeTextFileSync(join(desktop.dir, `${name} #é.ts`), `export default { ...${basics}, ${members} };`);
  return `'${name} #é.ts'`;
}

Deno.test("the rules example places a program's window when it appears, and keeps its rules", async () => {
  await using shell = new Coprocess(desktop, { cwd: ROOT });
  assert.equal(await succeeds(desktop, ["plugin", "load", "examples/rules_plugin.ts"], { cwd: ROOT }), "rules");
  assert.match(await succeeds(desktop, ["plugin", "list"]), /\nrules +1\.0\.0 +0 +Places windows/);
  await shell.run(`plugin configure rules 'class:xclock={"tile":"right"}'`);
  await shell.fails("plugin configure rules nonsense={}", "invalid", /refused the config: Cannot read the selector/);
  const bad = {
    '{"tile":"lfet"}': /tile/,
    '{"tiel":"left"}': /tiel/,
    '{"text":"a"}': /another program/,
    "5": /object/,
  };
  for (const [rule, why] of Object.entries(bad)) {
    await shell.fails(`plugin configure rules 'class:x=${rule}'`, "invalid", why);
  }
  await shell.fails("plugin configure rules class:x={", "invalid", /starts like JSON/);
  assert.deepEqual(JSON.parse(Deno.readTextFileSync(configFile("rules"))), { "class:xclock": { tile: "right" } });

  await shell.run("quit");
  await shell.run("plugin load examples/rules_plugin.ts");
  await using clock = await launch(desktop, "xclock");
  await until(() => visibleFrame(clock.xid).x === 640 && visibleFrame(clock.xid).height === 1024);
  assert.deepEqual(await shell.run("plugin configure rules class:xclock=null"), {});
  await shell.run("plugin unload rules");
});

Deno.test("unloading disconnects all that a plugin connected, and loading again reads its edited file", async () => {
  await using shell = new Coprocess(desktop, { cwd: desktop.dir });
  const source = (tag: string) =>
    `async init(context) {
      const own = await context.open({ title: "Own" });
      context.on("renamed", ({ title }) => context.log("${tag} signal", title));
      const [window] = context.desktop.find("title:Start");
      window.on("title", ({ title }) => console.log("${tag} window", title));
      own.transientFor = window;
      (async () => { for await (const { title } of window.events("title")) context.log("${tag} iterator", title); })();
      window.once("closed").then(() => context.log("${tag} once"));
    },
    cleanup: (context) => context.log("${tag} cleanup")`;
  await shell.open("--name a --title Start");
  await shell.run(`plugin load ${write("echo", source("old"))}`);
  const own = await shell.run<{ xid: number }>("info title:Own");
  await shell.run("set a --title 'Start 1'");
  await shell.run("plugin unload echo");
  assert.equal(windowExists(own.xid), false);

  await shell.run(`plugin load ${write("echo", source("new"))}`);
  await shell.run("set a --title 'Start 2'");
  await shell.run("close a");
  await shell.run("quit");
  const heard = (tag: string, count: number) =>
    ["iterator", "signal", "window"].map((way) => `${tag} ${way} Start ${count}`);
  assert.deepEqual(
    log().match(/\b(old|new) .*/g)?.sort(),
    [...heard("old", 1), "old cleanup", ...heard("new", 2), "new once", "new cleanup"].sort(),
  );
  assert.doesNotMatch(log(), /Uncaught|threw/);
});

Deno.test("refuses a plugin that is loaded, too new, malformed or failing, and keeps nothing of it", async () => {
  await using shell = new Coprocess(desktop, { cwd: desktop.dir });
  await shell.run(`plugin load ${write("one", "")}`);
  const cases = [
    [`name: "one"`, "invalid", /one is already loaded/],
    [`minVersion: "0.10.0"`, "unsupported", /needs gtkwin 0\.10\.0, and this is 0\.\d\./],
    [`name: "../up"`, "invalid", /its name must be/],
    ["cleanup: undefined", "invalid", /its cleanup must be a function/],
    ["not ( TypeScript", "invalid", /could not be imported/],
    [`async init(context) { await context.open(); throw new Error("Oops"); }`, "invalid", /failed in init: Oops/],
  ] as const;
  for (const [members, code, message] of cases) {
    await shell.fails(`plugin load ${write("two", members)}`, code, message);
  }
  await shell.fails(`plugin load ${write("one", "")}`, "invalid", /already loaded/);
  await shell.fails("plugin load missing.ts", "invalid", /No such file/);
  await shell.fails("plugin unload oen", "not-found", /Did you mean one\?/);
  assert.deepEqual([(await shell.run<PluginInfo[]>("plugin list")).length, await shell.run("list")], [1, []]);
  await shell.run("plugin unload one");
});

Deno.test("a plugin that throws is reported and harms no window, and cannot fill the log", async () => {
  await using shell = new Coprocess(desktop, { cwd: desktop.dir });
  const members = `init(context) {
      for (let count = 0; count < 400; count++) console.log("x".repeat(3000));
      context.on("opened", () => { throw new Error("At once"); });
      context.on("opened", () => Promise.reject("Later"));
      context.on("opened", () => { setTimeout(() => { throw new Error("In a timer"); }); });
    },
    cleanup() { throw new Error("At the end"); }`;
  await shell.run(`plugin load ${write("faulty", members)}`);
  const { xid } = await shell.open("--title Safe");
  await until(async () => (await shell.run<PluginInfo[]>("plugin list"))[0].errors === 3);
  assert.match(await succeeds(desktop, ["plugin", "list"]), /faulty +1 +3 +A test +In a timer/);
  assert.match(log(), /The plugin faulty threw: Error: At once/);
  assert.ok(log().length <= 256 << 10);
  await shell.fails("plugin unload faulty", "invalid", /is unloaded, but failed in cleanup: At the end/);
  assert.deepEqual([await shell.run("plugin list"), xprop(xid, "_NET_WM_NAME")], [[], "Safe"]);
});

Deno.test("configure reads an edited file again, and leaves a damaged one alone", async () => {
  await using shell = new Coprocess(desktop, { cwd: desktop.dir });
  await shell.run(`plugin load ${write("tuned", `configure: (config) => console.log("got", JSON.stringify(config))`)}`);
  assert.deepEqual(await shell.run("plugin configure tuned"), {});
  assert.equal(exists(configFile("tuned")), false);
  assert.deepEqual(await shell.run("plugin configure tuned n=1 word=a=b"), { n: 1, word: "a=b" });
  Deno.writeTextFileSync(configFile("tuned"), `\ufeff{\r\n"n": 2}`);
  await shell.run("plugin configure tuned");
  assert.match(log(), /got \{"n":2\}/);
  Deno.writeTextFileSync(configFile("tuned"), "{");
  await shell.fails("plugin configure tuned n=3", "invalid", /tuned\.json is not valid JSON/);
  assert.equal(Deno.readTextFileSync(configFile("tuned")), "{");
  await shell.run("plugin unload tuned");
});
