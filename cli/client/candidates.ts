import { WINDOW_TYPES } from "../../api/model/window_type.ts";
import type { JsonObject } from "../protocol.ts";
import { type CommandName, commands, flagsOf, pluginName, typedCommands } from "../table/commands.ts";
import { commonFlags, type Param } from "../table/params.ts";
import { printable } from "./output.ts";
import { spellingsOf, splitCommand } from "./parse.ts";
import type { Session } from "./session.ts";
import { splitWords } from "./words.ts";

/** Words that could come next, each with a description, or the advice to offer file names. */
export type Candidates = [word: string, about: string][] | "files";

/** The ways to finish the last word of a command line. */
export async function candidates(session: Session, line: string): Promise<Candidates> {
  const { words, open } = splitWords(line);
  const partial = open ? words.pop() ?? "" : "";
  const found = await following(session, words.slice(1), partial);
  if (found === "files") return found;
  return [...new Map(found)].filter(([word]) => word.startsWith(partial) && word === printable(word))
    .map(([word, about]) => [word, printable(about)]);
}

async function following(session: Session, words: string[], partial: string): Promise<Candidates> {
  const { name, rest } = splitCommand(words[0] === "help" ? words.slice(1) : words);
  const command = typedCommands.includes(name as CommandName) ? commands[name as CommandName] : undefined;
  const spellings = spellingsOf({ ...command && await flagsOf(command), ...commonFlags });
  const takesValue = (word = ""): Param | undefined => {
    const spelling = spellings.get(word);
    return spelling?.param.kind.placeholder && !spelling.negated ? spelling.param : undefined;
  };

  const pending = takesValue(rest.at(-1));
  if (pending) return await valuesOf(session, pending, partial);
  const [, flag, value] = /^(--[^=]+)=(.*)$/s.exec(partial) ?? [];
  if (flag) {
    const found = spellings.has(flag) ? await valuesOf(session, spellings.get(flag)!.param, value) : [];
    return found === "files" ? found : found.map(([word, about]) => [`${flag}=${word}`, about]);
  }
  if (partial.startsWith("-")) return [...spellings].map(([word, { param }]) => [word, param.help]);
  if (!command) {
    const prefix = name && `${name} `;
    return typedCommands.filter((each) => each.startsWith(prefix))
      .map((each) => [each.slice(prefix.length).split(" ")[0], commands[each].summary]);
  }
  const given = rest.filter((word, index) => !word.startsWith("--") && !takesValue(rest[index - 1])).length;
  const args = Object.values(command.args ?? {});
  const param = args[given] ?? args.find(({ repeatable }) => repeatable);
  return param ? await valuesOf(session, param, partial) : [];
}

async function valuesOf(session: Session, { kind, window, path }: Param, partial: string): Promise<Candidates> {
  if (path || kind.placeholder?.endsWith("FILE")) return "files";
  if (kind === pluginName) {
    return (await ask(session, "plugin list", {})).map(({ name, description }) => [`${name}`, `${description}`]);
  }
  if (window) return await windows(session, partial);
  const before = kind.placeholder?.endsWith("…") ? partial.replace(/[^,]*$/, "") : "";
  return (kind.choices ?? kind.keywords ?? []).map((choice) => [before + choice, ""]);
}

async function windows(session: Session, partial: string): Promise<Candidates> {
  // Only a host can see other programs' windows, and one is not started until the user has shown that they are meant.
  const all = /^(0x|class:|title:|pid:)/.test(partial);
  const listed = await ask(session, "list", { all, fields: ["id", "name", "title", "wmClass", "pid"] });
  return [
    ...listed.flatMap(({ id, name, title, wmClass, pid }) =>
      [
        name ?? id,
        /^\d/.test(partial) && id,
        ...all ? [wmClass && `class:${wmClass}`, title && `title:${title}`, pid && `pid:${pid}`] : [],
      ]
        .filter(Boolean).map((word): [string, string] => [String(word), String(title)])
    ),
    ["active", "The window with the keyboard focus"],
    ...partial.startsWith("type:") ? WINDOW_TYPES.map((type): [string, string] => [`type:${type}`, ""]) : [],
  ];
}

function ask(session: Session, name: CommandName, params: JsonObject): Promise<JsonObject[]> {
  return (session.request(name, params) as Promise<JsonObject[]>).catch(() => []);
}
