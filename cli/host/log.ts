import { printableLines } from "../client/output.ts";

/** Past this size, the log is cut to its newest quarter. */
const MAX_LOG_BYTES = 256 << 10;
const MAX_ENTRY_LENGTH = 4000;
const LF = 10;

let path: string | undefined;

/** Starts to log to a file. What plugins print through `console` goes there too. */
export function startLog(file: string): void {
  path = file;
  for (const method of ["log", "info", "debug", "warn", "error"] as const) console[method] = log;
}

/** Adds an entry to the log. A log that cannot be written stops nothing. */
export function log(...values: unknown[]): void {
  if (!path) return;
  try {
    const text = values.map((value) => typeof value === "string" ? value : Deno.inspect(value)).join(" ");
    const entry = `${new Date().toISOString()} ${printableLines(text.slice(0, MAX_ENTRY_LENGTH))}\n`;
    Deno.writeTextFileSync(path, entry, { append: true, mode: 0o600 });
  } catch {
    return;
  }
  trimLog();
}

/** Keeps the log small. GTK writes to it directly, so the host also calls this after each request. */
export function trimLog(): void {
  try {
    if (!path || Deno.statSync(path).size <= MAX_LOG_BYTES) return;
    const newest = new Uint8Array(MAX_LOG_BYTES / 4);
    using file = Deno.openSync(path);
    file.seekSync(-newest.length, Deno.SeekMode.End);
    file.readSync(newest);
    // The file is rewritten and not replaced, since standard error is open on it.
    Deno.writeFileSync(path, newest.subarray(newest.indexOf(LF) + 1));
  } catch {
    // Someone has removed the log.
  }
}
