// The startup file that every desktop must run alike, and the ways to give it to a private desktop.
import assert from "node:assert/strict";
import { dirname, join } from "node:path";
import { Child } from "./child.ts";
import type { Env } from "./environment.ts";
import type { Place } from "./tool.ts";

/** A file as users store it. It is a stored format: every later version must go on running this very text. */
export const SAMPLE = `bind Super+Alt+H tile active left 3x1:1 3x1:1-2
bind Super+Alt+T jump class:drop --here --hide --tile top -- xterm -class drop
rule class=mpv --where not:state:fullscreen --tile bottom-right
plugin load my_plugin.ts
`;

/** The source of a plugin, whose `init` has this body. */
export function pluginSource(name: string, init = "", version = "1"): string {
  return `export default { name: "${name}", version: "${version}", description: "", minVersion: "0.1.0",
    init(context) { ${init} }, cleanup() {} };`;
}

/** Writes a file in gtkwin's config folder, and gives its path. */
export function writeConfigFile({ env }: Place, name: string, content: string | Uint8Array): string {
  const path = join(env.XDG_CONFIG_HOME, "gtkwin", name);
  Deno.mkdirSync(dirname(path), { recursive: true });
  Deno.writeFileSync(path, typeof content === "string" ? new TextEncoder().encode(content) : content);
  return path;
}

/** Writes the sample, and the plugin that it loads. */
export function writeSample(place: Place): void {
  writeConfigFile(place, "startup", SAMPLE);
  writeConfigFile(place, "my_plugin.ts", pluginSource("mine"));
}

/** Has GLib launch an autostart entry, as a session manager does, with a `PATH` that has neither gtkwin nor Deno. */
export async function launchEntry(entry: string, env: Env, warnings = /^$/): Promise<void> {
  const code = `let DesktopAppInfo;
    try {
      DesktopAppInfo = imports.gi.GioUnix.DesktopAppInfo;
    } catch {
      DesktopAppInfo = imports.gi.Gio.DesktopAppInfo;
    }
    DesktopAppInfo.new_from_filename(ARGV[0]).launch([], null);`;
  await using launcher = new Child(["gjs", "-c", code, entry], { env: { ...env, PATH: "/usr/bin:/bin" }, cwd: "/" });
  // The entry's command has the launcher's output, so this waits for that command too.
  const { code: status, stderr } = await launcher.wait(60_000);
  assert.match(stderr, warnings);
  assert.equal(status, 0);
}
