import { invalid, quote } from "../../api/model/errors.ts";
import { commandLine } from "../../api/model/program.ts";
import { suggestion } from "../../api/model/suggest.ts";
import type { Invocation } from "../table/command.ts";
import { type CommandName, commands, typedCommands } from "../table/commands.ts";
import { commonFlags, kindFor, type Param } from "../table/params.ts";
import { flagsOf, type Spelling, spellingsOf } from "../table/spellings.ts";
import { type Caller, thisProcess } from "./caller.ts";
import { hostPath } from "./paths.ts";

export { spellingsOf };

/** Splits off the command, which common flags may come before. `name` may be a part of one, or nothing known. */
export function splitCommand(words: readonly string[]): { name: string; rest: string[] } {
  let start = 0;
  while (/^--(json|backend)(=|$)/.test(words[start] ?? "")) start += words[start] === "--backend" ? 2 : 1;
  const isGroup = typedCommands.some((name) => name.startsWith(`${words[start]} `));
  const length = isGroup && words[start + 1]?.startsWith("-") === false ? 2 : 1;
  return { name: words.slice(start, start + length).join(" "), rest: words.toSpliced(start, length) };
}

/** Throws `invalid`, with the nearest command, unless there is one of this name. */
export function checkCommand(name: string): CommandName {
  if (typedCommands.includes(name as CommandName)) return name as CommandName;
  const [first] = name.split(" ");
  const members = typedCommands.filter((known) => known.startsWith(`${first} `));
  if (members.length > 0 && name === first) throw invalid(`Choose one of: ${members.join(", ")}.`);
  const known = members.length > 0 ? members : typedCommands.map((each) => each.split(" ")[0]);
  const advice = suggestion(name, name.startsWith("-") ? ["--help", "--version"] : known);
  throw invalid(`There is no command ${quote(name)}.${advice || ` See "gtkwin --help".`}`);
}

/** Parses a command line. A word that starts with a dash and a digit, as `-20` and `-0-0` do, is a value. */
export async function parse(words: readonly string[], caller: Caller = thisProcess): Promise<Invocation> {
  const split = splitCommand(words);
  const name = checkCommand(split.name);
  const command = commands[name];
  const call: Invocation = { name, command, params: {}, local: {}, typed: {} };
  const spellings = spellingsOf({ ...await flagsOf(command), ...commonFlags });
  const values: string[] = [];
  const hints = new Map<string, string>();
  const restArgument = Object.values(command.args ?? {}).findIndex(({ takesRest }) => takesRest);
  const { rest } = split;
  while (rest.length > 0) {
    const word = rest.shift() as string;
    const hint = hintAfter(word, rest[0], spellings);
    if (hint) hints.set(rest[0], hint);
    if (word === "--") values.push(...rest.splice(0));
    else if (/^-[-a-z]/i.test(word)) takeFlag(call, word === "-h" ? "--help" : word, { rest, spellings, caller });
    else values.push(word);
    if (call.local.help) return call;
    if (restArgument >= 0 && values.length > restArgument) values.push(...rest.splice(0));
  }
  takeArguments(call, values, { hints, caller });
  return call;
}

/** How a command is typed, up to its flags. */
export function usage(name: CommandName): string {
  const args = Object.values(commands[name].args ?? {}).map((param) => {
    const word = `${param.kind === commandLine ? "-- " : ""}${argumentName(param)}${param.repeatable ? "..." : ""}`;
    return param.optional ? `[${word}]` : word;
  });
  return ["gtkwin", name, ...args].join(" ");
}

/** What stands for an argument in help and errors. */
export function argumentName({ kind }: Param): string {
  return kind.placeholder?.replace(",…", "") ?? "VALUE";
}

function takeFlag(
  call: Invocation,
  word: string,
  { rest, spellings, caller }: { rest: string[]; spellings: Map<string, Spelling>; caller: Caller },
): void {
  const [, flag, attached] = /^([^=]*)(?:=(.*))?$/s.exec(word) as (string | undefined)[] as [string, string, string?];
  const spelling = spellings.get(flag);
  if (!spelling) {
    const long = flag.replace(/^-+/, "--");
    const advice = suggestion(long, spellings.has(long) ? [long] : spellings.keys());
    const forProgram = "program" in (call.command.args ?? {}) ? " Write -- before the program." : "";
    throw invalid(
      `${call.name} has no flag ${quote(flag)}.${forProgram}${advice || ` See "gtkwin ${call.name} --help".`}`,
    );
  }
  const { name, param, negated } = spelling;
  const read = (text: string): unknown => readValue(param, text, (path) => hostPath(path, flag, caller));
  let value: unknown;
  if (negated) {
    if (attached !== undefined) throw invalid(`${flag} takes no value.`);
    value = param.kind.placeholder ? null : false;
  } else if (attached !== undefined) value = read(attached);
  else if (!param.kind.placeholder) value = true;
  else if (rest.length > 0 && !spellings.has(rest[0].split("=")[0])) value = read(rest.shift()!);
  // As in zenity, this one can stand alone.
  else if (name === "progress") value = 0;
  else throw invalid(`${flag} needs a value: ${flag} ${param.kind.placeholder}, or ${flag}=… if it looks like a flag.`);

  if (param.repeatable && !negated) value = [call.params[name] ?? [], value].flat();
  const checked = param.kind.check(value, flag);
  for (const [index, target] of (param.into ?? [name]).entries()) {
    (param.local && !param.into ? call.local : call.params)[target] = param.into
      ? (checked as unknown[])[index]
      : checked;
    call.typed[target] = flag;
  }
}

function takeArguments(
  call: Invocation,
  values: string[],
  { hints, caller }: { hints: Map<string, string>; caller: Caller },
): void {
  const hint = values.map((value) => hints.get(value)).find(Boolean);
  for (const [name, param] of Object.entries(call.command.args ?? {})) {
    const label = argumentName(param);
    if (values.length === 0 && param.optional) continue;
    if (values.length === 0) throw invalid(`${label} is missing. Usage: ${usage(call.name as CommandName)}`);
    const value = param.repeatable
      ? values.splice(0)
      : readValue(param, values.shift()!, (path) => hostPath(path, label, caller));
    call.params[name] = kindFor(param, call.params).check(value, label);
  }
  if (values.length === 0) return;
  const forText = call.command.windowOptions === true ? `To show it, write --text ${quote(values[0])}. ` : "";
  throw invalid(
    `There is no place for ${quote(values[0])}. ${hint ?? forText}Usage: ${usage(call.name as CommandName)}`,
  );
}

// What was meant, if the word after a bare flag looks like a value for it.
function hintAfter(flag: string, next: string | undefined, spellings: Map<string, Spelling>): string | undefined {
  const spelling = spellings.get(flag);
  if (!spelling || spelling.negated || spelling.param.kind.placeholder || next === undefined) return undefined;
  if (spelling.param.kind.choices?.includes(next)) return `Write ${flag}=${next}. `;
  if (/^(true|yes|on|1)$/i.test(next)) return `Write ${flag} alone. `;
  if (!/^(false|no|off|0)$/i.test(next)) return undefined;
  const negated = flag.replace("--", "--no-");
  return spellings.has(negated) ? `Write ${negated}. ` : `Leave ${flag} out. `;
}

function readValue({ kind, path }: Param, word: string, locate: (path: string) => string): unknown {
  return path ? kind.parse(locate(word)) : kind.parse(word, locate);
}
