import { version } from "../../api/model/version.ts";
import { commandGroups, type CommandName, commands, typedCommands } from "../table/commands.ts";
import { commonFlags, flagOf, isNegatable, type Param, type Params } from "../table/params.ts";
import { argumentName, checkCommand, usage } from "./parse.ts";

const LINE_WIDTH = 100;
const LABEL_WIDTH = 30;

/** The ways to name any program's window. */
export const SELECTORS =
  "0x1a00004, wl:ID, title:TEXT, title=TEXT, title~PATTERN, class:TEXT, class=TEXT, class~PATTERN,\n" +
  "  pid:N, type:TYPE, workspace:N, state:STATE, monitor:MONITOR, not:SELECTOR or active";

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

"gtkwin COMMAND --help" has a command's flags and examples, and "gtkwin help options" has the
window options. "gtkwin --version" prints the version.`;

/** What a command's help says of the window options that it takes. */
const OPTIONS_NOTES = {
  all: "It also takes the window options, such as --title, --text, --button, --size and --position.",
  question: "It also takes most window options, such as --title, --size and --position.",
  foreign: "It also takes the window options that work on any window, such as --size, --tile and --workspace.",
};

/** The help on a command, on a family of them such as `plugin`, on "options", or with "" on the whole program. */
export async function help(topic: string): Promise<string> {
  if (topic === "") return overview();
  if (topic === "options") return await optionsHelp();
  const family = typedCommands.filter((name) => name.startsWith(`${topic} `));
  if (family.length === 0) return commandHelp(checkCommand(topic));
  return paragraphs("Usage: gtkwin COMMAND", commandSection("Commands", family), examples(family));
}

function overview(): string {
  const groups = Object.entries(commandGroups);
  return paragraphs(
    `gtkwin ${version} opens GTK 4 windows, and controls them and those of other programs.`,
    "Usage: gtkwin COMMAND [ARGUMENTS] [FLAGS]",
    ...groups.map(([heading, group]) => commandSection(heading, Object.keys(group) as CommandName[])),
    flagSection("Flags of every command", commonFlags),
    OVERVIEW_END,
  );
}

function commandHelp(name: CommandName): string {
  const { summary, description, args = {}, flags, windowOptions } = commands[name];
  const optionsNote = windowOptions && OPTIONS_NOTES[windowOptions === true ? "all" : windowOptions];
  return paragraphs(
    // Flags go before the `--` that starts a program's words.
    `Usage: ${usage(name).replace(/( \[?-- .*)?$/, " [FLAGS]$1")}`,
    prose(`${summary}. ${description}`),
    section("Arguments", Object.values(args).map((param) => [argumentName(param), explanation(param)])),
    flagSection("Flags", { ...flags, ...commonFlags }),
    optionsNote ? `${optionsNote}\nSee "gtkwin help options".` : "",
    examples([name]),
  );
}

async function optionsHelp(): Promise<string> {
  const { windowFlagGroups, windowFlags, windowFlagsFor } = await import("../table/window_flags.ts");
  const forQuestions = windowFlagsFor("question");
  const notForQuestions = Object.keys(windowFlags).filter((name) => !(name in forQuestions));
  const flagList = (names: string[]): string => names.map((name) => `--${flagOf(name, windowFlags[name])}`).join(", ");
  return paragraphs(
    prose(`These flags are the options of a window. "gtkwin doctor" says which of them this desktop can carry out.`),
    ...Object.entries(windowFlagGroups).map(([heading, group]) => flagSection(heading, group)),
    prose(`A question takes all but ${flagList(notForQuestions)}.`),
    prose(`Another program's window takes only ${flagList(Object.keys(windowFlagsFor("foreign")))}.`),
  );
}

/** A flag as help and the reference show it, with its value and whether it can be turned off. */
export function flagLabel(name: string, param: Param): string {
  return `--${isNegatable(param) ? "[no-]" : ""}${flagOf(name, param)}${valueLabel(param)}`;
}

function valueLabel(param: Param): string {
  const { placeholder, choices } = param.kind;
  if (placeholder) return ` ${param.repeatable ? argumentName(param) : placeholder}`;
  // A flag with no placeholder is a switch, which takes a word only after an equals sign.
  return choices ? "[=WORD]" : "";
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

function commandSection(heading: string, names: readonly CommandName[]): string {
  return section(heading, names.map((name) => [usage(name).replace("gtkwin ", ""), commands[name].summary]));
}

/** Labels with their texts beside them, under a heading. A long label has a line to itself. */
function section(heading: string, rows: readonly [string, string][]): string {
  if (rows.length === 0) return "";
  const newLine = `\n${" ".repeat(LABEL_WIDTH + 2)}`;
  const lines = rows.map(([label, text]) => {
    const start = label.length < LABEL_WIDTH - 1 ? label.padEnd(LABEL_WIDTH) : label + newLine;
    return `  ${start}${wrap(text, LINE_WIDTH - LABEL_WIDTH - 2).join(newLine)}`;
  });
  return [`${heading}:`, ...lines].join("\n");
}

function paragraphs(...texts: string[]): string {
  return texts.filter(Boolean).join("\n\n");
}

function prose(text: string): string {
  return wrap(text, LINE_WIDTH).join("\n");
}

/** Breaks text at spaces into lines of at most `width` characters. */
function wrap(text: string, width: number): string[] {
  return text.match(new RegExp(`\\S.{0,${width - 1}}(?= |$)`, "g")) ?? [];
}
