import { explanation, flagLabel } from "../../cli/client/help.ts";
import { argumentName, usage } from "../../cli/client/parse.ts";
import { commandGroups, type CommandName, commands } from "../../cli/table/commands.ts";
import { commonFlags, type Param, type Params } from "../../cli/table/params.ts";
import { windowFlagGroups } from "../../cli/table/window_flags.ts";

const code = (text: string): string => `\`${text}\``;

function table(head: string[], rows: string[][]): string {
  return [head, head.map(() => "-"), ...rows]
    .map((row) => `| ${row.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |`).join("\n");
}

function typed(flags: Params = {}): [string, Param][] {
  return Object.entries(flags).filter(([, { flag }]) => flag !== false);
}

/** The end of docs/commands.md: every command, flag and window option. */
export function commandReference(): string {
  const meanings = new Map<string, string[]>();
  const groups = Object.entries(commandGroups).map(([heading, group]) => {
    const rows = Object.entries(group).map(([name, { summary, args = {}, flags, windowOptions }]) => {
      const choices = Object.values(args).filter(({ kind }) => kind.choices)
        .map((param) => `. ${code(argumentName(param))}: ${param.kind.choices?.join(", ")}`);
      const labels = typed(flags).map(([key, param]) => {
        const meaning = JSON.stringify([flagLabel(key, param), explanation(param)]);
        meanings.set(meaning, [...meanings.get(meaning) ?? [], name]);
        return code(flagLabel(key, param).split(" ")[0]);
      });
      const all = [...labels, ...windowOptions ? ["[window options](#window-options)"] : []];
      return [code(usage(name as CommandName).replace("gtkwin ", "")), summary + choices.join(""), all.join(", ")];
    });
    return `### ${heading}\n\n${table(["Command", "What it does", "Flags"], rows)}`;
  });
  const flags = [...meanings].sort(([a], [b]) => a < b ? -1 : 1).map(([meaning, names]) => {
    const [label, text] = JSON.parse(meaning);
    return [code(label), names.length > 8 ? "the others that take it" : names.join(", "), text];
  });
  const common = typed(commonFlags).map(([key, param]) => [code(flagLabel(key, param)), "all", explanation(param)]);
  const options = Object.entries(windowFlagGroups).map(([heading, group]) => {
    const rows = typed(group).map(([key, param]) => [
      code(flagLabel(key, param)),
      explanation(param),
      [param.foreign && "any window", param.needs && `needs ${code(param.needs)}`, param.fixed && "fixed once shown"]
        .filter(Boolean).join(", "),
    ]);
    return `### ${heading} options\n\n${table(["Flag", "Meaning", "Notes"], rows)}`;
  });
  return [
    "## Commands",
    ...groups,
    "## Flags",
    table(["Flag", "Commands", "Meaning"], [...common, ...flags]),
    "## Window options",
    "`open` and `set` take these. `gtkwin doctor` says whether this desktop has the feature that one needs. Those " +
    "marked any window also work on other programs' windows, and so with `run` and `jump`, as do `--size` and `--position`.",
    ...options.map((text) => text.replace("### Window options", "### Basic options")),
  ].join("\n\n");
}

/** The end of docs/protocol.md: the params of every method. */
export function methodReference(): string {
  const rows = Object.entries(commands).filter(([, { only }]) => only !== "command").map(([name, command]) => {
    const args = Object.entries(command.args ?? {});
    const optional = [...args.filter(([, { optional }]) => optional), ...Object.entries(command.flags ?? {})];
    return [
      code(name.replace(" ", ".")),
      args.filter(([, { optional }]) => !optional).map(([key]) => code(key)).join(", "),
      [
        ...optional.filter(([, { local }]) => !local).map(([key]) => code(key)),
        ...command.windowOptions ? ["window options"] : [],
      ].join(", "),
    ];
  });
  return `## Params\n\n${table(["Method", "Required", "Optional"], rows)}`;
}
