import { GtkwinError, quote } from "../../api/model/errors.ts";
import { listOf, text } from "../../api/model/options/kinds.ts";
import { environment } from "../../api/model/program.ts";
import { joinWords } from "../client/words.ts";
import type { Command, Invocation, Owner } from "./command.ts";
import { file, toggle } from "./params.ts";

const key = { kind: text(255, "KEY"), help: "A key and its modifiers, as in Super+Alt+H" };
const env = { kind: environment, flag: false, help: "The whole environment of the programs that are started" } as const;
const startupFile = { ...file("The startup file"), flag: false } as const;

/** The error for a key that is not bound. */
export function noSuchBinding(key: unknown): GtkwinError {
  return new GtkwinError("not-found", `The key ${quote(key)} is not bound. "gtkwin bindings" lists those that are.`);
}

// The client cannot read a key's name without GTK. To choose between two hosts, it ignores only case and order.
function looseSpelling(key: unknown): string {
  return String(key).toLowerCase().split("+").sort().join("+");
}

/** The host that has bound the key. */
function hostOfBinding({ params }: Invocation): Owner {
  return {
    listMethod: "bindings",
    matches: (binding) => looseSpelling(binding.key) === looseSpelling(params.key),
    ifNoHost() {
      throw noSuchBinding(params.key);
    },
  };
}

/** The commands that bind global keys. */
export const keyCommands = {
  bind: {
    summary: "Run a gtkwin command at each press of a key, whichever window has the focus",
    description: "The command is checked now, and replaces the one that the key had. It runs in the host, and its " +
      "programs get this environment and directory. To keep a key for every login, put the line in the startup file.",
    args: {
      key,
      command: {
        kind: listOf(text(1 << 20, "COMMAND"), 16384),
        repeatable: true,
        takesRest: true,
        help: "A gtkwin command, with its arguments and flags",
      },
    },
    flags: { cwd: { ...file("The directory that the command's paths count from"), flag: false }, env },
    step: async () => (await import("../client/keys.ts")).bind,
    examples: [
      `gtkwin bind Super+Alt+H tile active left`,
      `gtkwin bind Super+Alt+T jump class:drop --here --hide --tile top -- xterm -class drop`,
    ],
  },
  unbind: {
    summary: "Let go of a key",
    description: "If the key's command is still waiting, as a question does, it is cancelled.",
    args: { key },
    host: hostOfBinding,
    examples: [`gtkwin unbind Super+Alt+H`],
  },
  bindings: {
    summary: "List the bound keys",
    description: "The table also has each key's line in the startup file, how often its command has run, and its " +
      "last error.",
    host: "running",
    print: (format) =>
      format.table({
        KEY: "key",
        COMMAND: ({ command }) => joinWords(command as string[]),
        LINE: "line",
        RUNS: "runs",
        "LAST ERROR": "lastError",
      }),
    examples: [`gtkwin bindings`],
  },
} as const satisfies Record<string, Command>;

/** The commands that read the startup file. */
export const startupCommands = {
  start: {
    summary: "Start the host to stay, and run the startup file",
    description: "The host is the background process that holds our windows, keys and rules. It now stays until quit " +
      "or the end of the display. The startup file, gtkwin/startup in your config folder, has one command a line, " +
      "and a host runs it once. A line that fails gets a warning, and the other lines still run.",
    flags: { file: startupFile, env },
    step: async () => (await import("../client/keys.ts")).start,
    examples: [`gtkwin start`],
  },
  reload: {
    summary: "Take the keys, rules and plugins from the startup file again, all or none",
    description: "If a line is bad, it is named and nothing changes. The file's other commands are checked and not " +
      "run. Keys, rules and plugins that did not come from the file stay.",
    flags: { check: toggle("Only say what is wrong with the file"), file: startupFile, env },
    step: async () => (await import("../client/keys.ts")).reload,
    examples: [`gtkwin reload`, `gtkwin reload --check`],
  },
} as const satisfies Record<string, Command>;
