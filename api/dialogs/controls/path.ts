import type { Dialog } from "../dialog.ts";
import { choosePaths } from "../files/files.ts";
import type { Control } from "../frame.ts";
import { checkQuestion } from "../options.ts";
import { objectXml, rowXml } from "../widgets.ts";
import { textControl } from "./text.ts";

/** A path to type, with a button that opens a file chooser to fill it in. */
export function pathControl(id: string, { label, value }: { label: string; value?: string }): Control<string> {
  const entry = textControl(id, value);
  const buttonId = `${id}-button`;
  return {
    xml: rowXml({ class: "linked" }, entry.xml ?? "", objectXml("GtkButton", { id: buttonId, label: "Browse…" })),
    focus: id,
    attach(dialog) {
      let isBrowsing = false;
      dialog.widget(buttonId).on("clicked", () => {
        if (isBrowsing) return;
        isBrowsing = true;
        browse(dialog, id, label).catch((error) => dialog.fail(error)).finally(() => {
          isBrowsing = false;
        });
      });
      return entry.attach(dialog);
    },
  };
}

async function browse(dialog: Dialog, id: string, title: string): Promise<void> {
  const formClosed = new AbortController();
  using _ = dialog.window.on("closed", () => formClosed.abort());
  const asked = checkQuestion(title, { transientFor: dialog.window, signal: formClosed.signal }, {});
  const paths = await choosePaths("file", { ...asked, own: { value: dialog.textOf(id) } });
  if (!paths || dialog.window.destroyed) return;
  dialog.widget(id).set("text", paths[0]);
  dialog.selectText(id);
}
