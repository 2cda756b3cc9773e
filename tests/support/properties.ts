import { currentDesktop, type Place, query } from "./tool.ts";

/** An X window id, or the root window. */
export type Target = number | "root";

/** The arguments by which xprop and xwininfo select a window. */
export function select(target: Target): string[] {
  if (target === "root") return ["-root"];
  // With no id these tools wait for a click.
  if (!Number.isInteger(target) || target <= 0) throw new TypeError(`Not an X window id: ${target}`);
  return ["-id", String(target)];
}

/**
 * A property's value, or null where it is not set: text as a string (WM_CLASS and other lists of texts as an array),
 * atoms as an array of names, anything else as an array of numbers.
 */
export function xprop(
  target: Target,
  name: string,
  place: Place = currentDesktop(),
): string | string[] | number[] | null {
  const read = (format: string) => {
    const output = query(["xprop", ...select(target), "-len", "67108864", "-f", name, format, "=$0+", name], place);
    const match = /^[^(]+\(([^)]+)\)=(.*)/.exec(output);
    return match && { type: match[1], items: match[2] ? match[2].split(", ") : [] };
  };
  // As raw numbers, since xprop's own rendering of text depends on the locale and escapes some characters.
  const raw = read("0x");
  if (!raw) return null;
  if (raw.type === "ATOM") return read("32a")?.items ?? null;
  const numbers = raw.items.map((item) => Number(BigInt.asUintN(32, BigInt(item))));
  if (raw.type === "INTEGER" || raw.type === "WM_SIZE_HINTS") return numbers.map((number) => number | 0);
  if (!["UTF8_STRING", "STRING", "COMPOUND_TEXT"].includes(raw.type)) return numbers;
  const text = raw.type === "UTF8_STRING"
    ? new TextDecoder("utf-8", { fatal: true, ignoreBOM: true }).decode(Uint8Array.from(numbers))
    : numbers.map((byte) => String.fromCharCode(byte & 0xff)).join("");
  return text.includes("\0") ? text.replace(/\0$/, "").split("\0") : text;
}

/** A numeric property, or null where it is not set. */
export function xpropNumbers(target: Target, name: string, place?: Place): number[] | null {
  return xprop(target, name, place) as number[] | null;
}

/** The states in `_NET_WM_STATE`, short and in lower case: "above", "maximized_vert", "hidden", ... */
export function netState(xid: number, place?: Place): string[] {
  const atoms = xprop(xid, "_NET_WM_STATE", place) as string[] | null;
  return (atoms ?? []).map((atom) => atom.replace("_NET_WM_STATE_", "").toLowerCase());
}

/** The window that the window manager calls active, or null. */
export function activeWindow(place?: Place): number | null {
  return xpropNumbers("root", "_NET_ACTIVE_WINDOW", place)?.[0] || null;
}

type Pair = [number, number];

/** `WM_NORMAL_HINTS` (ICCCM 4.1.2.3). A field whose flag is not set is null. */
export interface SizeHints {
  flags: number;
  userPosition: boolean;
  programPosition: boolean;
  min: Pair | null;
  max: Pair | null;
  increment: Pair | null;
  minAspect: Pair | null;
  maxAspect: Pair | null;
  base: Pair | null;
  /** 1 is north-west, 5 centre, 9 south-east, 10 static. */
  gravity: number | null;
}

/** A window's size hints, in device pixels. */
export function sizeHints(xid: number, place?: Place): SizeHints {
  const words = xpropNumbers(xid, "WM_NORMAL_HINTS", place) ?? [0];
  const has = (bit: number) => (words[0] & 1 << bit) !== 0;
  const pair = (bit: number, at: number): Pair | null => has(bit) ? [words[at], words[at + 1]] : null;
  return {
    flags: words[0],
    userPosition: has(0),
    programPosition: has(2),
    min: pair(4, 5),
    max: pair(5, 7),
    increment: pair(6, 9),
    minAspect: pair(7, 11),
    maxAspect: pair(7, 13),
    base: pair(8, 15),
    gravity: has(9) ? words[17] : null,
  };
}
