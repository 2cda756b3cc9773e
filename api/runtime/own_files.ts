import { libc } from "../../ffi/library.ts";
import { cString, glib, readString } from "../../ffi/mod.ts";
import { takeString } from "./c_values.ts";

// The library's own few files go through GLib, so that it needs no permission but --allow-ffi. A user's files do not.

/** The text of a file, or `null`. */
export function readOwnFile(path: string): string | null {
  const contents = new BigUint64Array(1);
  const found = glib.g_file_get_contents(cString(path), contents, null, null);
  return found ? takeString(Deno.UnsafePointer.create(contents[0])) : null;
}

/** The texts in a file that ends each with a NUL, as /proc does. Empty if it cannot be read. */
export function readOwnWords(path: string): string[] {
  const [contents, length] = [new BigUint64Array(1), new BigUint64Array(1)];
  if (!glib.g_file_get_contents(cString(path), contents, length, null)) return [];
  const pointer = Deno.UnsafePointer.create(contents[0]) as Deno.PointerObject;
  const text = new TextDecoder().decode(Deno.UnsafePointerView.getArrayBuffer(pointer, Number(length[0]) + 1));
  glib.g_free(pointer);
  return text.split("\0").filter(Boolean);
}

/** Writes a file, and says whether it could. */
export function writeOwnFile(path: string, text: string): boolean {
  return glib.g_file_set_contents(cString(path), cString(text), -1n, null) !== 0;
}

/** Removes a file, if it is there. */
export function removeOwnFile(path: string): void {
  libc.unlink(cString(path));
}

/** The names in a folder. */
export function namesIn(folder: string): string[] {
  const directory = glib.g_dir_open(cString(folder), 0, null);
  if (!directory) return [];
  const names: string[] = [];
  for (let name; (name = readString(glib.g_dir_read_name(directory))) !== null;) names.push(name);
  glib.g_dir_close(directory);
  return names;
}
