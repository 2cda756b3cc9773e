import { bind, type Symbols } from "../../ffi/mod.ts";
import { gtkDialogsTable } from "../../ffi/tables/gtk_dialogs.ts";

/** The functions that only questions need. */
export const gtkDialogs: Symbols<typeof gtkDialogsTable> = bind(gtkDialogsTable);

/** The `id` and the properties of an object in GtkBuilder XML. `class` names a style class. */
export type Attributes = Readonly<Record<string, string | number | boolean>>;

/**
 * The GtkBuilder XML of an object and its children. Nothing is escaped, so a user's text must not go in here: set it on
 * the widget once that is built.
 */
export function objectXml(className: string, attributes: Attributes = {}, ...children: string[]): string {
  const { id, class: styleClass, ...properties } = attributes;
  const parts = Object.entries(properties).map(([name, value]) => `<property name="${name}">${value}</property>`);
  if (styleClass) parts.push(`<style><class name="${styleClass}"/></style>`);
  for (const child of children) parts.push(child.startsWith("<object") ? `<child>${child}</child>` : child);
  return `<object class="${className}"${id ? ` id="${id}"` : ""}>${parts.join("")}</object>`;
}

/** The XML of a box that has its children below each other. */
export function columnXml(attributes: Attributes, ...children: string[]): string {
  return objectXml("GtkBox", { orientation: "vertical", ...attributes }, ...children);
}

/** The XML of a box that has its children beside each other. */
export function rowXml(attributes: Attributes, ...children: string[]): string {
  return objectXml("GtkBox", attributes, ...children);
}
