import { join } from "node:path";
import { Coprocess, Wire } from "../cli/support.ts";
import { endStrays, gtkwin, spawnGtkwin, startDesktop } from "../support/mod.ts";
import { writeConfigFile } from "../support/startup_file.ts";

function keysOf(value: unknown, path: string): string[] {
  if (Array.isArray(value)) return value.flatMap((each) => keysOf(each, path));
  // The keys of `reasons` are those of the features that this desktop lacks.
  if (typeof value !== "object" || value === null || path.endsWith(".reasons")) return [];
  return Object.entries(value).flatMap(([key, each]) => [`key ${path}.${key}`, ...keysOf(each, `${path}.${key}`)]);
}

/** The keys of the JSON that the command prints, found by running it. */
export async function answerFacts(): Promise<string[]> {
  await using desktop = await startDesktop("openbox");
  using _ = endStrays(desktop);
  await using shell = new Coprocess(desktop);
  const [layout, plugin] = [join(desktop.dir, "layout.json"), join(import.meta.dirname!, "plugin.ts")];
  const lines = {
    "open": "open --name a --size 300x200",
    ...Object.fromEntries(["list", "monitors", "workspaces", "pointer", "doctor"].map((name) => [name, name])),
    "info": "info a",
    "wait": "wait a appear",
    "layout.save": `layout save ${layout}`,
    "layout.restore": `layout restore ${layout}`,
    "plugin.load": `plugin load ${plugin}`,
    "plugin.list": "plugin list",
    "plugin.unload": "plugin unload compat",
  };
  const facts = [];
  for (const [name, line] of Object.entries(lines)) facts.push(...keysOf(await shell.run(line), name));
  facts.push(...keysOf(await shell.ask("info nothing"), "batch"));
  facts.push(...keysOf(JSON.parse(Deno.readTextFileSync(layout)), "file"));

  facts.push(...await newerFacts(desktop, shell));
  facts.push(...await keyAndRuleFacts(desktop, shell));

  await using watcher = spawnGtkwin(desktop, ["watch", "a", "--initial"]);
  await watcher.readLine();
  for (const line of ["set a --title b", "move a 9 9", "maximize a", "hide a", "show a", "close a"]) {
    await shell.run(line);
  }
  for (const line of (await watcher.wait()).stdout.trim().split("\n")) {
    const event = JSON.parse(line);
    if (!["focus", "blur"].includes(event.event)) facts.push(...keysOf(event, `watch.${event.event}`));
  }
  await gtkwin(desktop, ["quit"]);
  return facts;
}

// The commands and methods that came with 0.2.0.
async function newerFacts(desktop, shell: Coprocess): Promise<string[]> {
  const form = join(desktop.dir, "form.ui");
  const button = `<object class="GtkButton" id="go"><property name="action-name">win.go</property></object>`;
  Deno.writeTextFileSync(form, `<interface>${button}</interface>`);
  await shell.run(`open --name form --hidden --ui ${form}`);
  const lines = { run: "run xlogo", jump: "jump class:xlogo", action: "action form win.go" };
  const facts = [];
  for (const [name, line] of Object.entries(lines)) facts.push(...keysOf(await shell.run(line), name));

  using wire = await Wire.connect(desktop);
  for (const method of ["hello", "retire"]) facts.push(...keysOf((await wire.call(method)).result, method));
  await wire.request("ask.text", { prompt: "Name?", title: "Question" });
  await shell.run("wait title:Question appear");
  await shell.run("close title:Question");
  facts.push(...keysOf((await wire.next()).result, "ask"));
  for (const line of ["close class:xlogo", "close form"]) await shell.run(line);
  return facts;
}

// The commands that came with 0.2.1.
async function keyAndRuleFacts(desktop, shell: Coprocess): Promise<string[]> {
  writeConfigFile(desktop, "startup", "bind Super+Alt+H list\nno-such-command\n");
  const facts = [];
  for (const line of ["start", "doctor", "bindings", "rule class:none --where type:normal --tile left", "rules"]) {
    facts.push(...keysOf(await shell.run(line), line.split(" ")[0]));
  }
  return facts;
}
