import { version } from "../../api/model/version.ts";
import { commandGroups, type CommandName, commands, typedCommands } from "../table/commands.ts";
import { commonFlags, flagOf, type Param, type Params } from "../table/params.ts";
import { argumentName, checkCommand, usage } from "./parse.ts";

const LINE_WIDTH = 100;
const LABEL_WIDTH = 30;

/** The ways to name any program's window. */
export const SELECTORS = "0x1a00004, title:TEXT, class:TEXT, pid:N, type:TYPE, workspace:N or active";

/** What each exit status means. */
export const EXIT_MEANINGS: Readonly<Record<number, string>> = {
  0: "done",
  1: "closed without an answer",
  2: "invalid",
  3: "not found",
  4: "unsupported",
  5: "refused or timed out",
  6: "unavailable",
  70: "a bug in gtkwin",
};

/** The first lines to try. */
export const OVERVIEW_EXAMPLES: readonly string[] = [
  `id=$(gtkwin open --title Build --size 400x120 --text "Compiling")`,
  `gtkwin move "$id" 200 120`,
  `gtkwin tile class:xterm left`,
];

const statuses = Object.entries(EXIT_MEANINGS).map((pair) => pair.join(" "));
const OVERVIEW_END = `WIN is an id or a --name, or a selector for any program's window:
  ${SELECTORS}

Exit status: ${statuses.slice(0, 5).join(", ")},
  ${statuses.slice(5).join(", ")}

Examples:
  ${OVERVIEW_EXAMPLES.join("\n  ")}

"gtkwin COMMAND --help" has a command's flags and examples. "gtkwin --version" prints the version.`;

/** The help on a command, on a family of them such as `plugin`, or with "" on the whole program. */
export async function help(topic: string): Promise<string> {
  const summary = (name: string): [string, string] => [
    usage(name as CommandName).replace("gtkwin ", ""),
    commands[name as CommandName].summary,
  ];
  if (topic === "") {
    return [
      `gtkwin ${version} opens GTK 4 windows, and controls them and those of other programs.`,
      "Usage: gtkwin COMMAND [ARGUMENTS] [FLAGS]",
      ...Object.entries(commandGroups).map(([heading, group]) => section(heading, Object.keys(group).map(summary))),
      flagSection("Flags of every command", commonFlags),
      OVERVIEW_END,
    ].join("\n\n");
  }
  const family = typedCommands.filter((name) => name.startsWith(`${topic} `));
  if (family.length > 0) {
    return `Usage: gtkwin COMMAND\n\n${section("Commands", family.map(summary))}\n\n${examples(family)}`;
  }

  const name = checkCommand(topic);
  const { args = {}, flags, windowOptions } = commands[name];
  const { windowFlagGroups, windowFlagsFor } = await import("../table/window_flags.ts");
  return [
    `Usage: ${usage(name).replace(/( \[?-- .*)?$/, " [FLAGS]$1")}`,
    `${commands[name].summary}.`,
    section("Arguments", Object.values(args).map((param) => [argumentName(param), explanation(param)])),
    flagSection("Flags", { ...flags, ...commonFlags }),
    ...Object.entries(windowFlagGroups).map(([heading, group]) =>
      flagSection(heading, windowFlagsFor(windowOptions, group))
    ),
    examples([name]),
  ].filter(Boolean).join("\n\n");
}

/** A flag as help and the reference show it, with its value and whether it can be turned off. */
export function flagLabel(name: string, param: Param): string {
  const { placeholder, choices, nullable } = param.kind;
  const negatable = nullable || (!placeholder && "initial" in param);
  const value = placeholder ? ` ${param.repeatable ? argumentName(param) : placeholder}` : choices ? "[=WORD]" : "";
  return `--${negatable ? "[no-]" : ""}${flagOf(name, param)}${value}`;
}

/** What help and the reference say of a param. */
export function explanation({ help, kind, initial, repeatable }: Param): string {
  const choices = kind.choices ? `: ${kind.choices.join(", ")}` : "";
  return `${help}${choices}${initial === true ? " (on by default)" : ""}${repeatable ? " (repeatable)" : ""}`;
}

function examples(names: readonly CommandName[]): string {
  return ["Examples:", ...names.flatMap((name) => commands[name].examples)].join("\n  ");
}

/** The label and the explanation of each of some flags that can be typed. */
export function flagRows(flags: Params): [string, string][] {
  const shown = Object.entries(flags).filter(([, { flag }]) => flag !== false);
  return shown.map(([name, param]) => [flagLabel(name, param), explanation(param)]);
}

function flagSection(heading: string, flags: Params): string {
  return section(heading, flagRows(flags));
}

function section(heading: string, rows: readonly [string, string][]): string {
  const indent = `\n${" ".repeat(LABEL_WIDTH + 2)}`;
  const line = new RegExp(`\\S.{0,${LINE_WIDTH - LABEL_WIDTH - 3}}(?= |$)`, "g");
  const lines = rows.map(([label, text]) =>
    `  ${label.length < LABEL_WIDTH - 1 ? label.padEnd(LABEL_WIDTH) : label + indent}${text.match(line)?.join(indent)}`
  );
  return rows.length > 0 ? [`${heading}:`, ...lines].join("\n") : "";
}
