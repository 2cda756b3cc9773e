import { type FormField, MAX_DECIMALS } from "../../model/options/questions.ts";
import type { Control } from "../frame.ts";
import { objectXml } from "../widgets.ts";
import { dateControl } from "./date.ts";
import { numberControl } from "./number.ts";
import { pathControl } from "./path.ts";
import { passwordControl, textControl } from "./text.ts";

/** What the user has put in a form, by the labels of its fields. */
export type FormValues = Record<string, string | number | boolean>;

type FieldControl = Control<FormValues[string]>;

/** A grid with a label and a control for each field. */
export function formControl(fields: readonly FormField[]): Control<FormValues> {
  const controls = fields.map((field, row) => controlOf(field, `field-${row}`));
  const cells = controls.flatMap(({ xml = "", focus = "" }, row) => {
    const label = { "id": `label-${row}`, "xalign": 0, "ellipsize": "end", "max-width-chars": 32 };
    return [
      objectXml("GtkLabel", { ...label, "mnemonic-widget": focus }, cellXml(row, 0)),
      objectXml("GtkBox", { homogeneous: true, hexpand: true }, xml, cellXml(row, 1)),
    ];
  });
  return {
    xml: objectXml("GtkGrid", { "row-spacing": 8, "column-spacing": 12 }, ...cells),
    focus: controls[0].focus,
    attach(dialog) {
      fields.forEach(({ label }, row) => dialog.widget(`label-${row}`).set("label", label));
      const readers = controls.map((control) => control.attach(dialog));
      return () => {
        const entries = [];
        for (const [row, read] of readers.entries()) {
          const value = read();
          if (value === undefined) return undefined;
          entries.push([fields[row].label, value]);
        }
        return Object.fromEntries(entries);
      };
    },
  };
}

function cellXml(row: number, column: number): string {
  return `<layout><property name="row">${row}</property><property name="column">${column}</property></layout>`;
}

function controlOf(field: FormField, id: string): FieldControl {
  switch (field.kind) {
    case "text":
      return textControl(id, field.value);
    case "password":
      return passwordControl(id, field.value);
    case "number":
      return numberControl(id, { value: field.value, decimals: MAX_DECIMALS });
    case "date":
      return dateControl(id, { value: field.value, compact: true });
    case "file":
      return pathControl(id, field);
    case "check":
      return checkControl(id, field.value);
    case "choice":
      return dropDownControl(id, field.items, field.value);
  }
}

function checkControl(id: string, value = false): FieldControl {
  return {
    xml: objectXml("GtkCheckButton", { id, active: value, halign: "start" }),
    focus: id,
    attach(dialog) {
      dialog.pressDefaultOnEnterIn(id);
      return () => dialog.widget(id).get("active") as boolean;
    },
  };
}

function dropDownControl(id: string, items: readonly string[], value = items[0]): FieldControl {
  // GTK's own rows for a drop-down are as wide as their text, however long that is.
  const itemLabel = `<interface><template class="GtkListItem"><property name="child"><object class="GtkLabel">
    <property name="xalign">0</property><property name="ellipsize">middle</property>
    <property name="max-width-chars">48</property><property name="single-line-mode">true</property>
    <binding name="label"><lookup name="string" type="GtkStringObject"><lookup name="item">GtkListItem</lookup></lookup></binding>
    </object></property></template></interface>`;
  const factory = objectXml("GtkBuilderListItemFactory", { bytes: `<![CDATA[${itemLabel}]]>` });
  return {
    xml: objectXml("GtkDropDown", { id, factory }),
    focus: id,
    attach(dialog) {
      const dropDown = dialog.widget(id);
      dropDown.setRows(items);
      dropDown.set("selected", items.indexOf(value));
      const selected = (): number => dropDown.get("selected") as number;
      const step = (rows: number): void => {
        const hasSuchItem = selected() + rows in items;
        if (hasSuchItem) dropDown.set("selected", selected() + rows);
      };
      dialog.addShortcutsIn(id, { Up: () => step(-1), Down: () => step(1) });
      dialog.pressDefaultOnEnterIn(id);
      return () => items[selected()];
    },
  };
}
