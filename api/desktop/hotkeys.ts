import { ModifierType } from "../../ffi/mod.ts";
import { managerWith } from "../backend/mod.ts";
import { keyName, keyText, parseAccelerator } from "../input/keys.ts";
import { invalid } from "../model/errors.ts";
import { type KeyCombination, keyIsTaken, labelOf } from "../model/hotkey.ts";
import { mustBe } from "../model/options/kinds.ts";
import { defer, keepAlive, reportUncaught } from "../runtime/loop.ts";

/** Keys that type or edit text, though they stand for no printable character. */
const TYPING_KEYS = /^(Return|KP_Enter|Tab|ISO_Left_Tab|BackSpace|Delete|Multi_key|dead_\w+)$/;
const MODIFIER_KEYS = /^((Shift|Control|Alt|Super|Meta|Hyper)_[LR]|(Caps|Num|Shift)_Lock|ISO_Level\d_Shift)$/;

/** The labels of the combinations that this program has taken. */
const taken = new Set<string>();

/** Reads a combination such as `Super+Alt+H`, and checks that it can be a hotkey. Throws `invalid`. */
export function parseHotkey(given: unknown): KeyCombination {
  const { keyval, modifiers } = parseAccelerator(given);
  const key = {
    ctrl: (modifiers & ModifierType.GDK_CONTROL_MASK) !== 0,
    alt: (modifiers & ModifierType.GDK_ALT_MASK) !== 0,
    shift: (modifiers & ModifierType.GDK_SHIFT_MASK) !== 0,
    super: (modifiers & ModifierType.GDK_SUPER_MASK) !== 0,
    keysym: keyval,
    keyName: keyName(keyval),
  };
  if (MODIFIER_KEYS.test(key.keyName)) {
    throw invalid(`Cannot bind ${labelOf(key)}: it has only modifiers. Add a key, as in Super+H.`);
  }
  const typesText = keyText(keyval) !== null || TYPING_KEYS.test(key.keyName);
  if (typesText && !key.ctrl && !key.alt && !key.super) {
    throw invalid(`Cannot bind ${labelOf(key)}: that key types text. Add Ctrl, Alt or Super.`);
  }
  return key;
}

/** Takes a combination from the desktop, and calls a listener at each press until the result is disposed. */
export function hotkey(given: unknown, listener: unknown): Disposable {
  const key = parseHotkey(given);
  if (typeof listener !== "function") throw mustBe("The listener", "a function", listener);
  const manager = managerWith("hotkeys");
  const label = labelOf(key);
  if (taken.has(label)) throw keyIsTaken(key, "another binding of this program");

  const binding = new DisposableStack();
  // A press is dropped while the promise that the listener returned for the last one is pending.
  let isBusy = false;
  const notify = (): void => {
    if (binding.disposed || isBusy) return;
    isBusy = true;
    Promise.try(listener as () => unknown).catch(reportUncaught).finally(() => {
      isBusy = false;
    });
  };
  // A press can arrive in the middle of an exchange with the compositor, where no listener may run.
  binding.use(manager.grabKey(key, () => defer(notify)));
  taken.add(label);
  binding.defer(() => taken.delete(label));
  binding.defer(keepAlive());
  return { [Symbol.dispose]: () => binding.dispose() };
}
