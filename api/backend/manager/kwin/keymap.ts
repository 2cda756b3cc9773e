import { bind, gdk, ModifierType, type Symbols } from "../../../../ffi/mod.ts";
import { gdkKeymapTable } from "../../../../ffi/tables/gdk_keymap.ts";
import { runtime } from "../../../runtime/start.ts";

const keymap: Symbols<typeof gdkKeymapTable> = bind(gdkKeymapTable);

/** The X key codes that a key can have. The first is Escape's. */
const KEYCODES = { first: 9, last: 255 } as const;
const FIRST_LAYOUT = 0;

/** What a keysym's key gives with Shift in the user's first layout. `null` if that is the same, or no key has it. */
export function shiftedKeysym(keysym: number): number | null {
  // On Wayland, GDK assumes a US layout until it has read the compositor's.
  gdk.gdk_display_sync(runtime().display);
  for (let keycode = KEYCODES.first; keycode <= KEYCODES.last; keycode++) {
    if (keysymOf(keycode, 0) !== keysym) continue;
    const shifted = keysymOf(keycode, ModifierType.GDK_SHIFT_MASK);
    return shifted === keysym ? null : shifted;
  }
  return null;
}

function keysymOf(keycode: number, modifiers: number): number | null {
  const { display } = runtime();
  const keysym = new Uint32Array(1);
  const found = keymap.gdk_display_translate_key(display, keycode, modifiers, FIRST_LAYOUT, keysym, null, null, null);
  return found ? keysym[0] : null;
}
