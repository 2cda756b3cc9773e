import { LoaderFlags } from "../../ffi/constants/loader.ts";
import { libc } from "../../ffi/library.ts";
import { bind, cString, glib, loadLibrary } from "../../ffi/mod.ts";
import { libffiTable } from "../../ffi/tables/libffi.ts";

// Deno frees a callback with its isolate, but GDK may still call it: a clipboard read cannot be cancelled, and waits
// for the clipboard's owner however long that takes. C is therefore given a relay, a libffi closure that is never
// freed. The relay forwards to Deno's callback, until it is silenced as the isolate ends.

type Pointer = Deno.PointerValue;

const FFI_DEFAULT_ABI = { x86_64: 2, aarch64: 1 }[Deno.build.arch];
// More than an ffi_closure or an ffi_cif takes on either processor.
const STRUCT_BYTES = 128n;
const POINTER_BYTES = 8;
const ARGUMENT_COUNT = 3;

// A relay is an array of pointers in native memory, where a later isolate can reach it. These are the indexes.
/** The `ffi_closure`. */
const CLOSURE = 0;
/** The closure's executable address, which C calls. */
const CODE = 1;
/** The `ffi_cif`, which describes the function's signature. */
const CIF = 2;
/** The first of the arguments' `ffi_type`s. */
const TYPES = 3;
const RELAY_BYTES = (TYPES + ARGUMENT_COUNT) * POINTER_BYTES;

/** What libffi calls a closure's target with: the `ffi_cif`, the result, pointers to the arguments, and user data. */
const TARGET = { parameters: ["pointer", "pointer", "pointer", "pointer"], result: "void" } as const;
const libffi = bind(libffiTable);

/** Makes a C function of three pointers, `code`, that calls `target` until `relay` is given to {@linkcode silence}. */
export function createRelay(target: (...args: Pointer[]) => void): { relay: Pointer; code: Pointer } {
  const relay = allocateRelay();
  const callback = new Deno.UnsafeCallback(TARGET, (_cif, _result, args) => target(...readArguments(args)));
  setTarget(relay, callback.pointer);
  return { relay, code: pointerAt(relay, CODE) };
}

/** Makes a relay do nothing from now on. It may be one that another isolate made. */
export function silence(relay: Pointer): void {
  // Any C function that ignores its arguments and has no effect would serve in place of getpid.
  setTarget(relay, libc.dlsym(null, cString("getpid")));
}

function allocateRelay(): Deno.PointerObject {
  const library = libc.dlopen(cString(loadLibrary()), LoaderFlags.RTLD_LAZY);
  const voidType = libc.dlsym(library, cString("ffi_type_void"));
  const pointerType = libc.dlsym(library, cString("ffi_type_pointer"));
  const relay = glib.g_malloc0(BigInt(RELAY_BYTES)) as Deno.PointerObject;
  const slots = new BigUint64Array(Deno.UnsafePointerView.getArrayBuffer(relay, RELAY_BYTES));
  slots[CLOSURE] = Deno.UnsafePointer.value(libffi.ffi_closure_alloc(STRUCT_BYTES, slots.subarray(CODE)));
  slots[CIF] = Deno.UnsafePointer.value(glib.g_malloc0(STRUCT_BYTES));
  slots.fill(Deno.UnsafePointer.value(pointerType), TYPES);
  const argumentTypes = Deno.UnsafePointer.offset(relay, TYPES * POINTER_BYTES);
  libffi.ffi_prep_cif(pointerAt(relay, CIF), FFI_DEFAULT_ABI, ARGUMENT_COUNT, voidType, argumentTypes);
  return relay;
}

function setTarget(relay: Pointer, target: Pointer): void {
  libffi.ffi_prep_closure_loc(pointerAt(relay, CLOSURE), pointerAt(relay, CIF), target, null, pointerAt(relay, CODE));
}

/** The arguments of a call. libffi gives the address of each argument, not its value. */
function readArguments(addresses: Pointer): Pointer[] {
  return Array.from({ length: ARGUMENT_COUNT }, (_, index) => pointerAt(pointerAt(addresses, index), 0));
}

function pointerAt(array: Pointer, index: number): Pointer {
  return array && new Deno.UnsafePointerView(array).getPointer(index * POINTER_BYTES);
}
