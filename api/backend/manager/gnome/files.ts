import { createAgent } from "../compositor/agent.js";
import { AGENT_VERSION } from "../compositor/agent_protocol.ts";
import { serveShell } from "./extension.js";

/** The extension's name on the session bus, which is also that of its interface. */
export const BUS_NAME = "gtkwin.GnomeShell";

const UUID = "windows@gtkwin";
const [OLDEST, FIRST_WITH_MODULES, NEWEST] = [43, 45, 50];
const LIBRARIES = ["Clutter", "Gio", "GLib", "Meta", "St"];

/**
 * The id and the files of the extension for a major version of GNOME Shell, or `null` for one that it is not made for.
 * It is there for `gtkwin setup`, and no part of the library's interface.
 * @internal
 */
export function gnomeExtension(major: number): { uuid: string; files: Record<string, string> | null } {
  if (major < OLDEST || major > NEWEST) return { uuid: UUID, files: null };
  const modules = major >= FIRST_WITH_MODULES;
  const [first, last] = modules ? [FIRST_WITH_MODULES, NEWEST] : [OLDEST, FIRST_WITH_MODULES - 1];
  const metadata = {
    uuid: UUID,
    name: "gtkwin",
    description: "Lets programs that run as you list, move and close windows through gtkwin.",
    "shell-version": Array.from({ length: last - first + 1 }, (_, index) => String(first + index)),
    version: AGENT_VERSION,
  };
  const imports = modules
    ? [
      ...LIBRARIES.map((name) => `import ${name} from "gi://${name}";`),
      'import * as Main from "resource:///org/gnome/shell/ui/main.js";',
    ]
    : [`const { ${LIBRARIES.join(", ")} } = imports.gi;`, "const Main = imports.ui.main;"];
  const body = `${createAgent}

${serveShell}

class Extension {
  enable() {
    this.stop = ${serveShell.name}(${createAgent.name}, "${BUS_NAME}", { ${LIBRARIES.join(", ")}, Main });
  }

  disable() {
    this.stop?.();
    this.stop = null;
  }
}`;
  const entry = modules ? "export default Extension;" : "function init() {\n  return new Extension();\n}";
  const files = {
    "metadata.json": `${JSON.stringify(metadata, null, 2)}\n`,
    "extension.js": `${imports.join("\n")}\n\n${body}\n\n${entry}\n`,
  };
  return { uuid: UUID, files };
}
