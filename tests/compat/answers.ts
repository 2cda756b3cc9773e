import { join } from "node:path";
import { Coprocess } from "../cli/support.ts";
import { gtkwin, spawnGtkwin, startDesktop } from "../support/mod.ts";

function keysOf(value: unknown, path: string): string[] {
  if (Array.isArray(value)) return value.flatMap((each) => keysOf(each, path));
  // The keys of `reasons` are those of the features that this desktop lacks.
  if (typeof value !== "object" || value === null || path.endsWith(".reasons")) return [];
  return Object.entries(value).flatMap(([key, each]) => [`key ${path}.${key}`, ...keysOf(each, `${path}.${key}`)]);
}

/** The keys of the JSON that the command prints, found by running it. */
export async function answerFacts(): Promise<string[]> {
  await using desktop = await startDesktop("openbox");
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
