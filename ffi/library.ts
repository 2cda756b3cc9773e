import { LoaderFlags } from "./constants/loader.ts";
import { GtkwinError } from "./error.ts";
import { cString, readString } from "./strings.ts";
import { libcTable } from "./tables/libc.ts";

/** The callable functions of a symbol table. An optional one is `null` where the installed GTK lacks it. */
export type Symbols<Table extends Deno.ForeignLibraryInterface> = Deno.DynamicLibrary<Table>["symbols"];

const USUAL_NAMES = ["libgtk-4.so.1", "libgtk-4.so"];
const { RTLD_LAZY, RTLD_NODELETE } = LoaderFlags;

/** Functions of the C library, each bound on first use. */
export const libc: Symbols<typeof libcTable> = bindLazily(libcTable, () => "libc.so.6");

let gtkLibrary: string | undefined;

/**
 * Loads GTK, if that has not happened yet, and returns the name that it was found by: the value of
 * `GTKWIN_LIBRARY`, or else one of its usual names. Throws `unavailable`. Linux only; calls `dlopen`.
 */
export function loadLibrary(): string {
  if (gtkLibrary) return gtkLibrary;
  // Read through libc, so that no --allow-env is needed.
  const override = readString(libc.getenv(cString("GTKWIN_LIBRARY")));
  let reason: string | null = null;
  // Bound beforehand, since binding it would clear the error that it is to read.
  const { dlerror } = libc;
  for (const name of override ? [override] : USUAL_NAMES) {
    // GTK cannot be unloaded, and Deno closes its libraries between the files of a test run.
    if (libc.dlopen(cString(name), RTLD_LAZY | RTLD_NODELETE)) return gtkLibrary = name;
    reason ??= readString(dlerror());
  }
  throw new GtkwinError(
    "unavailable",
    `Cannot load GTK 4 (${reason}). Install it (libgtk-4-1 on Debian and Ubuntu, gtk4 on Fedora and Arch), ` +
      `or ${override ? "correct" : "give its path in"} GTKWIN_LIBRARY.`,
  );
}

/**
 * Makes a table of functions callable. They may come from GTK or any library that it links: GLib, cairo, Pango, Xlib.
 * Nothing is loaded until a function is first used, which may throw `unavailable`.
 */
export function bind<const Table extends Deno.ForeignLibraryInterface>(table: Table): Symbols<Table> {
  return bindLazily(table, loadLibrary);
}

// Binding costs about 0.1 ms a symbol. The proxy is only the prototype, so a bound symbol is a plain property.
function bindLazily<Table extends Deno.ForeignLibraryInterface>(table: Table, library: () => string): Symbols<Table> {
  const symbols = Object.create(
    new Proxy({}, {
      has: (_, name) => Object.hasOwn(table, name),
      get(_, name) {
        if (typeof name !== "string" || !Object.hasOwn(table, name)) return undefined;
        const value = bindSymbol(library(), name, table[name]);
        Object.defineProperty(symbols, name, { value, enumerable: true });
        return value;
      },
    }),
  );
  return symbols;
}

function bindSymbol(library: string, name: string, signature: Deno.ForeignLibraryInterface[string]): unknown {
  try {
    return Deno.dlopen(library, { [name]: signature }).symbols[name];
  } catch (cause) {
    const message = Deno.permissions.querySync({ name: "ffi" }).state !== "granted"
      ? "Cannot load GTK without the FFI permission. Run Deno with --allow-ffi, with no list of paths."
      : `Cannot find ${name} in ${library}. gtkwin needs Linux with GTK 4.8 or newer (libgtk-4-1 on Debian).`;
    throw new GtkwinError("unavailable", message, { cause });
  }
}
