import { invalid } from "../../api/model/errors.ts";
import { showPath } from "../../api/model/files.ts";
import type { Line, Reader } from "../lines.ts";
import { messageOf, statusOf, toWire } from "../protocol.ts";
import { describe, explained } from "./failure.ts";
import { complain, print, printable, toJson } from "./output.ts";
import { type Invocation, parse } from "./parse.ts";
import { type Outcome, run } from "./run.ts";
import type { Session } from "./session.ts";
import { textLines } from "./text_lines.ts";
import { splitWords } from "./words.ts";

/** The longest command, in bytes. */
const MAX_COMMAND_BYTES = 2 << 20;

/** A command of a batch, or what is wrong with it, and the line that it starts on. */
export type Entry = { line: number; words: string[] } | { line: number; error: unknown };

/** Runs commands as they arrive, and answers each with exactly one line. Resolves with the first failure's status. */
export async function batch(session: Session, { params, local }: Invocation): Promise<number> {
  const path = params.file === "-" ? undefined : params.file as string | undefined;
  using file = path === undefined ? undefined : await openFile(path);
  let status = 0;
  for await (const entry of entriesOf(file ?? Deno.stdin)) {
    const { line } = entry;
    try {
      if ("error" in entry) throw entry.error;
      const call = await parse(entry.words[0] === "gtkwin" ? entry.words.slice(1) : entry.words);
      const { result, text, status: own = 0 } = await runLine(session, call);
      const plain = call.local.json ? toJson(result) : text ?? (own ? "closed" : "ok");
      answer(local.json ? toJson({ line, result }) : plain);
      status ||= own;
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
  return status;
}

/** The commands in some text. Comments and empty lines are left out, and a last backslash joins a line to the next. */
export async function* entriesOf(reader: Reader): AsyncGenerator<Entry> {
  let [count, line, start] = [0, 1, ""];
  for await (const lines of textLines(reader, MAX_COMMAND_BYTES)) {
    for (const next of lines) {
      count++;
      try {
        const text = start + decode(next, start.length);
        const { words, open } = splitWords(text);
        if (open === "\\") {
          start = text.slice(0, -1);
          continue;
        }
        if (open && open !== "word") throw invalid(`The quote ${open} is not closed. Write a line break as $'\\n'.`);
        if (words.length > 0) yield { line, words };
      } catch (error) {
        yield { line, error };
      }
      [line, start] = [count + 1, ""];
    }
  }
  if (start) yield { line, error: invalid("The last line ends with a backslash, and no line follows.") };
}

// A batch that loses its reader has not run to its end, so it exits as a program that SIGPIPE ends.
function answer(line: string): void {
  print(line, 128 + 13);
}

function decode({ bytes, cut }: Line, before: number): string {
  if (cut || before + bytes.length > MAX_COMMAND_BYTES) {
    throw invalid(`The command is too long: the limit is ${MAX_COMMAND_BYTES} bytes.`);
  }
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    throw invalid("This is not UTF-8 or UTF-16 text. Save the file as UTF-8.");
  }
}

function runLine(session: Session, call: Invocation): Promise<Outcome> {
  const flag = ["stdin", "backend", "help", "null"].find((name) => call.local[name]);
  if (flag) throw invalid(`Cannot use --${flag} inside a batch.`);
  if (["batch", "watch", "completions", "setup"].includes(call.name)) {
    throw invalid(`Cannot use ${call.name} inside a batch: its answer is not one line.`);
  }
  return run(session, call, true);
}

// A pipe will do as well as a file, since it is read here and not by the host.
async function openFile(path: string): Promise<Deno.FsFile> {
  try {
    if ((await Deno.stat(path)).isDirectory) throw new Error("it is a directory");
    return await Deno.open(path);
  } catch (error) {
    if (error instanceof Deno.errors.NotCapable) throw error;
    throw invalid(`Cannot read commands from ${showPath(path)}: ${messageOf(error).replace(/ \(os error.*/s, "")}.`);
  }
}
