import { invalid } from "../../api/model/errors.ts";
import { EXIT_NO_ANSWER, MAX_MESSAGE_BYTES } from "../protocol.ts";
import { printable } from "./output.ts";
import type { Invocation } from "./parse.ts";
import { hostPath } from "./paths.ts";
import type { Outcome } from "./run.ts";
import type { Session } from "./session.ts";
import { withStartupId } from "./startup_id.ts";
import { textLines } from "./text_lines.ts";

const MAX_ITEM_BYTES = 16384;
const FOR_PATHS = ["ask file", "ask folder", "ask save"];

/** Asks a question, and gives its answer exactly. In a `batch`, standard input holds the commands and no items. */
export async function ask(session: Session, { name, params }: Invocation, inBatch: boolean): Promise<Outcome> {
  const lines = name === "ask choice" && !params.items && !inBatch ? await readItems() : undefined;
  const start = FOR_PATHS.includes(name) && { value: params.value ?? hostPath(".", "The directory", session.caller) };
  const given = await withStartupId(session, params);
  const result = await session.request(name, { ...given, ...start, ...lines && { items: lines.items } });
  const { answer } = result as { answer: string | string[] | boolean | null };
  if (typeof answer === "boolean" || answer === null) return { result, status: answer ? 0 : EXIT_NO_ANSWER };
  const values = [answer].flat();
  return {
    result,
    text: values.map(printable).join("\t"),
    exact: values.map((value) => lines?.originals.get(value) ?? value),
  };
}

// A line that is not UTF-8, as a file's name may be, is shown with escapes and comes back as it was.
async function readItems(): Promise<{ items: string[]; originals: Map<string, Uint8Array> }> {
  if (Deno.stdin.isTerminal()) throw invalid("Give the items as arguments, or as lines of standard input.");
  const [items, originals] = [[] as string[], new Map<string, Uint8Array>()];
  const decoder = new TextDecoder("utf-8", { fatal: true });
  let total = 0;
  for await (const lines of textLines(Deno.stdin, MAX_ITEM_BYTES)) {
    for (const { bytes, cut } of lines.filter(({ bytes }) => bytes.length > 0)) {
      total += bytes.length + 1;
      if (cut) throw invalid(`Item ${items.length + 1} is too long: the limit is ${MAX_ITEM_BYTES} bytes.`);
      if (total > MAX_MESSAGE_BYTES) {
        throw invalid(`There are too many items: the limit is ${MAX_MESSAGE_BYTES} bytes.`);
      }
      try {
        items.push(decoder.decode(bytes));
      } catch {
        const shown = Array.from(bytes, (byte) => byte < 0x80 ? String.fromCharCode(byte) : `\\x${byte.toString(16)}`)
          .join("");
        items.push(shown);
        originals.set(shown, bytes.slice());
      }
    }
  }
  return { items, originals };
}
