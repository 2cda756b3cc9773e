// Reads the startup file into checked lines. Nothing here changes the host or the desktop.
import { invalid } from "../../../api/model/errors.ts";
import { readFile, showPath } from "../../../api/model/files.ts";
import { entriesOf } from "../../client/batch.ts";
import type { Reader } from "../../lines.ts";
import { checkParams } from "../checks.ts";
import type { RuleParams } from "../rules/rules.ts";
import { type Origin, storeCommand, type StoredCommand } from "../runner.ts";

const MAX_FILE_BYTES = 1 << 20;
const MAX_COMMANDS = 1000;

/** A line that makes something which lasts, and which `reload` replaces. */
export type Setting =
  | { kind: "key"; line: number; key: string; command: StoredCommand }
  | { kind: "rule"; line: number; params: RuleParams }
  | { kind: "plugin"; line: number; file: string };

/** Any other line. Only `start` runs it. */
export interface Action {
  kind: "action";
  line: number;
  command: StoredCommand;
}

/** A line that is bad, or has failed. */
export interface Failure {
  line: number;
  error: unknown;
}

/** The lines of a startup file, each kind in the file's order. */
export interface StartupLines {
  settings: Setting[];
  actions: Action[];
  failures: Failure[];
}

/** Reads and checks each line. Throws `invalid` if the file cannot be read, or is past a limit. */
export async function readStartupFile(file: string, env: Record<string, string>): Promise<StartupLines> {
  const entries = await Array.fromAsync(entriesOf(readerOf(readFile(file, "the startup file", MAX_FILE_BYTES))));
  if (entries.length > MAX_COMMANDS) {
    throw invalid(`${showPath(file)} has ${entries.length} commands; the limit is ${MAX_COMMANDS}.`);
  }
  const base = file.replace(/\/[^/]*$/, "") || "/";
  // Programs start at home, as they do from the desktop's own keys, wherever `reload` was typed.
  const origin = { base, cwd: env.HOME || base, env };
  const lines: StartupLines = { settings: [], actions: [], failures: [] };
  for (const entry of entries) {
    try {
      if ("error" in entry) throw entry.error;
      const checked = await checkLine(entry.line, entry.words, origin);
      if (checked.kind === "action") lines.actions.push(checked);
      else lines.settings.push(checked);
    } catch (error) {
      lines.failures.push({ line: entry.line, error });
    }
  }
  return lines;
}

async function checkLine(line: number, words: readonly string[], origin: Origin): Promise<Setting | Action> {
  const command = await storeCommand(words, origin);
  const { name, params } = command.call;
  switch (name) {
    case "bind": {
      const bound = await storeCommand(params.command as string[], origin);
      return { kind: "key", line, key: params.key as string, command: bound };
    }
    case "rule":
      // The command table's entry for `rule` has just these params, so the cast holds.
      return { kind: "rule", line, params: checkParams(name, params) as unknown as RuleParams };
    case "plugin load":
      return { kind: "plugin", line, file: params.file as string };
    case "start":
    case "reload":
      throw invalid(`Cannot use ${name} in the startup file: it would run the file again.`);
    default:
      return { kind: "action", line, command };
  }
}

function readerOf(bytes: Uint8Array): Reader {
  let rest = bytes;
  return {
    read(buffer) {
      const chunk = rest.subarray(0, buffer.length);
      buffer.set(chunk);
      rest = rest.subarray(chunk.length);
      return Promise.resolve(chunk.length > 0 ? chunk.length : null);
    },
  };
}
