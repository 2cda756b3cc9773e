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

/** Splits off the command's name, which `--json` and `--backend` may precede. The name may be partial or unknown. */
export function splitCommand(words: readonly string[]): { name: string; rest: string[] } {
  let start = 0;
  while (/^--(json|backend)(=|$)/.test(words[start] ?? "")) {
    start += words[start] === "--backend" ? 2 : 1;
  }
  // A family is the commands that share a first word, such as `plugin load` and `plugin list`.
  const isFamily = typedCommands.some((name) => name.startsWith(`${words[start]} `));
  const hasSecondWord = start + 1 < words.length && !words[start + 1].startsWith("-");
  const length = isFamily && hasSecondWord ? 2 : 1;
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
  // Advice for the error, by the word that it is about, in case that word turns out to be one too many.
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

/** What reading a flag takes: the words after it, the command's flags, and the caller for relative paths. */
interface FlagContext {
  rest: string[];
  spellings: Map<string, Spelling>;
  caller: Caller;
}

function takeFlag(call: Invocation, word: string, context: FlagContext): void {
  const equals = word.indexOf("=");
  const flag = equals < 0 ? word : word.slice(0, equals);
  const attached = equals < 0 ? undefined : word.slice(equals + 1);
  const spelling = context.spellings.get(flag);
  if (!spelling) throw unknownFlag(call, flag, context.spellings);
  const { name, param, negated } = spelling;
  let value = flagValue({ ...spelling, flag, attached }, context);
  if (param.repeatable && !negated) value = [call.params[name] ?? [], value].flat();
  const checked = param.kind.check(value, flag);
  if (!param.into) {
    const values = param.local ? call.local : call.params;
    values[name] = checked;
    call.typed[name] = flag;
    return;
  }
  // A shorthand, such as --size, has one value for each option that it stands for.
  for (const [index, option] of param.into.entries()) {
    call.params[option] = (checked as unknown[])[index];
    call.typed[option] = flag;
  }
}

function unknownFlag({ name, command }: Invocation, flag: string, spellings: Map<string, Spelling>): Error {
  const long = flag.replace(/^-+/, "--");
  const advice = suggestion(long, spellings.has(long) ? [long] : spellings.keys());
  const forProgram = command.startsProgram ? " Write -- before the program." : "";
  return invalid(`${name} has no flag ${quote(flag)}.${forProgram}${advice || ` See "gtkwin ${name} --help".`}`);
}

/** A flag's value, not yet checked. It is `attached` after an equals sign, or is the next word, or is implied. */
function flagValue(
  { name, param, negated, flag, attached }: Spelling & { flag: string; attached?: string },
  { rest, spellings, caller }: FlagContext,
): unknown {
  const read = (text: string): unknown => readValue(param, text, (path) => hostPath(path, flag, caller));
  const { placeholder } = param.kind;
  if (negated) {
    if (attached !== undefined) throw invalid(`${flag} takes no value.`);
    // `--no-FLAG` clears a value, or turns a switch off.
    return placeholder ? null : false;
  }
  if (attached !== undefined) return read(attached);
  if (!placeholder) return true;
  if (rest.length > 0 && !spellings.has(rest[0].split("=")[0])) return read(rest.shift()!);
  // As in zenity, --progress may go without a value.
  if (name === "progress") return 0;
  throw invalid(`${flag} needs a value: ${flag} ${placeholder}, or ${flag}=… if it looks like a flag.`);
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

// Advice for a line like `--sticky false`, where a flag that takes no value is followed by what looks like one.
function hintAfter(flag: string, next: string | undefined, spellings: Map<string, Spelling>): string | undefined {
  const spelling = spellings.get(flag);
  if (!spelling || spelling.negated || spelling.param.kind.placeholder || next === undefined) return undefined;
  if (spelling.param.kind.choices?.includes(next)) return `Write ${flag}=${next}. `;
  if (/^(true|yes|on|1)$/i.test(next)) return `Write ${flag} alone. `;
  if (!/^(false|no|off|0)$/i.test(next)) return undefined;
  const negated = flag.replace("--", "--no-");
  return spellings.has(negated) ? `Write ${negated}. ` : `Leave ${flag} out. `;
}

function readValue({ kind, path, takesXml }: Param, word: string, locate: (path: string) => string): unknown {
  if (takesXml && word === "-") return word;
  return path ? kind.parse(locate(word)) : kind.parse(word, locate);
}
