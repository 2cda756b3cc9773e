import { cString, gdk } from "../../../ffi/mod.ts";
import { parseColor } from "../../content/color.ts";
import type { Control } from "../frame.ts";
import { showSwatch } from "../icons.ts";
import { columnXml, objectXml, rowXml } from "../widgets.ts";
import { checkedReader } from "./checked_entry.ts";

const SWATCH_SIZE = 32;

/** A colour to pick from GTK's palette or editor, or to type in any notation. It answers with `#rrggbb`. */
export function colorControl(id: string, value = "black"): Control<string> {
  const start = hexOf(parseColor(value, "value"));
  const entryRow = rowXml(
    { spacing: 12 },
    objectXml("GtkImage", { "id": "swatch", "pixel-size": SWATCH_SIZE }),
    objectXml("GtkEntry", { id, "placeholder-text": "#rrggbb, or a name", "hexpand": true }),
  );
  return {
    xml: columnXml(
      { spacing: 12 },
      objectXml("GtkColorChooserWidget", { "id": "palette", "use-alpha": false }),
      entryRow,
    ),
    focus: id,
    attach(dialog) {
      const entry = dialog.widget(id);
      const palette = dialog.widget("palette");
      // The palette would start at the colour that was last picked in any GTK program.
      palette.set("rgba", start);
      // Typed colours do not go to the palette, since GTK saves each one that it is given among the user's own.
      entry.on("changed", () => {
        const color = parse(dialog.textOf(id).trim());
        if (color) showSwatch(dialog.widget("swatch"), color);
      });
      const copyFromPalette = (): void => entry.set("text", parse(palette.get("rgba") as string) ?? "");
      palette.on("notify::rgba", copyFromPalette);
      // The editor opens with a colour of its own, and emits no "notify::rgba" for it.
      palette.on("notify::show-editor", copyFromPalette);
      palette.on("color-activated", () => {
        copyFromPalette();
        dialog.accept();
      });
      entry.set("text", start);
      dialog.selectText(id);
      return checkedReader(dialog, id, parse);
    },
  };
}

function parse(text: string): string | undefined {
  const rgba = new Float32Array(4);
  return gdk.gdk_rgba_parse(rgba, cString(text)) ? hexOf(rgba) : undefined;
}

function hexOf([red, green, blue]: Float32Array): string {
  const digits = [red, green, blue].map((share) => Math.round(share * 255).toString(16).padStart(2, "0"));
  return `#${digits.join("")}`;
}
