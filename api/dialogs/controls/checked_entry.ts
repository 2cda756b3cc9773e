import { cString, gtk } from "../../../ffi/mod.ts";
import type { Dialog, ReadAnswer } from "../dialog.ts";

const ERROR_STYLE = "error";

/**
 * Reads an entry whose text may be no answer, for which `parse` gives `undefined`. The entry then takes the focus, and
 * is red until its text changes.
 */
export function checkedReader<T>(dialog: Dialog, id: string, parse: (text: string) => T | undefined): ReadAnswer<T> {
  const entry = dialog.widget(id);
  entry.on("changed", () => gtk.gtk_widget_remove_css_class(entry.handle, cString(ERROR_STYLE)));
  return () => {
    const answer = parse(dialog.textOf(id).trim());
    if (answer === undefined) {
      dialog.selectText(id);
      gtk.gtk_widget_add_css_class(entry.handle, cString(ERROR_STYLE));
    }
    return answer;
  };
}
