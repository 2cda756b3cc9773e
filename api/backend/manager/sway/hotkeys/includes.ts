import { BuilderEnums } from "../../../../../ffi/constants/builder.ts";
import { libc } from "../../../../../ffi/library.ts";
import { bind, cString } from "../../../../../ffi/mod.ts";
import { gtkBuilderTable } from "../../../../../ffi/tables/gtk_builder.ts";
import { takeString } from "../../../../runtime/c_values.ts";
import { variable } from "../../../../runtime/environment.ts";
import { namesIn, readOwnWords } from "../../../../runtime/own_files.ts";

// sway expands the argument of `include` as a shell would, with wordexp(3). This file does the same for variables, `~`,
// quotes and wildcards. It never runs a command, so the files that `$(…)` would name are mostly not found.

/** Gives the value of one of sway's environment variables. */
export type Environment = (name: string) => string | null;

/** `$NAME`, `${NAME}` or `${NAME:-default}`. */
const VARIABLE = /\$(\w+)|\$\{(\w+)(?::?-([^}]*))?\}/g;
const SHELL_WORD = /(?:"[^"]*"|'[^']*'|\\.|\S)+/g;
const COMMAND_SUBSTITUTION = /\$\((.*)\)/;

const gtkBuilder = bind(gtkBuilderTable);

/** The environment of a process. Linux hides that of a program with a file capability, and then ours stands in. */
export function environmentOf(pid: number): Environment {
  const entries = readOwnWords(`/proc/${pid}/environ`);
  if (entries.length === 0) return variable;
  return (name) => entries.find((entry) => entry.startsWith(`${name}=`))?.slice(name.length + 1) ?? null;
}

/** The real paths of the files that the argument of an `include` names, in the order that sway reads them. */
export function includedFiles(argument: string, includingFile: string, environment: Environment): string[] {
  const folder = includingFile.slice(0, includingFile.lastIndexOf("/"));
  const patterns = patternsIn(argument, environment).map((each) => each.startsWith("/") ? each : `${folder}/${each}`);
  return patterns.flatMap(pathsMatching).flatMap((path) => realPath(path) ?? []);
}

/** An absolute path without symbolic links, or `null` if there is no such file. Calls `realpath`. */
export function realPath(path: string): string | null {
  return takeString(libc.realpath(cString(path), null));
}

/** The text of a file, which need not be valid UTF-8. Empty for a pipe or a device, whose read may block. */
export function readRegularFile(path: string): string {
  return gtkBuilder.g_file_test(cString(path), BuilderEnums.G_FILE_TEST_IS_REGULAR) ? readOwnWords(path).join("") : "";
}

function patternsIn(argument: string, environment: Environment): string[] {
  // Fedora's configuration has a program choose among quoted patterns: $(layered-include "/etc/sway/config.d/*.conf").
  const command = COMMAND_SUBSTITUTION.exec(argument)?.[1];
  const words = command ? command.match(/"[^"]*"/g) : argument.match(SHELL_WORD);
  return (words ?? []).map((word) => {
    const withHome = word.replace(/^~(?=\/|$)/, "${HOME}");
    const unquoted = withHome.replace(/\\(.)|["']/g, "$1");
    return withVariables(unquoted, environment);
  });
}

function withVariables(text: string, environment: Environment): string {
  return text.replace(VARIABLE, (_, plainName?: string, bracedName = "", fallback = "") => {
    return environment(plainName ?? bracedName) || withVariables(fallback.replace(/^~/, "$HOME"), environment);
  });
}

// The paths that an absolute pattern with `*`, `?` or `[…]` matches. A path without wildcards need not exist.
function pathsMatching(pattern: string): string[] {
  let paths = [""];
  for (const part of pattern.split("/").filter(Boolean)) {
    paths = paths.flatMap((folder) => namesMatching(part, `${folder}/`).map((name) => `${folder}/${name}`));
  }
  return paths;
}

function namesMatching(part: string, folder: string): string[] {
  if (!/[*?[]/.test(part)) return [part];
  const source = part.replace(/\[[!^]?[^\]]+\]|./g, (token) => {
    if (token === "*") return ".*";
    if (token === "?") return ".";
    return token.length > 1 ? token.replace("[!", "[^") : token.replace(/[^\w]/, "\\$&");
  });
  try {
    const matcher = new RegExp(`^${source}$`);
    // A wildcard does not match the dot of a hidden file.
    return namesIn(folder).filter((name) => matcher.test(name) && (part[0] === "." || name[0] !== ".")).sort();
  } catch {
    // A range that runs backwards, such as [z-a], matches nothing.
    return [];
  }
}
