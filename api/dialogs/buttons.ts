import { cString, gtk, readString } from "../../ffi/mod.ts";
import { Column } from "../content/column.ts";
import { gtkBuilder } from "../content/objects.ts";
import { ownControllerOf } from "../core/own_controllers.ts";
import type { Window } from "../window/window.ts";
import { gtkDialogs } from "./widgets.ts";

/** Makes a window's buttons those of a question: each has a mnemonic, and leaves the focus where it is when clicked. */
export function adaptButtons(window: Window): void {
  const row = ownControllerOf(window).use(Column).widget("buttons");
  if (!row) return;
  const takenLetters = new Set<string>();
  for (let button = gtk.gtk_widget_get_first_child(row); button; button = gtk.gtk_widget_get_next_sibling(button)) {
    addMnemonic(button, takenLetters);
    // A spin button that loses the focus replaces a bad number, and the same click on OK would accept the new one.
    gtkDialogs.gtk_widget_set_focus_on_click(button, 0);
  }
}

/** Has Alt and a key press a button: the first letter or digit of its label that is not yet taken. */
function addMnemonic(button: Deno.PointerValue, takenLetters: Set<string>): void {
  const label = readString(gtkBuilder.gtk_button_get_label(button)) ?? "";
  const letter = label.matchAll(/[\p{L}\p{Nd}]/gu).find(([each]) => !takenLetters.has(each.toLowerCase()));
  if (!letter) return;
  takenLetters.add(letter[0].toLowerCase());
  const marked = `${literal(label.slice(0, letter.index))}_${literal(label.slice(letter.index))}`;
  gtkDialogs.gtk_button_set_label(button, cString(marked));
  gtkDialogs.gtk_button_set_use_underline(button, 1);
}

// GTK takes one underscore as the mark of a mnemonic, and shows two as one.
function literal(text: string): string {
  return text.replaceAll("_", "__");
}
