import { libc } from "../../ffi/library.ts";
import { glib, GLibFlags, OpenFlags } from "../../ffi/mod.ts";

// Catching what GTK logs.

const STDERR = 2;
const PIPE_BYTES = 65536;
// As GLib prints one: `(name:12): Gtk-WARNING **: 10:00:00.000: message`, after an empty line.
const COMPLAINT = /\n?.*\b(?:WARNING|CRITICAL) \*\*: [\d:.]+: (.*)\n/g;

let diversion: { original: number; pipe: number; fatal: number } | undefined;

/**
 * Runs a task, and returns the first warning that GTK logged meanwhile instead of printing it. GTK has no other way to
 * refuse much of what a builder file or a property may say. A log writer can be set only once in a process and would
 * outlive the isolate, so this reads standard error instead, and passes on whatever else was written there.
 */
export function catchComplaint(task: () => unknown): string | undefined {
  const ends = new Int32Array(2);
  if (libc.pipe2(ends, OpenFlags.O_NONBLOCK | OpenFlags.O_CLOEXEC) !== 0) return void task();
  const outer = diversion;
  const original = libc.dup(STDERR);
  const fatal = glib.g_log_set_always_fatal(GLibFlags.G_LOG_LEVEL_ERROR);
  diversion = { original, pipe: ends[1], fatal };
  libc.dup2(ends[1], STDERR);
  let written = "";
  try {
    task();
  } finally {
    diversion = outer;
    libc.dup2(original, STDERR);
    glib.g_log_set_always_fatal(fatal);
    written = readAll(ends[0]);
    for (const descriptor of [original, ...ends]) libc.close(descriptor);
  }
  const rest = written.replace(COMPLAINT, "");
  const [first] = written.matchAll(COMPLAINT);
  // The rest of a complaint of several lines cannot be told from other output.
  if (rest && !first) Deno.stderr.writeSync(new TextEncoder().encode(rest));
  return first?.[1].replace(/\.$/, "");
}

/** Runs a task in which some versions of GTK complain of something harmless, and prints only other complaints. */
export function ignoreComplaint(harmless: RegExp, task: () => unknown): void {
  const complaint = catchComplaint(task);
  if (complaint && !harmless.test(complaint)) console.error(`Gtk-WARNING **: ${complaint}`);
}

/** Runs the program's own code, such as a listener, with standard error as it was before {@linkcode catchComplaint}. */
export function undiverted<T>(task: () => T): T {
  const current = diversion;
  if (!current) return task();
  diversion = undefined;
  libc.dup2(current.original, STDERR);
  const lenient = glib.g_log_set_always_fatal(current.fatal);
  try {
    return task();
  } finally {
    glib.g_log_set_always_fatal(lenient);
    libc.dup2(current.pipe, STDERR);
    diversion = current;
  }
}

let received: Uint8Array<ArrayBuffer> | undefined;

function readAll(descriptor: number): string {
  received ??= new Uint8Array(PIPE_BYTES);
  const length = Number(libc.read(descriptor, received, BigInt(PIPE_BYTES)));
  return length > 0 ? new TextDecoder().decode(received.subarray(0, length)) : "";
}
