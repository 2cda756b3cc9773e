import { quote } from "../../api/model/errors.ts";
import { integer, type Kind, listOf, nullable, oneOf, text } from "../../api/model/options/kinds.ts";
import type { JsonObject } from "../protocol.ts";
import { askCommands, askItems } from "./ask_commands.ts";
import type { Command, Invocation, WarningTime } from "./command.ts";
import { coversAllMatches, matchesMany } from "./full_view.ts";
import { hostForList, hostOfPlugin } from "./hosts.ts";
import { keyCommands, startupCommands } from "./key_commands.ts";
import {
  all,
  fields,
  file,
  nullEnded,
  pluginName,
  runId,
  seconds,
  selector,
  timeout,
  toggle,
  where,
  window,
} from "./params.ts";
import { ruleCommands } from "./rule_commands.ts";
import { contentCommands } from "./content_commands.ts";
import { placeCommands } from "./place_commands.ts";
import { programCommands } from "./program_commands.ts";
import { stateCommands } from "./state_commands.ts";

export { flagsOf } from "./spellings.ts";

const plugin = { kind: pluginName, help: "Name of a loaded plugin" };
const anyNumber = { optional: true, repeatable: true } as const;

const LISTED_STATES = ["focused", "maximized", "minimized", "fullscreen", "alwaysOnTop", "keepBelow", "sticky"];
const size = ({ width, height }: JsonObject): string => `${width}x${height}`;
const position = ({ x, y }: JsonObject): string | null => x === null ? null : `${x},${y}`;
const states = (row: JsonObject): unknown => row.visible ? LISTED_STATES.filter((state) => row[state]) : "hidden";

const inspectCommands = {
  list: {
    summary: "List our windows, or every program's",
    description: "The table is for people. A script should use --fields or --json.",
    args: { window: { ...window, optional: true, help: "List only the windows that this matches" } },
    flags: { all: toggle("Include other programs' windows"), where, fields, null: nullEnded },
    host: hostForList,
    needsFullView: (call) => (coversAllMatches(call) || matchesMany(call.params.window)) && "after",
    print: (format) =>
      format.table({
        ID: "id",
        NAME: "name",
        CLASS: "wmClass",
        POSITION: position,
        SIZE: size,
        WORKSPACE: "workspace",
        STATE: states,
        TITLE: "title",
      }),
    examples: [`gtkwin list --all`, `gtkwin list class:xterm --fields id,title`],
  },
  info: {
    summary: "Describe a window",
    description: "--fields takes any key that is shown, and any option of the window, such as text.",
    args: { window },
    flags: { fields, null: nullEnded, where, all },
    print: (format) => format.details(),
    examples: [`gtkwin info "$id" --json`, `read -r x y < <(gtkwin info active --fields x,y)`],
  },
  watch: {
    summary: "Print events as JSON lines, until the window closes",
    description: "Each line is an object with the event's name and what it carries. To wait for one event, use wait.",
    args: { window: { ...window, optional: true, help: "Window to watch (default all of ours, present and future)" } },
    flags: {
      all: toggle("Include other programs' windows; with WIN, every window that matches"),
      where,
      events: { kind: listOf(text(64, "EVENT"), 128), help: "Print only these events" },
      initial: toggle("Start with a line that describes the windows as they are"),
    },
    needsFullView: (call) => coversAllMatches(call) && "before",
    printsEvents: true,
    examples: [`gtkwin watch "$id" --events move,resize`, `gtkwin watch --all --events opened,closed`],
  },
  monitors: {
    summary: "List the monitors",
    description: "Positions and sizes are in logical pixels. --monitor takes an index or a name from this list.",
    flags: { fields, null: nullEnded },
    print: (format) =>
      format.table({
        INDEX: "index",
        NAME: "name",
        POSITION: position,
        SIZE: size,
        "WORK AREA": "workArea",
        SCALE: "scale",
        PRIMARY: "primary",
      }),
    examples: [`gtkwin monitors --fields name,width`],
  },
  workspaces: {
    summary: "Print the number of workspaces and the current one",
    description: "A tab parts the two numbers. Workspaces are counted from 0.",
    print: (format) => Object.values(format.rows[0]).join("\t"),
    examples: [`gtkwin workspaces`],
  },
  pointer: {
    summary: "Print where the pointer is",
    description: "A tab parts X and Y, which are in logical pixels.",
    print: (format) => Object.values(format.rows[0]).join("\t"),
    examples: [`read -r x y < <(gtkwin pointer)`],
  },
  pick: {
    summary: "Wait for a click on any window, and print its id",
    description: "Escape, or a click beside every window, exits with 1.",
    flags: { timeout: { kind: seconds, help: "Give up after this long (default never)" } },
    print: (format) => format.field("id"),
    nullIsNoAnswer: true,
    examples: [`id=$(gtkwin pick)`, `gtkwin pick --timeout 10`],
  },
  doctor: {
    summary: "Say what works on this desktop, and how to get the rest",
    description: "The report also has the versions in use, the paths of the host's socket and log, and the lines of " +
      "the startup file that failed.",
    // The report includes the version of the caller's own Deno.
    needsOwnProcess: true,
    step: async () => (await import("../client/doctor.ts")).doctor,
    examples: [`gtkwin doctor`],
  },
} as const satisfies Record<string, Command>;

