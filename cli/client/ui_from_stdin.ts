import { invalid } from "../../api/model/errors.ts";
import { decodeText } from "../../api/model/files.ts";
import { MAX_TEXT_BYTES } from "../../api/model/options/content.ts";
import { chunksOf } from "../lines.ts";
import type { Invocation } from "../table/command.ts";
import type { Caller } from "./caller.ts";

/** A command line that has `--ui -`, with the XML of standard input in place of the dash. Throws `invalid`. */
export async function withUiFromStdin(call: Invocation, caller: Caller, inBatch: boolean): Promise<Invocation> {
  if (inBatch) throw invalid("Cannot use --ui - inside a batch. Give a file.");
  if (call.local.stdin) throw invalid("Cannot use --ui - and --stdin together: there is one standard input.");
  const input = caller.stdin?.();
  if (!input) throw invalid("--ui - reads XML from standard input. Give it a pipe or a file.");
  const chunks: Uint8Array<ArrayBuffer>[] = [];
  let length = 0;
  for await (const chunk of chunksOf(input)) {
    length += chunk.length;
    if (length > MAX_TEXT_BYTES) throw invalid(`The XML is too long: the limit is ${MAX_TEXT_BYTES} bytes.`);
    chunks.push(chunk as Uint8Array<ArrayBuffer>);
  }
  const ui = decodeText(await new Blob(chunks).bytes(), "standard input").trimStart();
  // The host would take any other text for the path of a file.
  if (!ui.startsWith("<")) throw invalid(`--ui - needs GtkBuilder XML on standard input, which starts with "<".`);
  return { ...call, params: { ...call.params, ui } };
}
