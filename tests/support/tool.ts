import { Child } from "./child.ts";
import type { Env } from "./environment.ts";

/** Where to ask or run something: a desktop, or anything else with a complete environment. */
export interface Place {
  readonly env: Env;
}

type NamedPlace = Place & { readonly name: string };

/** The desktops that are running, oldest first. */
export const runningDesktops: NamedPlace[] = [];

/** The desktop started last among those still running. */
export function currentDesktop(): NamedPlace {
  const desktop = runningDesktops.at(-1);
  if (!desktop) throw new Error("No desktop is running: call useDesktop() or startDesktop() first.");
  return desktop;
}

/**
 * Runs a program that only reads from the X server. It blocks, so that the library's main loop cannot catch up
 * between a request resolving and the check that it had taken effect.
 */
export function query([program, ...args]: string[], { env }: Place): string {
  const { success, stdout, stderr } = new Deno.Command(program, { args, env, clearEnv: true }).outputSync();
  const decoder = new TextDecoder();
  if (!success) throw new Error(`${program} ${args.join(" ")} failed: ${decoder.decode(stderr).trim()}`);
  return decoder.decode(stdout);
}

/** Runs a program that changes something. It does not block, since the window concerned may have to answer. */
export async function act(command: string[], { env }: Place): Promise<string> {
  await using child = new Child(command, { env });
  const { code, stdout } = await child.wait(20_000);
  if (code !== 0) throw new Error(`Exit status ${code} from ${child.describe()}`);
  return stdout.trimEnd();
}

type Word = string | number | bigint;
type Tool = (...args: [Place, ...Word[]] | Word[]) => Promise<string>;

function tool(program: string): Tool {
  return (...args) => {
    const place = typeof args[0] === "object" ? args[0] : currentDesktop();
    return act([program, ...args.filter((arg) => typeof arg !== "object").map(String)], place);
  };
}

/** Runs xdotool and returns its output. A desktop may come before the arguments. */
export const xdotool: Tool = tool("xdotool");

/** Runs wmctrl and returns its output. A desktop may come before the arguments. */
export const wmctrl: Tool = tool("wmctrl");
