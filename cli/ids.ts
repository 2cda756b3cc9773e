import { GtkwinError, quote } from "../api/errors.ts";

// Every host of a user counts in one file, so an id that a script kept never comes to mean another window.

const WIDTH = 15;
/** X window ids start here, far above any of ours. */
const LEAST_XID = 0x200000;

/** Takes the next window id. */
export function nextId(directory: string): number {
  using file = Deno.openSync(`${directory}/ids`, { read: true, write: true, create: true, mode: 0o600 });
  file.lockSync(true);
  const bytes = new Uint8Array(WIDTH);
  const id = count(bytes.subarray(0, file.readSync(bytes) ?? 0)) + 1;
  file.seekSync(0, Deno.SeekMode.Start);
  file.writeSync(new TextEncoder().encode(String(id).padEnd(WIDTH)));
  return id;
}

/** Whether a word is a number that no window ever had for its id. */
export function neverIssued(directory: string, word: string): boolean {
  if (!isId(word)) return false;
  try {
    return Number(word) < 1 || Number(word) > count(Deno.readFileSync(`${directory}/ids`));
  } catch (error) {
    if (error instanceof Deno.errors.NotFound) return true;
    throw error;
  }
}

/** Whether a word has the form of an id. */
export function isId(word: string): boolean {
  return /^\d+$/.test(word);
}

/** The `not-found` error for a word that picks out no window. */
export function noSuchWindow(word: string): GtkwinError {
  const advice = isId(word) && Number(word) >= LEAST_XID && Number(word) < 2 ** 32
    ? `For an X window id, write 0x${Number(word).toString(16)}.`
    : `See "gtkwin list --all".`;
  return new GtkwinError("not-found", `There is no window ${quote(word)}. ${advice}`);
}

function count(bytes: Uint8Array): number {
  return Math.abs(parseInt(new TextDecoder().decode(bytes))) || 0;
}
