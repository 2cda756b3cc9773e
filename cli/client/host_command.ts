import { AS_HOST } from "../protocol.ts";
import { unseenModule } from "./unseen_module.ts";

/**
 * The host spends its time waiting for the display, so compilers and caches would only make it larger. `start_host` in
 * bin/gtkwin has the same flags.
 */
const LESS_MEMORY = ["--no-code-cache", "--v8-flags=--max-semi-space-size=1,--no-maglev,--no-opt"];
/** The flags of `deno run` that decide where a module comes from, and what it is checked against. */
const SOURCE_FLAG =
  /^(--(config|no-config|lock|no-lock|frozen|frozen-lockfile|cached-only|no-remote|vendor|import-map|cert)(=|$)|-c)/;
const TAKES_NEXT_WORD = ["--config", "-c", "--lock", "--import-map", "--cert"];

/** How to run the host: the arguments for this process's own executable, up to the backend's name. */
export interface HostCommand {
  args: string[];
  cwd?: string;
}

/** How to run the host from the very code that this command runs from. */
export async function hostCommand(
  entry: string = unseenModule("host/main"),
  compiled = Deno.build.standalone,
): Promise<HostCommand> {
  if (compiled) return { args: [AS_HOST], cwd: "/" };
  return await denoRun(entry, LESS_MEMORY);
}

/**
 * How to run a module of gtkwin's with Deno, from the same files or registry as this command. If the result has no
 * `cwd`, it must be run in the present directory.
 */
export async function denoRun(entry: string, extraFlags: readonly string[] = []): Promise<HostCommand> {
  const run = (flags: string[]): string[] => ["run", "--allow-all", "--quiet", ...flags, ...extraFlags, entry];
  // gtkwin's files import each other only by relative paths, so local ones need no configuration.
  if (entry.startsWith("file:")) return { args: run(["--no-config", "--no-lock"]), cwd: "/" };
  // In the command's directory, Deno finds the configuration, lock file and vendor folder that the command has.
  return { args: run(sourceFlags(await denoArguments())) };
}

/** Those of the arguments of `deno`, up to the module's name, that decide where modules come from. */
export function sourceFlags(words: readonly string[]): string[] {
  return words.filter((word, at) =>
    SOURCE_FLAG.test(word) || (TAKES_NEXT_WORD.includes(words[at - 1]) && !word.startsWith("-"))
  );
}

// Deno lets only a program with every permission read /proc, so cat reads the file.
async function denoArguments(): Promise<string[]> {
  const { stdout } = await new Deno.Command("/bin/cat", { args: [`/proc/${Deno.pid}/cmdline`] }).output();
  // Drop the executable and the empty word after the last NUL, and then the module with its own arguments.
  const words = new TextDecoder().decode(stdout).split("\0").slice(1, -1);
  return words.slice(0, -Deno.args.length - 1);
}
