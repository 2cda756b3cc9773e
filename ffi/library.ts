import { LoaderFlags } from "./constants/loader.ts";
import { GtkwinError } from "./error.ts";
import { cString, readString } from "./strings.ts";
import { libcTable } from "./tables/libc.ts";

/** The callable functions of a symbol table. An optional one is `null` where the installed GTK lacks it. */
export type Symbols<Table extends Deno.ForeignLibraryInterface> = Deno.DynamicLibrary<Table>["symbols"];

const LIBC = "libc.so.6";
const USUAL_NAMES = ["libgtk-4.so.1", "libgtk-4.so"];
const { RTLD_LAZY, RTLD_NODELETE } = LoaderFlags;
/**
 * Deno calls a function by its address in 2 µs. It takes 100 to 1000 µs to compile a direct call, which is far quicker.
 * A first window calls a hundred functions, most of them only a few times.
 */
const CALLS_BEFORE_COMPILING = 200;

type Signature = Deno.ForeignLibraryInterface[string];
type Call = (...args: unknown[]) => unknown;

/** A shared library that is loaded. */
interface Library {
  readonly name: string;
  /** The address of a function, or `null` if the library lacks it. */
  addressOf(symbol: string): Deno.PointerValue;
}

const libcLibrary: Library = {
  name: LIBC,
  // Deno gives a static of this type as the symbol's address.
  addressOf: (symbol) => compile(LIBC, symbol, { type: "pointer" }) as Deno.PointerValue,
};

/** Functions of the C library, each bound on first use. */
export const libc: Symbols<typeof libcTable> = bindLazily(libcTable, () => libcLibrary);

let gtkLibrary: Library | undefined;

/**
 * Loads GTK, if that has not happened yet, and returns the name that it was found by: the value of
 * `GTKWIN_LIBRARY`, or else one of its usual names. Throws `unavailable`. Linux only; calls `dlopen`.
 */
export function loadLibrary(): string {
  return loaded().name;
}

function loaded(): Library {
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
    if (handle) {
      gtkLibrary = { name, addressOf: (symbol) => libc.dlsym(handle, cString(symbol)) };
      return gtkLibrary;
    }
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
  return bindLazily(table, loaded);
}

// A symbol is looked up in the result, then among the compiled ones, and last in the proxy. V8 takes a property of a
// prototype for a constant if it was set only once. So it calls a compiled function directly, even from code that has
// seen the uncompiled one, and is twenty times as quick as it would be with a property of the result itself.
function bindLazily<Table extends Deno.ForeignLibraryInterface>(table: Table, load: () => Library): Symbols<Table> {
  const uncompiled = new Map<string, unknown>();
  const compiled = Object.create(
    new Proxy({}, {
      has: (_, name) => Object.hasOwn(table, name),
      get(_, name) {
        if (typeof name !== "string" || !Object.hasOwn(table, name)) return undefined;
        return uncompiled.getOrInsertComputed(name, bindSymbol);
      },
    }),
  );

  function bindSymbol(name: string): unknown {
    const library = load();
    const signature = table[name];
    const compileNow = (): unknown => {
      const value = compile(library.name, name, signature);
      Object.defineProperty(compiled, name, { value, enumerable: true });
      return value;
    };
    const address = "parameters" in signature && !signature.nonblocking && library.addressOf(signature.name ?? name);
    return address ? callByAddress(address, signature, compileNow as () => Call) : compileNow();
  }

  return Object.create(compiled);
}

/** A function that calls an address until it has been used enough, and from then on what `compileNow` gives. */
function callByAddress(address: Deno.PointerObject, signature: Deno.ForeignFunction, compileNow: () => Call): Call {
  const pointer = address as Deno.PointerObject<typeof signature>;
  const byAddress = new Deno.UnsafeFnPointer(pointer, signature) as { call: Call };
  let calls = 0;
  let direct: Call | undefined;
  return (...args) => {
    calls++;
    if (calls === CALLS_BEFORE_COMPILING) direct = compileNow();
    return direct ? direct(...args) : byAddress.call(...args);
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
