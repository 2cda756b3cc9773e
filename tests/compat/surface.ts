// What programs can rely on, one fact a line. The released*.txt files have those of every release so far.
import { commands, flagsOf } from "../../cli/table/commands.ts";
import { spellingsOf } from "../../cli/client/parse.ts";
import { commonFlags } from "../../cli/table/params.ts";
import * as raw from "../../ffi/mod.ts";
import * as library from "../../mod.ts";

function membersOf(value: object): string[] {
  if (!value || [Object.prototype, Function.prototype].includes(value)) return [];
  const names = Reflect.ownKeys(value).map(String).filter((name) => !["constructor", "prototype"].includes(name));
  return [...names, ...membersOf(Object.getPrototypeOf(value))];
}

/** The library's values, and their members. */
export function libraryFacts(): string[] {
  return Object.entries(library).flatMap(([name, value]) => {
    const isClass = /^[A-Z]/.test(name);
    const own = isClass || typeof value === "object" ? membersOf(value) : [];
    const inherited = isClass && name !== "GtkwinError" ? membersOf(value.prototype) : [];
    return [
      `export ${name}`,
      ...name === "GtkwinError" ? [] : own.map((member) => `member ${name}.${member}`),
      ...inherited.map((member) => `member ${name}#${member}`),
    ];
  });
}

/** The raw layer's exports, with each symbol's signature and each constant's value. */
export function rawFacts(): string[] {
  const flatten = (path: string, value: unknown): string[] => {
    if (typeof value === "function") return [`raw ${path}`];
    if (typeof value !== "object") return [`raw ${path} = ${value}`];
    if ("parameters" in value) return [`raw ${path}(${value.parameters}): ${value.result}`];
    return [`raw ${path}`, ...Object.entries(value).flatMap(([key, each]) => flatten(`${path}.${key}`, each))];
  };
  // These five hold only the symbols that have been used. Their tables are exported too.
  const bound = ["gtk", "gdk", "glib", "cairo", "xlib"];
  return Object.entries(raw).flatMap(([name, value]) => bound.includes(name) ? [`raw ${name}`] : flatten(name, value));
}

/** The commands with their arguments and flags, and the protocol's methods with their params. */
export async function commandFacts(): Promise<string[]> {
  const facts = [];
  for (const [name, command] of Object.entries(commands)) {
    const [flags, args] = [await flagsOf(command), Object.keys(command.args ?? {})];
    if (command.only !== "protocol") {
      facts.push(`command ${name}`, ...args.map((arg, at) => `argument ${name} ${at + 1} ${arg}`));
      facts.push(...[...spellingsOf({ ...flags, ...commonFlags }).keys()].map((flag) => `flag ${name} ${flag}`));
    }
    if (command.only !== "command") {
      const params = [...args, ...Object.keys(flags).filter((flag) => !flags[flag].local)];
      const method = name.replace(" ", ".");
      facts.push(`method ${method}`, ...params.map((param) => `param ${method} ${param}`));
    }
  }
  return facts;
}
