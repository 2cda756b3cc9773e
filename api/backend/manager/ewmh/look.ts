import { X } from "../../../../ffi/mod.ts";
import { hasTitleBar } from "../../../model/geometry/measures.ts";
import { NO_INSETS } from "../../../model/geometry/rect.ts";
import { atom } from "../../xlib/connection.ts";
import { measure } from "../../xlib/frames.ts";
import { FROM_USER, readNumbers, sendMessage, writeNumbers } from "../../xlib/properties.ts";
import { hasManager, isMutter, managerName, missingOnX11 } from "../../xlib/window_manager.ts";
import { isXwayland } from "../../xlib/xwayland.ts";
import type { Look } from "../manager.ts";

// Another program's window is given a look by writing the properties that the program itself would.

const OPAQUE = 0xffffffff;
/** The layout of `_MOTIF_WM_HINTS`: a flag in word 0 says that the decorations word is valid. */
const MOTIF = { decorationsFlag: 2, decorationsWord: 2, words: 5 };
const WM_HINTS_WORDS = 9;
/** The action of a `_NET_WM_STATE` message that turns a state off. */
const REMOVE_STATE = 0;

/** Why a part of the look cannot be set on this X server, or `null`. */
export function missingLook(name: keyof Look): string | null {
  if (name !== "opacity") return hasManager() ? null : "without a window manager. Start one, such as openbox.";
  const isIgnored = isXwayland() && !isMutter() && managerName() !== "KWin";
  return isIgnored ? "through XWayland: this compositor does not take it from X11." : missingOnX11("transparency");
}

/** Reads a window's look. */
export function readLook(window: number): Look {
  const [opacity = OPAQUE] = readNumbers(window, "_NET_WM_WINDOW_OPACITY");
  const [flags = 0] = readNumbers(window, "WM_HINTS");
  return {
    decorated: hasTitleBar(measure(window)?.decorations ?? NO_INSETS),
    // The property is unsigned, and Xlib gives it as a signed number.
    opacity: (opacity >>> 0) / OPAQUE,
    urgent: (flags & X.XUrgencyHint) !== 0,
  };
}

/** Changes a window's look, and leaves the rest of each property as its program has it. */
export function sendLook(window: number, { decorated, opacity, urgent }: Partial<Look>): void {
  if (decorated !== undefined) sendDecorated(window, decorated);
  if (opacity !== undefined) sendOpacity(window, opacity);
  if (urgent !== undefined) sendUrgent(window, urgent);
}

function sendDecorated(window: number, decorated: boolean): void {
  const words = wordsOf(window, "_MOTIF_WM_HINTS", MOTIF.words);
  words[0] |= MOTIF.decorationsFlag;
  words[MOTIF.decorationsWord] = Number(decorated);
  writeNumbers(window, "_MOTIF_WM_HINTS", "_MOTIF_WM_HINTS", words);
}

function sendOpacity(window: number, opacity: number): void {
  const words = opacity === 1 ? [] : [Math.round(opacity * OPAQUE)];
  writeNumbers(window, "_NET_WM_WINDOW_OPACITY", "CARDINAL", words);
}

function sendUrgent(window: number, urgent: boolean): void {
  const words = wordsOf(window, "WM_HINTS", WM_HINTS_WORDS);
  words[0] = urgent ? words[0] | X.XUrgencyHint : words[0] & ~X.XUrgencyHint;
  writeNumbers(window, "WM_HINTS", "WM_HINTS", words);
  if (urgent) return;
  // EWMH has a second way to ask for attention, which the window manager or the program may have used.
  sendMessage(window, "_NET_WM_STATE", [REMOVE_STATE, atom("_NET_WM_STATE_DEMANDS_ATTENTION"), 0, FROM_USER]);
}

// A property's numbers, cut or padded with zeros to a length.
function wordsOf(window: number, name: string, length: number): number[] {
  const present = readNumbers(window, name);
  return Array.from({ length }, (_, at) => present[at] ?? 0);
}
