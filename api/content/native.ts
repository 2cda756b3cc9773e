import { libc } from "../../ffi/library.ts";
import { glib, GLibFlags, OpenFlags, readString } from "../../ffi/mod.ts";

// Small things that C asks of whoever calls it.

const STDERR = 2;
const PIPE_BYTES = 65536;
// As GLib prints one: `(name:12): Gtk-WARNING **: 10:00:00.000: message`, after an empty line.
const COMPLAINT = /\n?.*\b(?:WARNING|CRITICAL) \*\*: [\d:.]+: (.*)\n/g;

let diversion: { original: number; pipe: number; fatal: number } | undefined;

/** Copies a string that the caller owns, and frees it. */
export function takeString(pointer: Deno.PointerValue): string | null {
  const text = readString(pointer);
  glib.g_free(pointer);
  return text;
}

/** Copies the content of a `GBytes` that the caller owns, and lets go of it. */
export function takeBytes(bytes: Deno.PointerValue): Uint8Array<ArrayBuffer> {
  const size = new BigUint64Array(1);
  const data = glib.g_bytes_get_data(bytes, size);
  const copy = new Uint8Array(Number(size[0]));
  if (data) Deno.UnsafePointerView.copyInto(data, copy);
  glib.g_bytes_unref(bytes);
  return copy;
}

/** How many bytes C may read. `length` is only a property, which a subclass can replace. */
export function lengthOf(data: Uint8Array | Uint8ClampedArray): number {
  return Reflect.get(Uint8Array.prototype, "length", data);
}

/** Calls a function with a `GBytes` that holds a copy of the data. */
export function withBytes<T>(data: Uint8Array | Uint8ClampedArray, use: (bytes: Deno.PointerValue) => T): T {
  const bytes = glib.g_bytes_new(data as Uint8Array<ArrayBuffer>, BigInt(lengthOf(data)));
  try {
    return use(bytes);
  } finally {
    glib.g_bytes_unref(bytes);
  }
}

/** Whether an object is of a type. */
export function isA(object: Deno.PointerValue, type: bigint): boolean {
  return glib.g_type_check_instance_is_a(object, type) !== 0;
}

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