function warnForLayoutSave({ params: { windows } }: Invocation): WarningTime | false {
  const savesAll = !Array.isArray(windows) || windows.length === 0;
  return (savesAll || windows.some(matchesMany)) && "after";
}

const scriptCommands = {
  "batch": {
    summary: "Run one command a line over one connection, and answer each with one line",
    description: "Lines take a shell's quotes and comments, but nothing is expanded. The first failure ends the " +
      "batch, and gives its exit status.",
    only: "command",
    args: { file: { kind: text(4095, "FILE"), optional: true, help: "File of commands (default standard input)" } },
    flags: { keepGoing: toggle("Carry on after a command fails") },
    notInBatch: true,
    step: async () => (await import("../client/batch.ts")).batch,
    examples: [`printf '%s\\n' 'open --name a' 'tile a left' | gtkwin batch`, `gtkwin batch desk.gtkwin --keep-going`],
  },
  "layout save": {
    summary: "Save where windows are",
    description: "The file records each window's place, size and state, for layout restore.",
    args: {
      file: file("File to write"),
      windows: { ...window, ...anyNumber, kind: listOf(selector, 1024), help: "Windows to save (default every one)" },
    },
    flags: { where, all },
    needsFullView: warnForLayoutSave,
    examples: [`gtkwin layout save desk.json`, `gtkwin layout save terminals.json class:xterm --all`],
  },
  "layout restore": {
    summary: "Put windows back where they were saved",
    description: "No window is opened. A saved window that is not open gets a warning.",
    args: { file: file("File to read") },
    flags: { timeout },
    needsFullView: "after",
    warnings: ({ missing }) => (missing as string[]).map((label) => `No window matches the saved ${quote(label)}.`),
    examples: [`gtkwin layout restore desk.json`],
  },
  "plugin load": {
    summary: "Load a plugin into the host",
    description: "The plugin runs with every permission, and keeps the host running. Its name is printed.",
    args: { file: file("TypeScript or JavaScript module") },
    print: (format) => format.field("name"),
    examples: [`gtkwin plugin load rules_plugin.ts`],
  },
  "plugin unload": {
    summary: "Unload a plugin",
    description: "The name is the one that plugin list shows.",
    args: { plugin },
    host: hostOfPlugin,
    examples: [`gtkwin plugin unload rules`],
  },
  "plugin list": {
    summary: "List the loaded plugins",
    description: "The table also has each plugin's count of errors, and the last one.",
    host: "running",
    print: (format) =>
      format.table({
        NAME: "name",
        VERSION: "version",
        ERRORS: "errors",
        DESCRIPTION: "description",
        "LAST ERROR": "lastError",
      }),
    examples: [`gtkwin plugin list`],
  },
  "plugin configure": {
    summary: "Change a plugin's config, or have it read its file again",
    description: "The config that results is printed as JSON.",
    args: {
      plugin,
      settings: {
        ...anyNumber,
        kind: listOf(text(65536, "KEY=VALUE"), 256),
        help: "Settings to change. VALUE is JSON, or else text; null removes the key",
      },
    },
    host: hostOfPlugin,
    print: (format) => format.json(),
    examples: [`gtkwin plugin configure rules 'class:xterm={"tile":"left"}'`],
  },
  "completions": {
    summary: "Print the completion script for a shell",
    description: "Load the script in the shell's start-up file. It completes commands, flags and windows.",
    only: "command",
    args: { shell: { kind: oneOf(["bash", "zsh", "fish"], "SHELL"), help: "The shell" } },
    flags: { line: { kind: text(1 << 20), help: "Print the ways to go on from this line, as the scripts ask" } },
    notInBatch: true,
    step: async () => (await import("../client/completions.ts")).completions,
    examples: [`source <(gtkwin completions bash)`, `gtkwin completions fish | source`],
  },
  "setup": {
    summary: "Install what this desktop needs: on GNOME, an extension",
    description: "The extension lets gtkwin see and move native Wayland windows, from the next login on. " +
      "On a desktop that ignores XDG autostart, as sway does, --autostart prints the line to add to its configuration.",
    only: "command",
    flags: {
      autostart: toggle("Also have the desktop run gtkwin start at login"),
      remove: toggle("Take the extension away again, or with --autostart only the start at login"),
    },
    notInBatch: true,
    step: async () => (await import("../client/setup_step.ts")).loadAndRunSetup,
    examples: [`gtkwin setup`, `gtkwin setup --autostart`, `gtkwin setup --remove`],
  },
  ...startupCommands,
  "quit": {
    summary: "Close our windows, let go of every key, and end the host",
    description: "The next command that needs a host starts a new one.",
    // The command waits for the host's end.
    needsOwnProcess: true,
    step: async () => (await import("../client/quit.ts")).quit,
    examples: [`gtkwin quit`],
  },
} as const satisfies Record<string, Command>;

