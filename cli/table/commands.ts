import { integer, type Kind, listOf, matching, nullable, oneOf, text } from "../../api/model/options/kinds.ts";
import { askCommands } from "./ask_commands.ts";
import {
  all,
  type Command,
  fields,
  file,
  nullEnded,
  type Params,
  runId,
  selector,
  timeout,
  toggle,
  where,
  window,
} from "./params.ts";
import { contentCommands, placeCommands, programCommands, stateCommands } from "./window_commands.ts";

/** What a plugin can be called. The name is also that of its config file. */
export const pluginName: Kind<string> = matching(/^\w[\w.-]{0,63}$/, "up to 64 letters, digits, dots and dashes");

const plugin = { kind: pluginName, help: "Name of a loaded plugin" };
const some = { optional: true, repeatable: true } as const;

const lookCommands = {
  list: {
    summary: "List our windows, or every program's",
    args: { window: { ...window, optional: true, help: "List only the windows that this matches" } },
    flags: { all: toggle("Include other programs' windows"), where, fields, null: nullEnded },
    examples: [`gtkwin list --all`, `gtkwin list class:xterm --fields id,title`],
  },
  info: {
    summary: "Describe a window",
    args: { window },
    flags: { fields, null: nullEnded, where, all },
    examples: [`gtkwin info "$id" --json`, `read -r x y < <(gtkwin info active --fields x,y)`],
  },
  watch: {
    summary: "Print events as JSON lines, until the window closes",
    args: { window: { ...window, optional: true, help: "Window to watch (default all of ours, present and future)" } },
    flags: {
      all: toggle("Include other programs' windows; with WIN, every window that matches"),
      where,
      events: { kind: listOf(text(64, "EVENT"), 128), help: "Print only these events" },
      initial: toggle("Start with a line that describes the windows as they are"),
    },
    examples: [`gtkwin watch "$id" --events move,resize`, `gtkwin watch --all --events opened,closed`],
  },
  monitors: {
    summary: "List the monitors",
    flags: { fields, null: nullEnded },
    examples: [`gtkwin monitors --fields name,width`],
  },
  workspaces: { summary: "Print the number of workspaces and the current one", examples: [`gtkwin workspaces`] },
  pointer: { summary: "Print where the pointer is", examples: [`read -r x y < <(gtkwin pointer)`] },
  doctor: { summary: "Say what works on this desktop, and how to get the rest", examples: [`gtkwin doctor`] },
} as const satisfies Record<string, Command>;

const scriptCommands = {
  "batch": {
    summary: "Run one command a line over one connection, and answer each with one line",
    only: "command",
    args: { file: { kind: text(4095, "FILE"), optional: true, help: "File of commands (default standard input)" } },
    flags: { keepGoing: toggle("Carry on after a command fails") },
    examples: [`printf '%s\\n' 'open --name a' 'tile a left' | gtkwin batch`, `gtkwin batch desk.gtkwin --keep-going`],
  },
  "layout save": {
    summary: "Save where windows are",
    args: {
      file: file("File to write"),
      windows: { ...window, ...some, kind: listOf(selector, 1024), help: "Windows to save (default every one)" },
    },
    flags: { where, all },
    examples: [`gtkwin layout save desk.json`, `gtkwin layout save terminals.json class:xterm --all`],
  },
  "layout restore": {
    summary: "Put windows back where they were saved",
    args: { file: file("File to read") },
    flags: { timeout },
    examples: [`gtkwin layout restore desk.json`],
  },
  "plugin load": {
    summary: "Load a plugin into the host",
    args: { file: file("TypeScript or JavaScript module") },
    examples: [`gtkwin plugin load rules_plugin.ts`],
  },
  "plugin unload": { summary: "Unload a plugin", args: { plugin }, examples: [`gtkwin plugin unload rules`] },
  "plugin list": { summary: "List the loaded plugins", examples: [`gtkwin plugin list`] },
  "plugin configure": {
    summary: "Change a plugin's config, or have it read its file again",
    args: {
      plugin,
      settings: {
        ...some,
        kind: listOf(text(65536, "KEY=VALUE"), 256),
        help: "Settings to change. VALUE is JSON, or else text; null removes the key",
      },
    },
    examples: [`gtkwin plugin configure rules 'class:xterm={"tile":"left"}'`],
  },
  "completions": {
    summary: "Print the completion script for a shell",
    only: "command",
    args: { shell: { kind: oneOf(["bash", "zsh", "fish"], "SHELL"), help: "The shell" } },
    flags: { line: { kind: text(1 << 20), help: "Print the ways to go on from this line, as the scripts ask" } },
    examples: [`source <(gtkwin completions bash)`, `gtkwin completions fish | source`],
  },
  "setup": {
    summary: "Install what this desktop needs: on GNOME, an extension",
    only: "command",
    flags: { remove: toggle("Take it away again") },
    examples: [`gtkwin setup`, `gtkwin setup --remove`],
  },
  "start": { summary: "Start the host, to stay until quit or the end of the display", examples: [`gtkwin start`] },
  "quit": { summary: "Close our windows and end the host", examples: [`gtkwin quit`] },
} as const satisfies Record<string, Command>;

const forPrograms = { only: "protocol", examples: [] } as const;

const protocolCommands = {
  hello: { ...forPrograms, summary: "Give the host's version and process id" },
  retire: { ...forPrograms, summary: "End the host if nothing needs it, to make way for another version" },
  answer: { ...forPrograms, summary: "Wait for the button or the end of an attached window", args: { window } },
  detach: { ...forPrograms, summary: "Let an attached window outlive this connection", args: { window } },
  started: {
    ...forPrograms,
    summary: "Tell of a program that this client was asked to start",
    args: { runId, pid: { kind: nullable(integer(2, 2 ** 22)), help: "Its process id, or null if it did not start" } },
  },
  exited: {
    ...forPrograms,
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
  ...lookCommands,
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
  "Look": lookCommands,
  "Script": scriptCommands,
};

/** The names of the commands that can be typed. */
export const typedCommands = Object.values(commandGroups).flatMap(Object.keys) as readonly CommandName[];

/** A command's flags. Window options are loaded only for a command that takes them, which keeps the rest quick. */
export async function flagsOf({ flags, windowOptions }: Command): Promise<Params> {
  return { ...windowOptions && (await import("./window_flags.ts")).windowFlagsFor(windowOptions), ...flags };
}
