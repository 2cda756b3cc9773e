import { LoaderFlags } from "../../../ffi/constants/loader.ts";
import { libc } from "../../../ffi/library.ts";
import { bind, cString, gtk } from "../../../ffi/mod.ts";
import { GtkwinError, quote } from "../../model/errors.ts";
import { gtkBuilder } from "../objects.ts";
import type { Fail } from "./xml.ts";

// The classes that a ui may use. For any other name, GtkBuilder would call a C function of that name in any loaded
// library.

const ADWAITA = "libadwaita-1.so.0";
const GET_TYPE = { parameters: [], result: "u64" } as const;
/** The allowed GLib classes. GLib knows each by name only after its `_get_type` function has been called. */
const HELPERS = [
  "GObject",
  "GListStore",
  "GMenu",
  "GSimpleAction",
  "GSimpleActionGroup",
  "GThemedIcon",
  "GFileIcon",
  "GEmblem",
  "GEmblemedIcon",
  "GBindingGroup",
  "GSignalGroup",
  "GFileInfo",
];

let adwaita: { version: string } | undefined;
let helpersKnown = false;

/** Whether a ui has loaded libadwaita, whose style sheet is then that of every window. */
export function adwaitaIsLoaded(): boolean {
  return adwaita !== undefined;
}

/** The `GType` of a class that a ui may have. Throws what `fail` makes, and `unsupported` without libadwaita. */
export function findClass(className: string, builder: Deno.PointerValue, line: number, fail: Fail): bigint {
  registerHelpers();
  const named = quote(className);
  if (HELPERS.includes(className)) return gtkBuilder.g_type_from_name(cString(className));
  if (/^Gtk[A-Za-z]+$/.test(className)) {
    const type = gtk.gtk_builder_get_type_from_name(builder, cString(className));
    if (!type) throw fail(line, `GTK has no class ${named}`);
    return type;
  }
  if (!/^Adw[A-Z][A-Za-z]+$/.test(className)) {
    throw fail(
      line,
      `gtkwin refuses the class ${named}: it is not GTK's or libadwaita's, so it needs its program's C code`,
    );
  }
  const lacking = (problem: string): Error => new GtkwinError("unsupported", fail(line, problem).message);
  adwaita ??= loadAdwaita();
  if (!adwaita) {
    throw lacking(
      `${className} needs libadwaita. Install it: libadwaita-1-0 on Debian and Ubuntu, libadwaita elsewhere`,
    );
  }
  const type = gtkBuilder.g_type_from_name(cString(className));
  if (!type) throw lacking(`the installed libadwaita, ${adwaita.version}, has no class ${named}`);
  return type;
}

function registerHelpers(): void {
  if (helpersKnown) return;
  helpersKnown = true;
  // GListStore has g_list_store_get_type, for example. Calling it registers the class.
  const names = HELPERS.map((name) => `g${name.slice(1).replace(/[A-Z]/g, "_$&").toLowerCase()}_get_type`);
  const functions = bind(Object.fromEntries(names.map((name) => [name, GET_TYPE])));
  for (const name of names) functions[name]();
}

function loadAdwaita(): { version: string } | undefined {
  // libadwaita registers types that can never be unregistered, so it must stay loaded, as GTK does.
  if (!libc.dlopen(cString(ADWAITA), LoaderFlags.RTLD_LAZY | LoaderFlags.RTLD_NODELETE)) return undefined;
  const number = { parameters: [], result: "u32" } as const;
  const { symbols } = Deno.dlopen(ADWAITA, {
    adw_init: { parameters: [], result: "void" },
    adw_get_major_version: number,
    adw_get_minor_version: number,
  });
  symbols.adw_init();
  return { version: `${symbols.adw_get_major_version()}.${symbols.adw_get_minor_version()}` };
}
