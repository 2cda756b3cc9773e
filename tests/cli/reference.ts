import { explanation, flagLabel } from "../../cli/client/help.ts";
import { argumentName, usage } from "../../cli/client/parse.ts";
import { commandGroups, type CommandName, commands } from "../../cli/table/commands.ts";
import { commonFlags, type Param, type Params } from "../../cli/table/params.ts";
import { windowFlagGroups } from "../../cli/table/window_flags.ts";

const code = (text: string): string => `\`${text}\``;

// Lists, since tables of these would be too wide to read as plain text.
function list(items: [label: string, ...sentences: string[]][]): string {
  return items.map(([label, ...rest]) => `- ${label}: ${rest.filter(Boolean).join(". ")}.`).join("\n");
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
        .map((param) => `${code(argumentName(param))} is one of ${param.kind.choices?.join(", ")}`);
      const labels = typed(flags).map(([key, param]) => {
        const meaning = JSON.stringify([flagLabel(key, param), explanation(param)]);
        meanings.set(meaning, [...meanings.get(meaning) ?? [], name]);
        return code(flagLabel(key, param).split(" ")[0]);
      });
      const all = [...labels, ...windowOptions ? ["[window options](#window-options)"] : []];
      return [
        code(usage(name as CommandName).replace("gtkwin ", "")),
        summary,
        ...choices,
        all.length > 0 ? `Takes ${all.join(", ")}` : "",
      ];
    });
    return `### ${heading}\n\n${list(rows)}`;
  });
  const sorted = [...meanings].sort(([a], [b]) => a < b ? -1 : 1);
  const flags = sorted.map(([meaning, names]) => {
    const [label, text] = JSON.parse(meaning);
    // Only a flag's most common meaning may go without the names of its commands.
    const sameFlag = sorted.filter(([other]) => JSON.parse(other)[0] === label);
    const isMostCommon = sameFlag.every(([, others]) => others === names || others.length < names.length);
    const rest = sameFlag.length > 1 ? "the others that take it" : "all that take it";
    return [`${code(label)} (${isMostCommon && names.length > 8 ? rest : names.join(", ")})`, text];
  });
  const common = typed(commonFlags).map(([key, param]) => [`${code(flagLabel(key, param))} (all)`, explanation(param)]);
  const options = Object.entries(windowFlagGroups).map(([heading, group]) => {
    const rows = typed(group).map(([key, param]) => [
      code(flagLabel(key, param)),
      explanation(param),
      param.foreign ? "For any window" : "",
      param.needs ? `Needs ${code(param.needs)}` : "",
      param.fixed ? "Fixed once shown" : "",
    ]);
    return `### ${heading} options\n\n${list(rows)}`;
  });
  return [
    "## Commands",
    ...groups,
    "## Flags",
    list([...common, ...flags]),
    "## Window options",
    "`open` and `set` take these. `gtkwin doctor` says whether this desktop has the feature that one needs. Those " +
    "for any window also work on other programs' windows, and so with `run` and `jump`, as do `--size` and `--position`.",
    ...options.map((text) => text.replace("### Window options", "### Basic options")),
  ].join("\n\n");
}

/** The end of docs/protocol.md: the params of every method. */
export function methodReference(): string {
  const rows = Object.entries(commands).filter(([, { only }]) => only !== "command").map(([name, command]) => {
    const args = Object.entries(command.args ?? {});
    const optional = [...args.filter(([, { optional }]) => optional), ...Object.entries(command.flags ?? {})];
    const params = [
      ...args.filter(([, { optional }]) => !optional).map(([key]) => `**${code(key)}**`),
      ...optional.filter(([, { local }]) => !local).map(([key]) => code(key)),
      ...command.windowOptions ? ["window options"] : [],
    ];
    return [code(name.replace(" ", ".")), params.join(", ") || "none"];
  });
  return `## Params\n\nThose in bold are required.\n\n${list(rows)}`;
}
