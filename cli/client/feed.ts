import { GtkwinError } from "../../api/model/errors.ts";
import { MAX_TEXT_BYTES } from "../../api/model/options/content.ts";
import type { JsonObject } from "../protocol.ts";
import type { Link } from "./connection.ts";
import { textLines } from "./text_lines.ts";

/** The most of one line that is shown, in bytes. */
const MAX_LINE_BYTES = 16384;
/**
 * The most characters that wait to be sent. Older ones are dropped in whole lines. What remains is still more than a
 * window keeps, so the window never shows a gap.
 */
const MAX_WAITING = 120_000;
/** The length of the ellipsis that ends a text which was cut. */
const CUT_MARK_BYTES = 3;
/** A terminal's escape sequences, as for colours, and every control character but tab and line feed. */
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
 * Shows standard input in a window until either ends, and resolves with whether the window ended first. What arrives
 * while the host is busy is merged into the next request, so a flood neither slows its producer nor fills memory.
 */
export async function feed(host: Link, window: number, options: FeedOptions): Promise<boolean> {
  const failed = Promise.withResolvers<never>();
  // The changes that the next request will carry. While there are any, that request is already queued on `sent`.
  let waiting: JsonObject | undefined;
  let sent: Promise<unknown> = Promise.resolve();
  const send = (): Promise<unknown> => {
    const params = { window, ...waiting };
    waiting = undefined;
    return host.call(options.progress ? "set" : "append", params);
  };

  const read = async (): Promise<void> => {
    let separator = separatorAfter(options.text);
    for await (const lines of shownLines()) {
      const changes = options.progress
        ? progressChanges(lines)
        : { text: tail(`${waiting?.text ?? ""}${separator}${lines.join("\n")}`) };
      separator = "\n";
      if (!waiting) sent = sent.then(send).catch(failed.reject);
      waiting = { ...waiting, ...changes };
      if (options.progress && options.stopWhenFull && lines.some((line) => percentOf(line) === 100)) break;
    }
    await sent;
  };

  try {
    await Promise.race([failed.promise, read()]);
    return false;
  } catch (error) {
    if (error instanceof GtkwinError && ["not-found", "destroyed"].includes(error.code)) return true;
    throw error;
  }
}

/**
 * All of standard input after a heading, if the input is a regular file that a window can hold. Any other input is left
 * unread, and the result is `undefined`.
 */
export async function readDocument(heading: string): Promise<string | undefined> {
  const info = await Deno.stat("/proc/self/fd/0").catch(() => undefined);
  if (!info?.isFile || info.size === 0 || info.size > MAX_TEXT_BYTES) return undefined;
  const lines = (await Array.fromAsync(shownLines())).flat();
  const text = heading + separatorAfter(heading) + lines.join("\n");
  // The heading, or a change of encoding, can take the text past the limit.
  const { read } = new TextEncoder().encodeInto(text, new Uint8Array(MAX_TEXT_BYTES - CUT_MARK_BYTES));
  return read < text.length ? `${text.slice(0, read)}…` : text;
}

function separatorAfter(text: string): string {
  return text === "" || text.endsWith("\n") ? "" : "\n";
}

async function* shownLines(): AsyncGenerator<string[]> {
  const decoder = new TextDecoder();
  for await (const lines of textLines(Deno.stdin, MAX_LINE_BYTES)) {
    yield lines.map(({ bytes, cut }) => decoder.decode(bytes).replace(TERMINAL_CODES, "") + (cut ? "…" : ""));
  }
}

/** The last whole lines of a text, up to about `MAX_WAITING` characters. */
function tail(text: string): string {
  return text.length > MAX_WAITING ? text.slice(text.indexOf("\n", text.length - MAX_WAITING)) : text;
}

// The lines that zenity's progress dialog knows. Like zenity, this ignores any other.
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
  const match = /^\s*(\d+(?:[.,]\d+)?)%?(?:\s|$)/.exec(line);
  if (!match) return undefined;
  const percent = Number(match[1].replace(",", "."));
  return percent <= 100 ? percent : undefined;
}
