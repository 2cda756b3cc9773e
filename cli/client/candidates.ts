import { looksLikeSelector, STATE_WORDS } from "../../api/model/selector.ts";
import { WINDOW_TYPES } from "../../api/model/window_type.ts";
import type { JsonObject } from "../protocol.ts";
import type { StepContext } from "../table/command.ts";
import { commonFlags, type Param, pluginName } from "../table/params.ts";
import { flagsOf, spellingsOf } from "../table/spellings.ts";
import { printable } from "./output.ts";
import { request } from "./request.ts";
import { splitWords } from "./words.ts";

type Candidate = [word: string, about: string];

/** Words that could come next, each with a description, or the advice to offer file names. */
export type Candidates = Candidate[] | "files";

/** The fixed words that can follow the start of a selector. */
const SELECTOR_VALUES = { "type:": WINDOW_TYPES, "state:": STATE_WORDS, "monitor:": ["current", "primary"] };

/** The ways to finish the last word of a command line. */
export async function candidates(context: StepContext, line: string): Promise<Candidates> {
  const { words, open } = splitWords(line);
  const partial = open ? words.pop() ?? "" : "";
  // The first word is the name of the program.
  const found = await following(context, words.slice(1), partial);
  if (found === "files") return found;
  // The map drops repeats. A word that would need escapes cannot be offered, since it would no longer match.
  return [...new Map(found)].filter(([word]) => word.startsWith(partial) && word === printable(word))
    .map(([word, about]) => [word, printable(about)]);
}

async function following(context: StepContext, words: string[], partial: string): Promise<Candidates> {
  const { commands, splitCommand } = context.interpreter;
  const { name, rest } = splitCommand(words[0] === "help" ? words.slice(1) : words);
  const command = commands.get(name);
  const ownFlags = command ? await flagsOf(command) : {};
  const spellings = spellingsOf({ ...ownFlags, ...commonFlags });
  const takesValue = (word = ""): Param | undefined => {
    const spelling = spellings.get(word);
    return spelling?.param.kind.placeholder && !spelling.negated ? spelling.param : undefined;
  };

  const awaitingValue = takesValue(rest.at(-1));
  if (awaitingValue) return await valuesOf(context, awaitingValue, partial);
  const [, flag, value] = /^(--[^=]+)=(.*)$/s.exec(partial) ?? [];
  if (flag) {
    const found = spellings.has(flag) ? await valuesOf(context, spellings.get(flag)!.param, value) : [];
    return found === "files" ? found : found.map(([word, about]) => [`${flag}=${word}`, about]);
  }
  if (partial.startsWith("-")) return [...spellings].map(([word, { param }]) => [word, param.help]);
  if (!command) {
    const prefix = name && `${name} `;
    const family = [...commands].filter(([each]) => each.startsWith(prefix));
    return family.map(([each, { summary }]) => [each.slice(prefix.length).split(" ")[0], summary]);
  }
  const argumentsGiven = rest.filter((word, index) => !word.startsWith("--") && !takesValue(rest[index - 1])).length;
  const args = Object.values(command.args ?? {});
  const param = args[argumentsGiven] ?? args.find(({ repeatable }) => repeatable);
  return param ? await valuesOf(context, param, partial) : [];
}

async function valuesOf(context: StepContext, { kind, window, path }: Param, partial: string): Promise<Candidates> {
  if (path || kind.placeholder?.endsWith("FILE")) return "files";
  if (kind === pluginName) {
    const plugins = await listOrNothing(context, "plugin list", {});
    return plugins.map(({ name, description }) => [`${name}`, `${description}`]);
  }
  if (window) return await windows(context, partial);
  // In a list with commas, only the last item is completed.
  const isList = kind.placeholder?.endsWith("…");
  const before = isList ? partial.replace(/[^,]*$/, "") : "";
  return (kind.choices ?? kind.keywords ?? []).map((choice) => [before + choice, ""]);
}

async function windows(context: StepContext, partial: string): Promise<Candidate[]> {
  if (partial.startsWith("not:")) {
    const [negations] = /^(not:)+/.exec(partial)!;
    const negated = await windows(context, partial.slice(negations.length));
    return negated.filter(([word]) => looksLikeSelector(word)).map(([word, about]) => [negations + word, about]);
  }
  // Listing other programs' windows starts a host, so they are offered only once the word starts like a selector.
  const all = /^(0x|(class|title)[:=]|pid:)/.test(partial);
  const sign = /^(class|title)=/.test(partial) ? "=" : ":";
  const listed = await listOrNothing(context, "list", { all, fields: ["id", "name", "title", "wmClass", "pid"] });
  const found: Candidate[] = [];
  for (const { id, name, title, wmClass, pid } of listed) {
    const words = [name ?? id];
    if (/^\d/.test(partial)) words.push(id);
    if (all && wmClass) words.push(`class${sign}${wmClass}`);
    if (all && title) words.push(`title${sign}${title}`);
    if (all && pid) words.push(`pid:${pid}`);
    for (const word of words.filter(Boolean)) found.push([String(word), String(title)]);
  }
  found.push(["active", "The window with the keyboard focus"]);
  for (const [start, values] of Object.entries(SELECTOR_VALUES)) {
    if (!partial.startsWith(start)) continue;
    for (const value of values) found.push([start + value, ""]);
  }
  return found;
}

// A completion has nowhere to show an error.
async function listOrNothing(context: StepContext, name: string, params: JsonObject): Promise<JsonObject[]> {
  const call = { name, command: context.interpreter.commands.get(name)!, params, local: {}, typed: {} };
  return await request(context.session, call).catch(() => []) as JsonObject[];
}
