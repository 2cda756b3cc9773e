import assert from "node:assert/strict";
import { join } from "node:path";
import { PERMISSIONS } from "../../cli/client/failure.ts";
import { flagRows, help } from "../../cli/client/help.ts";
import { parse } from "../../cli/client/parse.ts";
import { splitWords } from "../../cli/client/words.ts";
import { commands, typedCommands } from "../../cli/table/commands.ts";
import { windowFlags } from "../../cli/table/window_flags.ts";
import { Child, gtkwin, headlessEnv, netState, ROOT, startDesktop, until, visibleFrame } from "../support/mod.ts";
import { commandReference, methodReference } from "./reference.ts";
import { assertFailed, Coprocess, succeeds, withCommand } from "./support.ts";

const pathOf = (page: string) => join(ROOT, "docs", `${page}.md`);
const read = (page: string) => Deno.readTextFileSync(pathOf(page));
const block = (page: string, language: string) => new RegExp("```" + language + "\n([^]*?)```").exec(read(page))![1];

for (const [page, generate] of [["commands", commandReference], ["protocol", methodReference]] as const) {
  Deno.test(`docs/${page}.md ends with what the command table says`, () => {
    const [written, generated] = read(page).split(/(?<=--update -->\n)/);
    if (Deno.args.includes("--update")) {
      Deno.writeTextFileSync(pathOf(page), `${written}\n${generate()}\n`);
      assert.ok(new Deno.Command(Deno.execPath(), { args: ["fmt", pathOf(page)] }).outputSync().success);
      return;
    }
    const unformatted = (text: string) => text.replace(/\s+/g, " ").trim();
    assert.ok(unformatted(generated ?? "") === unformatted(generate()), "Run this test with -- --update.");
  });
}

Deno.test("every command line in the docs parses", async () => {
  const lines = [read("commands").split("<!--")[0], read("plugins")].join("\n")
    .matchAll(/(?:^|\$\(|\| `?)gtkwin ([a-z][^`|)&\n]* [^`|)&\n\\]*)/gm);
  const found = [...lines].map(([, line]) => line.replace(/\\$/, "").replaceAll("$id", "1"));
  assert.ok(found.length > 20);
  for (const line of found) await parse(splitWords(line).words);
  assert.ok(read("commands").includes(PERMISSIONS));
});

Deno.test("every command has help with examples, which needs no display", async () => {
  const overview = await help("");
  for (const name of typedCommands) {
    assert.match(await help(name), new RegExp(`^Usage: gtkwin ${name}[^]*\nExamples:\n[^]*gtkwin ${name}`));
    assert.ok(overview.includes(`\n  ${name}`), name);
  }
  const nowhere = { env: headlessEnv() };
  assert.equal(await succeeds(nowhere, ["--help"]), overview);
  assert.equal(await succeeds(nowhere, ["move", "1", "-h"]), await help("move"));
  assert.match(await succeeds(nowhere, ["help", "plugin"]), /plugin unload NAME/);
  assertFailed(await gtkwin(nowhere, []), 2, /Give a command[^]*Usage/);
  assertFailed(await gtkwin(nowhere, ["opne"]), 2, /Did you mean open\?/);
});

Deno.test("each command's help fits a screen, and leaves the window options to `help options`", async () => {
  for (const name of typedCommands) {
    const text = await help(name);
    const lines = text.split("\n");
    assert.ok(lines.length <= 32, `${name} has ${lines.length} lines`);
    assert.match(commands[name].description ?? "", /\.$/, name);
    assert.equal(text.includes("gtkwin help options"), Boolean(commands[name].windowOptions), name);
  }
  const options = await succeeds({ env: headlessEnv() }, ["help", "options"]);
  for (const [label] of flagRows(windowFlags)) assert.ok(options.includes(`\n  ${label}`), label);
  assert.match(await help(""), /wl:ID/);
});

Deno.test("the protocol's socat session goes as it is shown", async () => {
  await using desktop = await startDesktop();
  await using script = new Child(["sh", "-c", block("protocol", "sh")], { env: withCommand(desktop) });
  assert.equal((await script.wait()).stdout, block("protocol", "jsonl"));
  const { x, y } = visibleFrame(Number(await succeeds(desktop, ["info", "note", "--fields", "xid"])));
  assert.deepEqual([x, y], [200, 120]);
});

Deno.test("the plugin in the docs does what it says", async () => {
  await using desktop = await startDesktop();
  await using shell = new Coprocess(desktop, { cwd: desktop.dir });
  Deno.writeTextFileSync(join(desktop.dir, "on_top.ts"), block("plugins", "ts"));
  await shell.run("plugin load on_top.ts");
  const { xid } = await shell.open("--name a");
  await shell.run("set a --title 'Now urgent'");
  await until(() => netState(xid).includes("above"));
});
