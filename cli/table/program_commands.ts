import { commandLine, environment } from "../../api/model/program.ts";
import type { Command } from "./command.ts";
import { file, plainSelector, runId, seconds, toggle, where, window } from "./params.ts";

const program = { kind: commandLine, repeatable: true, help: "Program and its arguments, after --" } as const;
/** The flags of each command that may start a program. Those with `flag: false` are only for the protocol. */
const start = {
  where,
  timeout: { kind: seconds, help: "How long the program's window may take to come (default 30)" },
  cwd: { ...file("The program's directory"), flag: false },
  env: { kind: environment, flag: false, help: "The program's whole environment" },
  runId: { ...runId, flag: false },
} as const;

/** The commands that start other programs. */
export const programCommands = {
  run: {
    summary: "Start a program, place its new window and print the id",
    description: "The program goes through no shell, and outlives the command. One that hands over to a running " +
      "instance needs --match.",
    windowOptions: "foreign",
    args: { program },
    flags: {
      match: { kind: plainSelector, help: "Take the first new window that matches, whichever process has it" },
      ...start,
    },
    startsProgram: true,
    print: (format) => format.field("id"),
    examples: [
      `id=$(gtkwin run --tile left -- xterm -e top)`,
      `gtkwin run --match class:firefox --workspace 1 -- firefox`,
    ],
  },
  jump: {
    summary: "Focus the match used last, or the next one, or else start the program",
    description: "This suits a hotkey: pressing it again goes through the matching windows. The window's id is " +
      "printed. The window options are for the program's new window, and --here repeats their placement when the " +
      "window changes monitor.",
    windowOptions: "foreign",
    args: { window, program: { ...program, optional: true } },
    flags: {
      here: toggle("Bring the window to this workspace and monitor"),
      hide: toggle("Minimize the window if it has the focus"),
      ...start,
    },
    startsProgram: ({ params }) => Boolean(params.program),
    print: (format) => format.field("id"),
    examples: [
      `gtkwin jump class:firefox -- firefox`,
      `gtkwin jump class:drop --here --hide --tile top -- xterm -class drop`,
    ],
  },
} as const satisfies Record<string, Command>;
