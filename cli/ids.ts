import { GtkwinError, quote } from "../api/model/errors.ts";
import { parseSelector } from "../api/model/selector.ts";

// Every host of a user counts in one file, so an id that a script kept never comes to mean another window.

/** The counter is padded to this many bytes, so that each write covers the one before. */
const COUNTER_BYTES = 15;
/** The numbers that X window ids can be. Ours leave them out, so that a number never means two windows. */
const LEAST_XID = 0x40000;
const PAST_XIDS = 2 ** 29;

/** Takes the next window id. */
export function nextId(directory: string): number {
  using file = Deno.openSync(`${directory}/ids`, { read: true, write: true, create: true, mode: 0o600 });
  file.lockSync(true);
  const bytes = new Uint8Array(COUNTER_BYTES);
  const next = parseCounter(bytes.subarray(0, file.readSync(bytes) ?? 0)) + 1;
  const id = isXid(String(next)) ? PAST_XIDS : next;
  file.seekSync(0, Deno.SeekMode.Start);
  file.writeSync(new TextEncoder().encode(String(id).padEnd(COUNTER_BYTES)));
  return id;
}

/** Whether a word is a number that no window ever had for its id. */
export function neverIssued(directory: string, word: string): boolean {
  if (!isId(word)) return false;
  try {
    return Number(word) < 1 || Number(word) > parseCounter(Deno.readFileSync(`${directory}/ids`));
  } catch (error) {
    if (error instanceof Deno.errors.NotFound) return true;
    throw error;
  }
}

/** Whether a word has the form of an id. */
export function isId(word: string): boolean {
  return /^\d+$/.test(word);
}

/** Whether a word is an X window id in decimal. */
export function isXid(word: string): boolean {
  return isId(word) && Number(word) >= LEAST_XID && Number(word) < PAST_XIDS;
}

/** The `not-found` error for a word that picks out no window. Throws `invalid` if it was meant as a selector. */
export function noSuchWindow(word: string, where: readonly string[] = []): GtkwinError {
  if (/^(type|workspace):/.test(word)) parseSelector(word);
  const wanted = [word, ...where].map(quote).join(" and ");
  return new GtkwinError("not-found", `There is no window ${wanted}. See "gtkwin list --all".`);
}

function parseCounter(bytes: Uint8Array): number {
  return Math.abs(parseInt(new TextDecoder().decode(bytes))) || 0;
}
