import { KeysymFlags } from "../../../../../ffi/constants/xkbcommon.ts";
import { bind, cString, X } from "../../../../../ffi/mod.ts";
import { xkbcommonTable } from "../../../../../ffi/tables/xkbcommon.ts";

/** What sway's `bindsym` or `bindcode` binds, without the command. A new binding replaces an equal one. */
export interface Binding {
  /** Whether `keys` are keysyms or keycodes. */
  kind: "sym" | "code";
  /** Several keys are a chord. */
  keys: number[];
  /** The modifiers, which have X11's bits. */
  modifiers: number;
  /** The one layout in which the binding applies, counted from 0, or `null` for all. */
  group: number | null;
  /** Flags such as `--release`, sorted. */
  flags: string[];
}

/** sway's modifiers, in the order of their bits. */
const MODIFIER_NAMES = ["shift", "lock", "control", "mod1", "mod2", "mod3", "mod4", "mod5"];
const MODIFIER_ALIASES = new Map([["ctrl", X.ControlMask], ["alt", X.Mod1Mask], ["super", X.Mod4Mask]]);
/** The flags that do not tell one binding from another. */
const IGNORED_FLAGS = ["--no-warn", "--no-repeat", "--input-device=*"];

const xkbcommon = bind(xkbcommonTable);

/** Reads the words of a `bindsym`, `bindcode`, `unbindsym` or `unbindcode` command. `null` if they bind no key. */
export function parseBinding([command, ...words]: readonly string[]): Binding | null {
  const comboIndex = words.findIndex((word) => !word.startsWith("--"));
  if (comboIndex < 0) return null;
  const binding: Binding = {
    kind: command.toLowerCase().endsWith("code") ? "code" : "sym",
    keys: [],
    modifiers: 0,
    group: null,
    flags: words.slice(0, comboIndex).filter((flag) => !IGNORED_FLAGS.includes(flag)).sort(),
  };
  for (const part of words[comboIndex].split("+").filter(Boolean)) {
    const modifier = modifierBit(part);
    if (modifier) binding.modifiers |= modifier;
    else if (/^Group[1-4]$/.test(part)) binding.group = Number(part.at(-1)) - 1;
    else binding.keys.push(binding.kind === "code" ? parseInt(part, 10) : keysymOf(part));
  }
  binding.keys.sort((a, b) => a - b);
  // A mouse button, such as button1 or BTN_LEFT, has neither a keysym nor a number.
  return binding.keys.length > 0 && binding.keys.every((key) => key > 0) ? binding : null;
}

/** A binding's keys as sway reads them, such as `Group1+mod4+0x68`. The text has only numbers and fixed words. */
export function comboOf({ kind, keys, modifiers, group }: Binding): string {
  const layout = group === null ? [] : [`Group${group + 1}`];
  const held = MODIFIER_NAMES.filter((_, bit) => modifiers & (1 << bit));
  // GDK's names will not do for keysyms: it calls XF86AudioPlay "AudioPlay", which sway does not know.
  const numbers = keys.map((key) => kind === "sym" ? `0x${key.toString(16)}` : String(key));
  return [...layout, ...held, ...numbers].join("+");
}

/** Whether sway takes two bindings for the same, so that one replaces or removes the other. */
export function sameBinding(a: Binding, b: Binding): boolean {
  return a.kind === b.kind && a.modifiers === b.modifiers && a.group === b.group && sameItems(a.keys, b.keys) &&
    sameItems(a.flags, b.flags);
}

function sameItems<T>(a: readonly T[], b: readonly T[]): boolean {
  return a.length === b.length && a.every((item, index) => item === b[index]);
}

function modifierBit(name: string): number | undefined {
  const bit = MODIFIER_NAMES.indexOf(name.toLowerCase());
  return bit < 0 ? MODIFIER_ALIASES.get(name.toLowerCase()) : 1 << bit;
}

// sway looks a key's name up with this same call. An unknown name gives 0.
function keysymOf(name: string): number {
  return xkbcommon.xkb_keysym_from_name(cString(name), KeysymFlags.XKB_KEYSYM_CASE_INSENSITIVE);
}
