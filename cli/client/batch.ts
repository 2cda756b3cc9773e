import { invalid } from "../../api/model/errors.ts";
import { showPath } from "../../api/model/files.ts";
import type { Line, Reader } from "../lines.ts";
import { messageOf, statusOf, toWire } from "../protocol.ts";
import type { Invocation, Outcome, StepContext } from "../table/command.ts";
import { describe, explained } from "./failure.ts";
import { complain, print, printable, toJson } from "./output.ts";
import { textLines } from "./text_lines.ts";
import { splitWords, withoutProgramName } from "./words.ts";

/** The longest command, in bytes. */
const MAX_COMMAND_BYTES = 2 << 20;
/** The status that a shell reports for a program that SIGPIPE has ended. */
const EXIT_SIGPIPE = 128 + 13;

/** A command of a batch, or what is wrong with it, and the line that it starts on. */
export type Entry = { line: number; words: string[] } | { line: number; error: unknown };

/** Runs commands as they arrive, and answers each with exactly one line. The status is that of the first failure. */
export async function batch({ params, local }: Invocation, { interpreter }: StepContext): Promise<Outcome> {
  const path = params.file === "-" ? undefined : params.file as string | undefined;
  using file = path === undefined ? undefined : await openFile(path);
  let status = 0;
  for await (const entry of entriesOf(file ?? Deno.stdin)) {
    const { line } = entry;
    try {
      if ("error" in entry) throw entry.error;
      const call = await interpreter.parse(withoutProgramName(entry.words));
      checkAllowed(call);
      const outcome = await interpreter.runInBatch(call);
      answer(local.json ? toJson({ line, result: outcome.result }) : lineOf(call, outcome));
      status ||= outcome.status ?? 0;
    } catch (thrown) {
      const error = explained(thrown);
      const message = `line ${line}: ${describe(error)}`;
      complain(path === undefined ? message : `${showPath(path)}, ${message}`);
      if (local.json) answer(toJson({ line, error: { code: toWire(error).data.code, message: describe(error) } }));
      else answer(printable(`error: ${message}`));
      status ||= statusOf(error);
    }
    if (status && !params.keepGoing) break;
  }
  return { result: null, status, printed: true };
}

/** The commands in some text. Comments and empty lines are left out, and a last backslash joins a line to the next. */
export async function* entriesOf(reader: Reader): AsyncGenerator<Entry> {
  let linesRead = 0;
  let line = 1;
  let continued = "";
  for await (const lines of textLines(reader, MAX_COMMAND_BYTES)) {
    for (const next of lines) {
      linesRead++;
      try {
        const text = continued + decode(next, continued.length);
        const { words, open } = splitWords(text);
        if (open === "\\") {
          continued = text.slice(0, -1);
          continue;
        }
        if (open && open !== "word") throw invalid(`The quote ${open} is not closed. Write a line break as $'\\n'.`);
        if (words.length > 0) yield { line, words };
      } catch (error) {
        yield { line, error };
      }
      line = linesRead + 1;
      continued = "";
    }
  }
  if (continued) yield { line, error: invalid("The last line ends with a backslash, and no line follows.") };
}

// A batch that loses its reader has not run to its end, so it exits as a program that SIGPIPE ends.
function answer(line: string): void {
  print(line, EXIT_SIGPIPE);
}

function decode({ bytes, cut }: Line, earlierLength: number): string {
  if (cut || earlierLength + bytes.length > MAX_COMMAND_BYTES) {
    throw invalid(`The command is too long: the limit is ${MAX_COMMAND_BYTES} bytes.`);
  }
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    throw invalid("This is not UTF-8 or UTF-16 text. Save the file as UTF-8.");
  }
}

function checkAllowed({ name, command, local }: Invocation): void {
  const flag = ["stdin", "backend", "help", "null"].find((each) => local[each]);
  if (flag) throw invalid(`Cannot use --${flag} inside a batch.`);
  if (command.notInBatch || command.printsEvents) {
    throw invalid(`Cannot use ${name} inside a batch: its answer is not one line.`);
  }
}

function lineOf({ local }: Invocation, { result, text, status }: Outcome): string {
  if (local.json) return toJson(result);
  // A status without a thrown error is that of a window that was closed without an answer, or of a "no".
  return text ?? (status ? "closed" : "ok");
}

// A pipe will do as well as a file, since the client reads the commands and the host does not.
async function openFile(path: string): Promise<Deno.FsFile> {
  try {
    if ((await Deno.stat(path)).isDirectory) throw new Error("it is a directory");
    return await Deno.open(path);
  } catch (error) {
    if (error instanceof Deno.errors.NotCapable) throw error;
    throw invalid(`Cannot read commands from ${showPath(path)}: ${messageOf(error).replace(/ \(os error.*/s, "")}.`);
  }
}
