import { libc } from "../../ffi/library.ts";
import { cString, glib, readString } from "../../ffi/mod.ts";
import { takeString } from "./c_values.ts";

// The few files that the library itself needs are read and written through GLib, so that Deno needs no permission but
// --allow-ffi. Files that a user names go through Deno and its permissions (`model/files.ts`).

/** The text of a file, or `null`. */
export function readOwnFile(path: string): string | null {
  const contents = new BigUint64Array(1);
  const found = glib.g_file_get_contents(cString(path), contents, null, null);
  return found ? takeString(Deno.UnsafePointer.create(contents[0])) : null;
}

/** The NUL-terminated strings in a file such as /proc/PID/environ. Empty if the file cannot be read. */
export function readOwnWords(path: string): string[] {
  const contents = new BigUint64Array(1);
  const length = new BigUint64Array(1);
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
  while (true) {
    const name = readString(glib.g_dir_read_name(directory));
    if (name === null) break;
    names.push(name);
  }
  glib.g_dir_close(directory);
  return names;
}
