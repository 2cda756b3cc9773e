import { version } from "../../api/model/version.ts";
import { EXIT_MEANINGS, explanation, flagRows, OVERVIEW_EXAMPLES, SELECTORS } from "../../cli/client/help.ts";
import { argumentName, usage } from "../../cli/client/parse.ts";
import { commandGroups, type CommandName, commands } from "../../cli/table/commands.ts";
import { commonFlags } from "../../cli/table/params.ts";
import { windowFlagGroups } from "../../cli/table/window_flags.ts";

type Row = readonly [label: string, text: string];

const ENVIRONMENT: Row[] = [
  ["DISPLAY, WAYLAND_DISPLAY, GDK_BACKEND", "Choose the display. X11 leads where both are named"],
  ["XDG_RUNTIME_DIR", "Holds the host's socket and log, under gtkwin/"],
  ["XDG_CONFIG_HOME", "Holds the startup file, gtkwin/startup, and the entry that setup --autostart writes"],
  ["GTKWIN_LINGER", "Seconds that an idle host stays (600). On a display that ssh forwards, it ends after a second"],
  ["DESKTOP_STARTUP_ID, XDG_ACTIVATION_TOKEN", "A launcher's id, which open and ask pass on to one new window"],
  ["GTKWIN_LIBRARY", "The path of libgtk-4, where it is not found by its name"],
];

/** gtkwin(1), in roff, from the command table. */
export function manPage(): string {
  return [
    `.TH GTKWIN 1 "" "gtkwin ${version}" "User Commands"`,
    ".nh",
    ".ad l",
    heading("Name"),
    "gtkwin \\- open GTK 4 windows, and control those of any program",
    heading("Synopsis"),
    ".B gtkwin",
    "COMMAND [ARGUMENTS] [FLAGS]",
    heading("Description"),
    text(
      "gtkwin opens windows, asks questions, and places windows on X11, GNOME, KDE and sway. A command returns once",
    ),
    text("it has taken effect. Windows live in a background host, which starts when it is needed."),
    ".PP",
    text(`WIN is an id or a --name, or a selector for any program's window: ${SELECTORS}.`),
    heading("Flags of every command"),
    ...list(flagRows(commonFlags)),
    ...Object.entries(commandGroups).flatMap(([title, group]) => [
      heading(`Commands: ${title}`),
      ...(Object.keys(group) as CommandName[]).flatMap(command),
    ]),
    heading("Window options"),
    ...Object.entries(windowFlagGroups).flatMap(([title, group]) => [`.SS ${text(title)}`, ...list(flagRows(group))]),
    heading("Exit status"),
    ...list(Object.entries(EXIT_MEANINGS)),
    heading("Environment"),
    ...list(ENVIRONMENT),
    heading("Examples"),
    ...verbatim(OVERVIEW_EXAMPLES),
    heading("See also"),
    text(`"gtkwin doctor" says what works on this desktop. The manual is in the package's docs folder.`),
    "",
  ].join("\n");
}

function command(name: CommandName): string[] {
  const { summary, description, args = {}, flags = {}, windowOptions, examples } = commands[name];
  return [
    `.SS ${text(usage(name))}`,
    text(`${summary}. ${description}${windowOptions ? " It takes window options." : ""}`),
    ...list([
      ...Object.values(args).map((param): Row => [argumentName(param), explanation(param)]),
      ...flagRows(flags),
    ]),
    ...verbatim(examples),
  ];
}

function heading(title: string): string {
  return `.SH ${title.toUpperCase()}`;
}

function list(rows: readonly Row[]): string[] {
  return rows.flatMap(([label, meaning]) => [".TP", `\\fB${text(label)}\\fR`, text(meaning)]);
}

function verbatim(lines: readonly string[]): string[] {
  return [".PP", ".RS 4", ".nf", ...lines.map(text), ".fi", ".RE"];
}

// Roff would make typographic marks of these, which a shell does not take when they are pasted.
const ESCAPES: Readonly<Record<string, string>> = {
  "\\": "\\e",
  "-": "\\-",
  "'": "\\(aq",
  '"': "\\(dq",
  "`": "\\(ga",
  "~": "\\(ti",
  "^": "\\(ha",
};

function text(plain: string): string {
  const unicode = (character: string): string =>
    `\\[u${character.codePointAt(0)!.toString(16).toUpperCase().padStart(4, "0")}]`;
  return plain.replace(/[\\\-'"`~^]|[^ -~]/gu, (each) => ESCAPES[each] ?? unicode(each)).replace(/^\./, "\\&.");
}
