import { invalid } from "../../api/model/errors.ts";
import { EXIT_NO_ANSWER, MAX_MESSAGE_BYTES } from "../protocol.ts";
import type { Invocation, Outcome, StepContext } from "../table/command.ts";
import { printable } from "./output.ts";
import { hostPath } from "./paths.ts";
import { request } from "./request.ts";
import { withStartupId } from "./startup_id.ts";
import { textLines } from "./text_lines.ts";

const MAX_ITEM_BYTES = 16384;

/** The result of a question's method. No answer is `null`. */
interface Answered {
  answer: string | number | string[] | boolean | null;
}

/** Asks a question, and gives its answer exactly. A yes or no is only an exit status. */
export async function ask(call: Invocation, { session }: StepContext): Promise<Outcome> {
  const params = await withStartupId(session, call.params);
  const result = await request(session, { ...call, params }) as Answered;
  const { answer } = result;
  if (typeof answer === "boolean" || answer === null) return { result, status: answer ? 0 : EXIT_NO_ANSWER };
  const values = [answer].flat().map(String);
  return { result, text: values.map(printable).join("\t"), exact: values };
}

/** Asks for a path. The chooser starts in the caller's directory, unless `--value` names another. */
export function askForPath(call: Invocation, context: StepContext): Promise<Outcome> {
  const value = call.params.value ?? hostPath(".", "The directory", context.session.caller);
  return ask({ ...call, params: { ...call.params, value } }, context);
}

/** Asks for a choice among the arguments, or else among the lines of standard input. */
export async function askForChoice(call: Invocation, context: StepContext): Promise<Outcome> {
  if (call.params.items || context.inBatch) return await ask(call, context);
  const { items, originals } = await readItems();
  const outcome = await ask({ ...call, params: { ...call.params, items } }, context);
  return { ...outcome, exact: outcome.exact?.map((item) => originals.get(item as string) ?? item) };
}

// A line that is not UTF-8, as a file's name may be, is shown with escapes. `originals` has its bytes, for the answer.
async function readItems(): Promise<{ items: string[]; originals: Map<string, Uint8Array> }> {
  if (Deno.stdin.isTerminal()) throw invalid("Give the items as arguments, or as lines of standard input.");
  const items: string[] = [];
  const originals = new Map<string, Uint8Array>();
  const decoder = new TextDecoder("utf-8", { fatal: true });
  let total = 0;
  for await (const lines of textLines(Deno.stdin, MAX_ITEM_BYTES)) {
    for (const { bytes, cut } of lines) {
      if (bytes.length === 0) continue;
      total += bytes.length + 1;
      if (cut) throw invalid(`Item ${items.length + 1} is too long: the limit is ${MAX_ITEM_BYTES} bytes.`);
      if (total > MAX_MESSAGE_BYTES) {
        throw invalid(`There are too many items: the limit is ${MAX_MESSAGE_BYTES} bytes.`);
      }
      try {
        items.push(decoder.decode(bytes));
      } catch {
        const shown = Array.from(bytes, asciiOrEscape).join("");
        items.push(shown);
        originals.set(shown, bytes.slice());
      }
    }
  }
  return { items, originals };
}

function asciiOrEscape(byte: number): string {
  return byte < 0x80 ? String.fromCharCode(byte) : `\\x${byte.toString(16)}`;
}
