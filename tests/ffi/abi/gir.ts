import { join } from "node:path";
import { pkgConfig } from "./compiler.ts";

const folder = join(pkgConfig("--variable=prefix", "gtk4"), "share", "gir-1.0");

function functionsIn(library: string): [string, number][] {
  const xml = Deno.readTextFileSync(join(folder, `${library}-4.0.gir`));
  const found: [string, number][] = [];
  const tags = /<(class|interface|record|enumeration|bitfield|function|method|constructor|glib:boxed)\s([^>]*)>/g;
  for (const [, , attributes] of xml.matchAll(tags)) {
    const name = /(?:c:identifier|glib:get-type)="(\w+)"/.exec(attributes)?.[1];
    if (name) found.push([name, Number(/\sversion="4\.(\d+)/.exec(attributes)?.[1] ?? 0)]);
  }
  return found;
}

/** The functions in GTK's GIR files, each with the minor version that brought it. */
export const introduced: Map<string, number> = new Map(
  ["Gtk", "Gdk", "GdkX11", "GdkWayland", "Gsk"].flatMap(functionsIn),
);
