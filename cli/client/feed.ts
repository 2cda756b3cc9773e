import { GtkwinError } from "../../api/errors.ts";
import type { JsonObject } from "../protocol.ts";
import type { Connection } from "./connection.ts";
import { textLines } from "./text_lines.ts";

/** The most of one line that is shown, in bytes. */
const MAX_LINE_BYTES = 16384;
// deno-lint-ignore no-control-regex
const TERMINAL_CODES = /\x1b\[[0-?]*[ -/]*[@-~]|[\0-\x08\x0b-\x1f\x7f-\x9f]/g;

/** Options of {@linkcode feed}. */
export interface FeedOptions {
  /** Lines are percentages and `# messages`, not text to show. */
  progress: boolean;
  /** The text that the window starts with. */
  text: string;
  /** Stop reading at 100 percent. */
  stopWhenFull: boolean;
}

/**
 * Shows standard input in a window until either ends, and resolves with whether it was the window. Nothing more is read
 * until the host has taken what came before, so a flood slows its producer and fills no memory.
 */
export async function feed(host: Connection, window: number, options: FeedOptions): Promise<boolean> {
  const decoder = new TextDecoder();
  let separator = options.text === "" || options.text.endsWith("\n") ? "" : "\n";
  try {
    for await (const arrived of textLines(Deno.stdin, MAX_LINE_BYTES)) {
      const lines = arrived.map(({ bytes, cut }) =>
        decoder.decode(bytes).replace(TERMINAL_CODES, "") + (cut ? "…" : "")
      );
      if (options.progress) {
        const changes = progressChanges(lines);
        if (Object.keys(changes).length > 0) await host.call("set", { window, ...changes });
        if (options.stopWhenFull && lines.some((line) => percentOf(line) === 100)) break;
      } else {
        await host.call("append", { window, text: separator + lines.join("\n") });
        separator = "\n";
      }
    }
    return false;
  } catch (error) {
    if (error instanceof GtkwinError && ["not-found", "destroyed"].includes(error.code)) return true;
    throw error;
  }
}

// These are the lines that zenity's progress dialog knows, and like it we pass over any other.
function progressChanges(lines: readonly string[]): JsonObject {
  const changes: JsonObject = {};
  for (const line of lines) {
    const percent = percentOf(line);
    if (percent !== undefined) changes.progress = percent;
    else if (line.startsWith("#")) changes.text = line.slice(1).trim();
    else if (line.startsWith("pulsate:")) changes.progress = /false/i.test(line) ? 0 : "pulse";
  }
  return changes;
}

function percentOf(line: string): number | undefined {
  const digits = /^\s*(\d+(?:[.,]\d+)?)/.exec(line)?.[1];
  return digits === undefined ? undefined : Math.min(100, Number(digits.replace(",", ".")));
}
