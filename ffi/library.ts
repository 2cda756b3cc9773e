import { LoaderFlags } from "./constants/loader.ts";
import { GtkwinError } from "./error.ts";
import { cString, readString } from "./strings.ts";
import { libcTable } from "./tables/libc.ts";

/** The callable functions of a symbol table. An optional one is `null` where the installed GTK lacks it. */
export type Symbols<Table extends Deno.ForeignLibraryInterface> = Deno.DynamicLibrary<Table>["symbols"];

const USUAL_NAMES = ["libgtk-4.so.1", "libgtk-4.so"];
const { RTLD_LAZY, RTLD_NODELETE } = LoaderFlags;
/**
 * Most functions are called fewer times than this. It must stay below 8, where V8 starts to note what a caller calls:
 * one that has seen both forms never gets the direct call, and is twenty times slower.
 */
const CALLS_BEFORE_COMPILING = 5;

type Signature = Deno.ForeignLibraryInterface[string];
type Call = (...args: unknown[]) => unknown;
/** Gives the value of a symbol. It may later `replace` that with one which does the same. */
type Binder = (name: string, signature: Signature, replace: (value: unknown) => void) => unknown;

/** Functions of the C library, each bound on first use. */
export const libc: Symbols<typeof libcTable> = bindLazily(
  libcTable,
  (name, signature) => compile("libc.so.6", name, signature),
);

let gtkLibrary: { name: string; handle: Deno.PointerObject } | undefined;

/**
 * Loads GTK, if that has not happened yet, and returns the name that it was found by: the value of
 * `GTKWIN_LIBRARY`, or else one of its usual names. Throws `unavailable`. Linux only; calls `dlopen`.
 */
export function loadLibrary(): string {
  return loaded().name;
}

function loaded(): NonNullable<typeof gtkLibrary> {
  if (gtkLibrary) return gtkLibrary;
  // If Deno asks the user, it should be once, for all: an answer about one library leaves pointers forbidden.
  Deno.permissions.requestSync({ name: "ffi" });
  // Read through libc, so that no --allow-env is needed.
  const override = readString(libc.getenv(cString("GTKWIN_LIBRARY")));
  let reason: string | null = null;
  // Bound beforehand, since binding it would clear the error that it is to read.
  const { dlerror } = libc;
  for (const name of override ? [override] : USUAL_NAMES) {
    // GTK cannot be unloaded, and Deno closes its libraries between the files of a test run.
    const handle = libc.dlopen(cString(name), RTLD_LAZY | RTLD_NODELETE);
    if (handle) return gtkLibrary = { name, handle };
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
  return bindLazily(table, bindFromGtk);
}

// The proxy is only the prototype, so a bound symbol is a plain property.
function bindLazily<Table extends Deno.ForeignLibraryInterface>(table: Table, binder: Binder): Symbols<Table> {
  const symbols = Object.create(
    new Proxy({}, {
      has: (_, name) => Object.hasOwn(table, name),
      get(_, name) {
        if (typeof name !== "string" || !Object.hasOwn(table, name)) return undefined;
        const define = (value: unknown): void => {
          Object.defineProperty(symbols, name, { value, enumerable: true, configurable: true });
        };
        const value = binder(name, table[name], define);
        define(value);
        return value;
      },
    }),
  );
  return symbols;
}

// A first window calls a hundred functions a few times each. Compiling them all would take a sixth of its time.
function bindFromGtk(name: string, signature: Signature, replace: (value: unknown) => void): unknown {
  const library = loaded();
  const address = "parameters" in signature && libc.dlsym(library.handle, cString(signature.name ?? name));
  if (!address || signature.nonblocking) return compile(library.name, name, signature);
  const plain = new Deno.UnsafeFnPointer(address as Deno.PointerObject<typeof signature>, signature) as { call: Call };
  let [calls, compiled]: [number, Call?] = [0];
  return (...args: unknown[]): unknown => {
    if (++calls === CALLS_BEFORE_COMPILING) replace(compiled = compile(library.name, name, signature) as Call);
    return compiled ? compiled(...args) : plain.call(...args);
  };
}

function compile(library: string, name: string, signature: Signature): unknown {
  try {
    return Deno.dlopen(library, { [name]: signature }).symbols[name];
  } catch (cause) {
    const message = Deno.permissions.querySync({ name: "ffi" }).state !== "granted"
      ? "Cannot load GTK without the FFI permission. Run Deno with --allow-ffi, with no list of paths."
      : `Cannot find ${name} in ${library}. gtkwin needs Linux with GTK 4.8 or newer (libgtk-4-1 on Debian).`;
    throw new GtkwinError("unavailable", message, { cause });
  }
}
