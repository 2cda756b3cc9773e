import { bind, gdk, glib } from "../../../ffi/mod.ts";
import { GtkwinError, invalid, quote } from "../../model/errors.ts";
import type { Size } from "../../model/geometry/types.ts";
import type { Pixels } from "../../model/options/content.ts";
import { matching } from "../../model/options/kinds.ts";
import { ErrorSlot } from "../../runtime/gerror.ts";
import { Handle } from "../../runtime/handle.ts";
import { runtime } from "../../runtime/start.ts";

/**
 * The OpenGL context of a canvas, which is current while `drawGL` calls back. What is made in it lasts between calls.
 */
export interface GLContext {
  /** The width of the framebuffer, which has colour, depth and stencil. */
  readonly width: number;
  /** Its height. */
  readonly height: number;
  /** Whether this is OpenGL ES. Calls `gdk_gl_context_get_use_es`. */
  readonly es: boolean;
  /** The major and minor version. Calls `gdk_gl_context_get_version`. */
  readonly version: readonly [number, number];
  /**
   * The address of a function such as `"glClear"`, for `Deno.UnsafeFnPointer`. Throws `not-found` if libepoxy has no
   * such name. Calling one that `version` lacks ends the process, as it would in C.
   */
  getProcAddress<Signature>(name: string): Deno.PointerObject<Signature>;
}

// These are the values of the OpenGL registry, which no header that comes with GTK holds.
const GL = {
  FRAMEBUFFER: 0x8d40,
  RENDERBUFFER: 0x8d41,
  FRAMEBUFFER_COMPLETE: 0x8cd5,
  RGBA: 0x1908,
  RGBA8: 0x8058,
  DEPTH24_STENCIL8: 0x88f0,
  COLOR_ATTACHMENT0: 0x8ce0,
  DEPTH_STENCIL_ATTACHMENT: 0x821a,
  UNSIGNED_BYTE: 0x1401,
};
const functionName = matching(/^gl[A-Z]\w*$/, `the name of a function, as in "glClear"`);
const addresses = new Map<string, Deno.PointerObject>();

/** A GL context with a framebuffer that is on no screen, so that it works with any renderer and in a hidden window. */
export class Offscreen implements Disposable {
  readonly #context = createContext();
  // OpenGL's ids for the framebuffer, its colour buffer, and its depth and stencil buffer.
  readonly #names = new Uint32Array(3);
  #size: Size = { width: 0, height: 0 };

  constructor() {
    gdk.gdk_gl_context_make_current(this.#context.peek);
    call("glGenFramebuffers", 1, this.#names);
    call("glGenRenderbuffers", 2, this.#names.subarray(1));
  }

  /** Gets ready to draw at a size. */
  begin({ width, height }: Size): GLContext {
    const context = this.#bind();
    if (width !== this.#size.width || height !== this.#size.height) this.#allocate({ width, height });
    call("glViewport", 0, 0, width, height);
    const version = new Int32Array(2);
    gdk.gdk_gl_context_get_version(context, version, version.subarray(1));
    const es = gdk.gdk_gl_context_get_use_es(context) !== 0;
    return { width, height, es, version: [version[0], version[1]], getProcAddress };
  }

  /** What has been drawn, with premultiplied alpha. */
  read(): Pixels {
    const { width, height } = this.#size;
    const upsideDown = new Uint8Array(width * height * 4);
    const data = new Uint8Array(width * height * 4);
    const row = width * 4;
    this.#bind();
    call("glReadPixels", 0, 0, width, height, GL.RGBA, GL.UNSIGNED_BYTE, upsideDown);
    for (let at = 0; at < data.length; at += row) data.set(upsideDown.subarray(at, at + row), data.length - at - row);
    return { width, height, data };
  }

  [Symbol.dispose](): void {
    // GDK's GL contexts share their buffers, so the buffers would outlive this context unless they are deleted.
    this.#bind();
    call("glDeleteFramebuffers", 1, this.#names);
    call("glDeleteRenderbuffers", 2, this.#names.subarray(1));
    gdk.gdk_gl_context_clear_current();
    this.#context[Symbol.dispose]();
  }

  #bind(): Deno.PointerValue {
    gdk.gdk_gl_context_make_current(this.#context.pointer);
    call("glBindFramebuffer", GL.FRAMEBUFFER, this.#names[0]);
    return this.#context.peek;
  }

  #allocate(size: Size): void {
    // The format and attachment point of each buffer, in the order in which `#names` has them after the framebuffer.
    const buffers = [[GL.RGBA8, GL.COLOR_ATTACHMENT0], [GL.DEPTH24_STENCIL8, GL.DEPTH_STENCIL_ATTACHMENT]];
    buffers.forEach(([format, attachment], index) => {
      call("glBindRenderbuffer", GL.RENDERBUFFER, this.#names[index + 1]);
      call("glRenderbufferStorage", GL.RENDERBUFFER, format, size.width, size.height);
      call("glFramebufferRenderbuffer", GL.FRAMEBUFFER, attachment, GL.RENDERBUFFER, this.#names[index + 1]);
    });
    if (call("glCheckFramebufferStatus", GL.FRAMEBUFFER) !== GL.FRAMEBUFFER_COMPLETE) {
      throw invalid(`Cannot draw ${size.width}x${size.height} pixels with this GL driver. Use a smaller canvas.`);
    }
    this.#size = size;
  }
}

function createContext(): Handle {
  const error = new ErrorSlot();
  const context = gdk.gdk_display_create_gl_context(runtime().display, error.buffer);
  if (context && gdk.gdk_gl_context_realize(context, error.buffer)) {
    const version = new Int32Array(2);
    gdk.gdk_gl_context_make_current(context);
    gdk.gdk_gl_context_get_version(context, version, version.subarray(1));
    if (version[0] >= 3) return new Handle(context, "canvas");
    gdk.gdk_gl_context_clear_current();
  }
  if (context) glib.g_object_unref(context);
  const reason = error.take() ?? "it is older than 3.0";
  throw new GtkwinError("unsupported", `Cannot use OpenGL: ${reason}. It needs a driver, and gl left on in init().`);
}

// GTK links libepoxy, which has a variable for each GL function that holds its address.
function getProcAddress<Signature>(name: string): Deno.PointerObject<Signature> {
  let address: Deno.PointerValue | undefined = addresses.get(name);
  if (address) return address as Deno.PointerObject<Signature>;
  const symbol = `epoxy_${functionName.check(name, "name")}`;
  try {
    address = new Deno.UnsafePointerView(bind({ [symbol]: { type: "pointer" } })[symbol] as Deno.PointerObject)
      .getPointer();
  } catch {
    address = null;
  }
  if (!address) throw new GtkwinError("not-found", `OpenGL has no function ${quote(name)}.`);
  addresses.set(name, address);
  return address as Deno.PointerObject<Signature>;
}

const callers = new Map<string, { call(...args: never[]): unknown }>();

// Calls a GL function. Its signature is derived from the arguments, as those used here take only integers and buffers.
function call(name: string, ...args: (number | ArrayBufferView)[]): unknown {
  if (!callers.has(name)) {
    const parameters: readonly Deno.NativeType[] = args.map((arg) => typeof arg === "number" ? "u32" : "buffer");
    const address = getProcAddress<Deno.ForeignFunction>(name);
    callers.set(name, new Deno.UnsafeFnPointer<Deno.ForeignFunction>(address, { parameters, result: "u32" }));
  }
  return callers.get(name)?.call(...args as never[]);
}
