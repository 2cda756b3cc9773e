import { WINDOW_TYPES } from "../../api/model/window_type.ts";
import type { JsonObject } from "../protocol.ts";
import type { StepContext } from "../table/command.ts";
import { commonFlags, type Param, pluginName } from "../table/params.ts";
import { flagsOf, spellingsOf } from "../table/spellings.ts";
import { printable } from "./output.ts";
import { request } from "./request.ts";
import { splitWords } from "./words.ts";

/** Words that could come next, each with a description, or the advice to offer file names. */
export type Candidates = [word: string, about: string][] | "files";

/** The ways to finish the last word of a command line. */
export async function candidates(context: StepContext, line: string): Promise<Candidates> {
  const { words, open } = splitWords(line);
  const partial = open ? words.pop() ?? "" : "";
  const found = await following(context, words.slice(1), partial);
  if (found === "files") return found;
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

  const pending = takesValue(rest.at(-1));
  if (pending) return await valuesOf(context, pending, partial);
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
  const given = rest.filter((word, index) => !word.startsWith("--") && !takesValue(rest[index - 1])).length;
  const args = Object.values(command.args ?? {});
  const param = args[given] ?? args.find(({ repeatable }) => repeatable);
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
  const before = kind.placeholder?.endsWith("…") ? partial.replace(/[^,]*$/, "") : "";
  return (kind.choices ?? kind.keywords ?? []).map((choice) => [before + choice, ""]);
}

async function windows(context: StepContext, partial: string): Promise<Candidates> {
  // Only a host can see other programs' windows, and one is not started until the user has shown that they are meant.
  const all = /^(0x|class:|title:|pid:)/.test(partial);
  const listed = await listOrNothing(context, "list", { all, fields: ["id", "name", "title", "wmClass", "pid"] });
  const found: [string, string][] = [];
  for (const { id, name, title, wmClass, pid } of listed) {
    const words = [name ?? id];
    if (/^\d/.test(partial)) words.push(id);
    if (all && wmClass) words.push(`class:${wmClass}`);
    if (all && title) words.push(`title:${title}`);
    if (all && pid) words.push(`pid:${pid}`);
    for (const word of words.filter(Boolean)) found.push([String(word), String(title)]);
  }
  found.push(["active", "The window with the keyboard focus"]);
  if (partial.startsWith("type:")) {
    for (const type of WINDOW_TYPES) found.push([`type:${type}`, ""]);
  }
  return found;
}

// A completion has nowhere to show an error.
async function listOrNothing(context: StepContext, name: string, params: JsonObject): Promise<JsonObject[]> {
  const call = { name, command: context.interpreter.commands.get(name)!, params, local: {}, typed: {} };
  return await request(context.session, call).catch(() => []) as JsonObject[];
}
