import { X } from "../../../../../ffi/mod.ts";
import type { KeyCombination } from "../../../../model/hotkey.ts";
import { type KeyPosition, positionsOf, usualPositionsOf } from "../../../key_positions.ts";
import type { Binding } from "./binding.ts";

/** A keymap has up to four layouts, which XKB calls groups. */
const GROUPS = [0, 1, 2, 3];

/**
 * The bindings that make a hotkey work in every layout. Each names its layout, which users' bindings almost never do.
 * sway therefore keeps ours apart from a user's binding of the same key: neither replaces nor removes the other.
 */
export function bindingsFor(key: KeyCombination): Binding[] {
  const positions = positionsOf(key.keysym);
  const fallback = usualPositionsOf(key.keysym);
  const modifiers = modifiersOf(key);
  return GROUPS.flatMap((group): Binding[] => {
    const inLayout = positions.filter((position) => position.group === group);
    // sway does not count the Shift that makes a symbol, so Shift+plus would never match.
    const shiftMakesSymbol = inLayout.length > 0 && inLayout.every(({ needsShift }) => needsShift);
    const symbolModifiers = shiftMakesSymbol ? modifiers & ~X.ShiftMask : modifiers;
    const bySymbol: Binding = { kind: "sym", keys: [key.keysym], modifiers: symbolModifiers, group, flags: [] };
    if (inLayout.length > 0) return [bySymbol];
    // A layout that lacks the symbol, as Russian lacks h, gets the physical key.
    const byKeycode = fallback.map((position): Binding => {
      return { kind: "code", keys: [position.keycode], modifiers: modifiers | shiftFor(position), group, flags: [] };
    });
    return [bySymbol, ...byKeycode];
  });
}

/** Whether one press of the keyboard could set off a binding from each list, however the two are spelled. */
export function overlap(ours: readonly Binding[], theirs: readonly Binding[]): boolean {
  const ourPresses = new Set(ours.flatMap(pressesOf));
  // Looking keys up is slow, so skip the bindings that differ from ours in a modifier other than Shift.
  const ourModifiers = ours.map(({ modifiers }) => modifiers | X.ShiftMask);
  const candidates = theirs.filter(({ modifiers }) => ourModifiers.includes(modifiers | X.ShiftMask));
  return candidates.flatMap(pressesOf).some((press) => ourPresses.has(press));
}

// A text for each press that a binding needs: the layout, the modifiers, and a keysym or a keycode.
function pressesOf({ kind, keys, modifiers, group, flags }: Binding): string[] {
  const presses: string[] = [];
  for (const key of keys) {
    const positions = kind === "sym" ? positionsOf(key) : [];
    for (const layout of group === null ? GROUPS : [group]) {
      presses.push(`${layout} ${modifiers} ${kind} ${key}`);
      // With --to-code, sway binds the key that has the symbol in the first layout.
      const source = flags.includes("--to-code") ? 0 : layout;
      for (const position of positions.filter((each) => each.group === source)) {
        presses.push(`${layout} ${modifiers | shiftFor(position)} code ${position.keycode}`);
      }
    }
  }
  return presses;
}

function modifiersOf(key: KeyCombination): number {
  let modifiers = 0;
  if (key.shift) modifiers |= X.ShiftMask;
  if (key.ctrl) modifiers |= X.ControlMask;
  if (key.alt) modifiers |= X.Mod1Mask;
  if (key.super) modifiers |= X.Mod4Mask;
  return modifiers;
}

function shiftFor({ needsShift }: KeyPosition): number {
  return needsShift ? X.ShiftMask : 0;
}