/** Marks a method that clients send over the socket, and that cannot be typed as a command. */
const protocolOnly = { only: "protocol", examples: [] } as const;

const protocolCommands = {
  hello: { ...protocolOnly, summary: "Give the host's version and process id" },
  retire: { ...protocolOnly, summary: "End the host if nothing needs it, to make way for another version" },
  answer: { ...protocolOnly, summary: "Wait for the button or the end of an attached window", args: { window } },
  detach: { ...protocolOnly, summary: "Let an attached window outlive this connection", args: { window } },
  "ask items": { ...protocolOnly, ...askItems },
  started: {
    ...protocolOnly,
    summary: "Tell of a program that this client was asked to start",
    args: { runId, pid: { kind: nullable(integer(2, 2 ** 22)), help: "Its process id, or null if it did not start" } },
  },
  exited: {
    ...protocolOnly,
    summary: "Tell that such a program has ended",
    args: { runId, code: { kind: integer(0, 255), help: "Its exit status" } },
    flags: { signal: { kind: nullable(text(32)), help: "The name of the signal that ended it" } },
  },
} as const satisfies Record<string, Command>;

const table = {
  ...contentCommands,
  ...placeCommands,
  ...stateCommands,
  ...askCommands,
  ...programCommands,
  ...keyCommands,
  ...ruleCommands,
  ...inspectCommands,
  ...scriptCommands,
  ...protocolCommands,
};
type Table = typeof table;

/** The name of a command. Its method has a dot where this has a space. */
export type CommandName = keyof Table;

/** The name of a command that the host carries out. */
export type HostCommandName = {
  [Name in keyof Table]: Table[Name] extends { only: "command" } ? never : Name;
}[CommandName];

type ValueOf<P> = P extends { kind: Kind<infer T> } ? T : never;
type Args<P> = { [Name in keyof P]: ValueOf<P[Name]> | (P[Name] extends { optional: true } ? undefined : never) };

/** The checked params of a command, window options apart. */
export type ParamsOf<Name extends CommandName> =
  & (Table[Name] extends { args: infer P } ? Args<P> : unknown)
  & (Table[Name] extends { flags: infer P } ? Partial<Args<P>> : unknown);

/** Every command and method. */
export const commands: Readonly<Record<CommandName, Command>> = table;

/** The commands that can be typed, under the headings that help and the reference give them. */
export const commandGroups: Readonly<Record<string, Readonly<Record<string, Command>>>> = {
  "Open and fill": contentCommands,
  "Ask": askCommands,
  "Place": placeCommands,
  "State": stateCommands,
  "Start programs": programCommands,
  "Keys": keyCommands,
  "Rules": ruleCommands,
  "Look": inspectCommands,
  "Script": scriptCommands,
};

/** The names of the commands that can be typed. */
export const typedCommands = Object.values(commandGroups).flatMap(Object.keys) as readonly CommandName[];
