import { libc } from "../../ffi/library.ts";
import { glib, GLibFlags, OpenFlags } from "../../ffi/mod.ts";

// Catches complaints: the warnings and critical messages that GTK logs to standard error.

const STDERR = 2;
const PIPE_BYTES = 65536;
// GLib prints a complaint as `(name:12): Gtk-WARNING **: 10:00:00.000: message`, after an empty line.
const COMPLAINT = /\n?.*\b(?:WARNING|CRITICAL) \*\*: [\d:.]+: (.*)\n/g;

/** Standard error, while it is redirected into a pipe. */
interface Diversion {
  /** A copy of the descriptor that standard error had before. */
  originalStderr: number;
  /** The pipe's write end. */
  pipe: number;
  /** The log levels that ended the process before, as with `G_DEBUG=fatal-warnings`. */
  originalFatalLevels: number;
}

let diversion: Diversion | undefined;

/**
 * Runs a task, and returns the first warning that GTK logged meanwhile instead of printing it. For many mistakes in a
 * builder file or a property, a warning is the only sign that GTK gives. A GLib log writer can be set only once in a
 * process and would outlive the isolate, so this reads standard error instead, and passes on any other output.
 */
export function catchComplaint(task: () => unknown): string | undefined {
  const pipeEnds = new Int32Array(2);
  if (libc.pipe2(pipeEnds, OpenFlags.O_NONBLOCK | OpenFlags.O_CLOEXEC) !== 0) {
    task();
    return undefined;
  }
  const [readEnd, writeEnd] = pipeEnds;
  const outer = diversion;
  const originalStderr = libc.dup(STDERR);
  const originalFatalLevels = glib.g_log_set_always_fatal(GLibFlags.G_LOG_LEVEL_ERROR);
  diversion = { originalStderr, pipe: writeEnd, originalFatalLevels };
  libc.dup2(writeEnd, STDERR);
  let written = "";
  try {
    task();
  } finally {
    diversion = outer;
    libc.dup2(originalStderr, STDERR);
    glib.g_log_set_always_fatal(originalFatalLevels);
    written = readAll(readEnd);
    for (const descriptor of [originalStderr, readEnd, writeEnd]) libc.close(descriptor);
  }
  const rest = written.replace(COMPLAINT, "");
  const [first] = written.matchAll(COMPLAINT);
  // Other output is dropped after a complaint, because a complaint's further lines look just like other output.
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
  libc.dup2(current.originalStderr, STDERR);
  const divertedFatalLevels = glib.g_log_set_always_fatal(current.originalFatalLevels);
  try {
    return task();
  } finally {
    glib.g_log_set_always_fatal(divertedFatalLevels);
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
