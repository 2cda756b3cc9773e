import { type Binding, parseBinding, sameBinding } from "./binding.ts";
import { type Environment, includedFiles, readRegularFile, realPath } from "./includes.ts";

// sway cannot list its key bindings, so they are read from its configuration, by the rules of sway's config.c.

/** A file of sway's configuration. */
export interface ConfigFile {
  path: string;
  text: string;
}

/** A key binding of sway's default mode, and the file that makes it. */
export interface ConfiguredBinding extends Binding {
  path: string;
}

/** No more files than this are read. */
const MAX_FILES = 1000;
/** A run of quoted texts, escaped characters and characters other than spaces. */
const WORD = /(?:"(?:\\.|[^"\\])*"|'[^']*'|\\.|\S)+/g;

/**
 * The key bindings that a configuration gives to sway's default mode. `loaded` is the main file as sway reports it. The
 * files that it includes are read from the disk.
 */
export function readBindings(loaded: ConfigFile, environment: Environment): ConfiguredBinding[] {
  const read = (text: string): ConfiguredBinding[] => {
    const reader = new ConfigReader(environment);
    reader.read({ path: loaded.path, text });
    return reader.bindings;
  };
  // sway's copy lacks each opening brace that had a line to itself, so the file on the disk is the better source. If
  // that file has been edited since sway loaded it, the keys of both count.
  const onDisk = readRegularFile(loaded.path);
  const isEdited = withoutLoneBraces(onDisk) !== withoutLoneBraces(loaded.text);
  return isEdited ? [...read(loaded.text), ...read(onDisk)] : read(onDisk);
}

class ConfigReader {
  bindings: ConfiguredBinding[] = [];
  readonly #environment: Environment;
  /** The values of `set`, by names that include the `$`. */
  readonly #variables = new Map<string, string>();
  /** sway reads each file once, however often it is included. */
  readonly #readPaths = new Set<string>();

  constructor(environment: Environment) {
    this.#environment = environment;
  }

  read({ path, text }: ConfigFile): void {
    this.#readPaths.add(realPath(path) ?? path);
    for (const command of commandsIn(text)) this.#run(this.#wordsOf(command), path);
  }

  #run(words: string[], path: string): void {
    const [name = "", ...args] = words;
    switch (name.toLowerCase()) {
      case "set":
        if (args[0]?.startsWith("$")) this.#variables.set(args[0], args.slice(1).join(" "));
        break;
      case "mode":
        this.#runInMode(args.filter((arg) => arg !== "--pango_markup"), path);
        break;
      case "include":
        this.#include(unquote(args.join(" ")), path);
        break;
      case "bindsym":
      case "bindcode":
        this.#bind(parseBinding(words), path);
        break;
      case "unbindsym":
      case "unbindcode":
        this.#unbind(parseBinding(words));
        break;
    }
  }

  // Hotkeys are bound only in the default mode, so other modes' keys are free. Variables belong to no mode.
  #runInMode([mode = "", ...command]: string[], path: string): void {
    if (unquote(mode) === "default" || command[0] === "set") this.#run(command, path);
  }

  #include(pattern: string, from: string): void {
    for (const path of includedFiles(pattern, from, this.#environment)) {
      if (this.#readPaths.has(path) || this.#readPaths.size >= MAX_FILES) continue;
      this.read({ path, text: readRegularFile(path) });
    }
  }

  #bind(binding: Binding | null, path: string): void {
    if (binding) this.bindings.push({ ...binding, path });
  }

  #unbind(binding: Binding | null): void {
    if (binding) this.bindings = this.bindings.filter((each) => !sameBinding(each, binding));
  }

  // Replaces a command's variables, and splits it into words. Of $mod and $mod2, the longer that fits wins.
  #wordsOf(command: string): string[] {
    // The name that `set` defines stays as it is. sway reads $$ as a plain $.
    const escaped = command.replace(/^((?:mode\s.*?\s)?set\s+)(?=\$)/i, "$1$$");
    const replaced = escaped.replace(/\\\$|\$\$|\$[^\s$]*/g, (found) => {
      if (found === "$$") return "$";
      const names = [...this.#variables.keys()].filter((name) => found.startsWith(name));
      const [longest] = names.sort((a, b) => b.length - a.length);
      return longest ? this.#variables.get(longest) + found.slice(longest.length) : found;
    });
    return replaced.match(WORD) ?? [];
  }
}

// The commands of a file. A line inside blocks, such as `bindsym { … }`, gets the blocks' opening words in front.
function commandsIn(text: string): string[] {
  const lines = logicalLines(text);
  const blocks: string[] = [];
  const commands: string[] = [];
  lines.forEach((line, index) => {
    if (line.startsWith("#") || line === "{") return;
    if (/\s\{$/.test(line)) blocks.push(line.slice(0, -1));
    else if (/(^|\s)\}$/.test(line)) blocks.pop();
    else if (lines[index + 1] === "{") blocks.push(line);
    else commands.push([...blocks, line].join(" "));
  });
  return commands;
}

// The lines that are not empty, trimmed. A backslash at the end of a line joins the next to it, except in a comment.
function logicalLines(text: string): string[] {
  const lines: string[] = [];
  let start = "";
  for (const line of text.split("\n")) {
    const joined = start + line;
    const continues = joined.endsWith("\\") && !joined.startsWith("#");
    if (!continues) lines.push(joined.trim());
    start = continues ? joined.slice(0, -1) : "";
  }
  return [...lines, start.trim()].filter(Boolean);
}

function withoutLoneBraces(text: string): string {
  return logicalLines(text).filter((line) => line !== "{").join("\n");
}

function unquote(word: string): string {
  return word.replace(/^(["'])(.*)\1$/, "$2");
}
