import { LoaderFlags } from "../../ffi/constants/loader.ts";
import { libc } from "../../ffi/library.ts";
import { bind, cString, glib, loadLibrary } from "../../ffi/mod.ts";
import { libffiTable } from "../../ffi/tables/libffi.ts";

// A callback of Deno's is freed with its isolate, and GDK cannot be made to give up a call that it still owes: it waits
// for the clipboard's owner however long that takes. So C is given a relay, which is never freed and can be silenced.

type Pointer = Deno.PointerValue;

const FFI_DEFAULT_ABI = { x86_64: 2, aarch64: 1 }[Deno.build.arch];
// More than an ffi_closure or an ffi_cif takes on either processor.
const ROOM = 128n;
// A relay is these words: its closure, the closure's code, the call's description, and the types of the arguments.
const [CLOSURE, CODE, CIF, TYPES] = [0, 1, 2, 3];
const ARGUMENTS = 3;
const WORD = 8;
const TARGET = { parameters: ["pointer", "pointer", "pointer", "pointer"], result: "void" } as const;
const libffi = bind(libffiTable);

/** Makes a C function of three pointers, `code`, that calls `target` until `relay` is given to {@linkcode silence}. */
export function createRelay(target: (...args: Pointer[]) => void): { relay: Pointer; code: Pointer } {
  const library = libc.dlopen(cString(loadLibrary()), LoaderFlags.RTLD_LAZY);
  const [nothing, pointer] = ["ffi_type_void", "ffi_type_pointer"].map((name) => libc.dlsym(library, cString(name)));
  const relay = glib.g_malloc0(BigInt((TYPES + ARGUMENTS) * WORD)) as Deno.PointerObject;
  const words = new BigUint64Array(Deno.UnsafePointerView.getArrayBuffer(relay, (TYPES + ARGUMENTS) * WORD));
  words[CLOSURE] = Deno.UnsafePointer.value(libffi.ffi_closure_alloc(ROOM, words.subarray(CODE)));
  words[CIF] = Deno.UnsafePointer.value(glib.g_malloc0(ROOM));
  words.fill(Deno.UnsafePointer.value(pointer), TYPES);
  const types = Deno.UnsafePointer.offset(relay, TYPES * WORD);
  libffi.ffi_prep_cif(word(relay, CIF), FFI_DEFAULT_ABI, ARGUMENTS, nothing, types);
  const callback = new Deno.UnsafeCallback(
    TARGET,
    (_cif, _result, args) => target(...Array.from({ length: ARGUMENTS }, (_, at) => word(word(args, at), 0))),
  );
  aim(relay, callback.pointer);
  return { relay, code: word(relay, CODE) };
}

/** Makes a relay do nothing from now on. It may be one that another isolate made. */
export function silence(relay: Pointer): void {
  aim(relay, libc.dlsym(null, cString("getpid")));
}

function aim(relay: Pointer, target: Pointer): void {
  libffi.ffi_prep_closure_loc(word(relay, CLOSURE), word(relay, CIF), target, null, word(relay, CODE));
}

function word(array: Pointer, index: number): Pointer {
  return array && new Deno.UnsafePointerView(array).getPointer(index * WORD);
}
