import { createAgent } from "../compositor/agent.js";
import { serveShell } from "./extension.js";
import { createHotkeys } from "./shell_hotkeys.js";
import { createPicker } from "./shell_picker.js";

/** The extension's name on the session bus, which is also that of its interface. */
export const BUS_NAME = "gtkwin.GnomeShell";

const UUID = "windows@gtkwin";
const KNOWN_RELEASES = { oldest: 43, newest: 51 };
/** From this release of GNOME on, an extension is an ES module. */
const FIRST_WITH_MODULES = 45;
const LIBRARIES = ["Clutter", "Gio", "GLib", "Meta", "Shell", "St"];
/** The functions that `serveShell` is given, by the names that it knows them by. */
const PARTS = { createAgent, createHotkeys, createPicker };

/**
 * The extension's id, its files for a major version of GNOME Shell, and the range of releases that it is made for.
 * `files` is `null` for a release before that range. This serves `gtkwin setup`, and is not part of the library's API.
 * @internal
 */
export function gnomeExtension(
  major: number,
): { uuid: string; files: Record<string, string> | null; known: { oldest: number; newest: number } } {
  return { uuid: UUID, files: major >= KNOWN_RELEASES.oldest ? filesFor(major) : null, known: KNOWN_RELEASES };
}

// GNOME Shell loads only an extension that lists the shell's release. So that ours survives an upgrade, it lists every
// known release that takes the same form of extension.js.
function releasesLike(major: number): string[] {
  const { oldest, newest } = KNOWN_RELEASES;
  const known = Array.from({ length: newest - oldest + 1 }, (_, index) => oldest + index);
  const alike = known.filter((release) => hasModules(release) === hasModules(major));
  return [...new Set([...alike, major])].map(String);
}

function hasModules(major: number): boolean {
  return major >= FIRST_WITH_MODULES;
}

function filesFor(major: number): Record<string, string> {
  return { "metadata.json": metadataFor(major), "extension.js": sourceFor(major) };
}

function metadataFor(major: number): string {
  // There must be no `version`. The shell sends each extension's id and version to extensions.gnome.org, and installs
  // whatever anyone has published there under that id as an update. The site offers none for an extension without one.
  const metadata = {
    uuid: UUID,
    name: "gtkwin",
    description: "Lets programs that run as you list, move and close windows, bind keys and have you pick a window.",
    "shell-version": releasesLike(major),
  };
  return `${JSON.stringify(metadata, null, 2)}\n`;
}

// Builds extension.js. A function in a template literal turns into its source text.
function sourceFor(major: number): string {
  const modules = hasModules(major);
  const imports = modules
    ? [
      ...LIBRARIES.map((name) => `import ${name} from "gi://${name}";`),
      'import * as Main from "resource:///org/gnome/shell/ui/main.js";',
    ]
    : [`const { ${LIBRARIES.join(", ")} } = imports.gi;`, "const Main = imports.ui.main;"];
  const parts = Object.entries(PARTS).map(([name, part]) => `${name}: ${part.name}`);
  const body = `${Object.values(PARTS).join("\n\n")}

${serveShell}

class Extension {
  enable() {
    const modules = { ${LIBRARIES.join(", ")}, Main };
    this.stop = ${serveShell.name}({ ${parts.join(", ")} }, "${BUS_NAME}", modules);
  }

  disable() {
    this.stop?.();
    this.stop = null;
  }
}`;
  const entry = modules ? "export default Extension;" : "function init() {\n  return new Extension();\n}";
  return `${imports.join("\n")}\n\n${body}\n\n${entry}\n`;
}
