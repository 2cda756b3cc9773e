import { cString, gdk, glib, readString, xlib } from "../../ffi/mod.ts";
import { GtkwinError, invalid } from "../model/errors.ts";
import { type ImageSource, imageSource, MAX_DATA_BYTES } from "../model/options/content.ts";
import { matching, mustBe, text as textKind } from "../model/options/kinds.ts";
import { AsyncCalls } from "../runtime/async_call.ts";
import { takeBytes, view, withBytes } from "../runtime/c_values.ts";
import { ErrorSlot } from "../runtime/gerror.ts";
import { Handle } from "../runtime/handle.ts";
import { drain } from "../runtime/loop.ts";
import { connect } from "../runtime/signals.ts";
import { runtime } from "../runtime/start.ts";
import { checkRequest, DEFAULT_TIMEOUT, type RequestOptions, timedOut, waitOn } from "../runtime/waiting.ts";
import { loadImage } from "./image/image.ts";

/**
 * The desktop's clipboard, for up to 64 MiB. Other programs can paste what was written while this one has a window
 * shown. On Wayland it needs a window with the keyboard focus, and is `unsupported` where there is no keyboard.
 * A read gives `null` if the clipboard holds nothing of the kind, and rejects with `timeout` after 2 s by default.
 */
export interface Clipboard {
  /** The MIME types that the content is offered in. Calls `gdk_clipboard_get_formats`. */
  types(options?: RequestOptions): Promise<string[]>;
  /** The content in a MIME type. Calls `gdk_clipboard_read_async`. */
  read(type: string, options?: RequestOptions): Promise<Uint8Array<ArrayBuffer> | null>;
  /** The content as text. */
  readText(options?: RequestOptions): Promise<string | null>;
  /** The content as the bytes of a PNG. */
  readImage(options?: RequestOptions): Promise<Uint8Array<ArrayBuffer> | null>;
  /** Offers bytes in a MIME type. Calls `gdk_clipboard_set_content`. */
  write(type: string, data: Uint8Array): Promise<void>;
  /** Offers text. Calls `gdk_clipboard_set_text`. */
  writeText(text: string): Promise<void>;
  /** Offers an image, as PNG and in GTK's other formats. Calls `gdk_clipboard_set_texture`. */
  writeImage(image: ImageSource): Promise<void>;
}

type Pointer = Deno.PointerValue;
type Content = { type: string; data: Uint8Array<ArrayBuffer> };

const TEXT_TYPES = ["text/plain;charset=utf-8", "text/plain"];
const IMAGE_TYPES = ["image/png", "image/jpeg", "image/tiff", "image/bmp", "image/gif"];
const CHUNK_BYTES = 1n << 18n;
const mimeType = matching(/^[\w.+-]+\/[\w.+-]+(;[!-~]+)?$/, `a MIME type, as in "text/html"`);

/** The desktop's clipboard. */
export const clipboard: Clipboard = {
  types: async (options) => await offeredTypes(limitsOf(options)),
  read: async (type, options) => (await readFirst([mimeType.check(type, "type")], options))?.data ?? null,
  async readText(options) {
    const content = await readFirst(TEXT_TYPES, options);
    return content && new TextDecoder("utf-8", { ignoreBOM: true }).decode(content.data);
  },
  async readImage(options) {
    const content = await readFirst(IMAGE_TYPES, options);
    if (!content || content.type === "image/png") return content?.data ?? null;
    using texture = loadImage(content.data, "the image on the clipboard");
    return takeBytes(gdk.gdk_texture_save_to_png_bytes(texture.peek));
  },
  write: (type, data) =>
    offer((target) => {
      const name = cString(mimeType.check(type, "type"));
      if (!(data instanceof Uint8Array)) throw mustBe("data", "a Uint8Array", data);
      if (data.length > MAX_DATA_BYTES) throw invalid(`data has ${data.length} bytes; the limit is ${MAX_DATA_BYTES}.`);
      using provider = new Handle(
        withBytes(data, (bytes) => gdk.gdk_content_provider_new_for_bytes(name, bytes)),
        "data",
      );
      gdk.gdk_clipboard_set_content(target, provider.peek);
    }),
  writeText: (text) =>
    offer((target) => gdk.gdk_clipboard_set_text(target, cString(textKind(MAX_DATA_BYTES).check(text, "text")))),
  writeImage: (image) =>
    offer((target) => {
      using texture = loadImage(imageSource.check(image, "image"), "the image");
      gdk.gdk_clipboard_set_texture(target, texture.peek);
    }),
};

function nativeClipboard(): Pointer {
  const { display } = runtime();
  if (gdk.gdk_display_get_default_seat(display)) return gdk.gdk_display_get_clipboard(display);
  throw new GtkwinError("unsupported", "Cannot use the clipboard: this compositor has no keyboard or pointer.");
}

function limitsOf(options: unknown): RequestOptions {
  return { timeout: DEFAULT_TIMEOUT, ...checkRequest(options) };
}

// Has `set` write to the clipboard, and rejects with `refused` unless this program then owns the clipboard.
function offer(set: (clipboard: Pointer) => void): Promise<void> {
  return Promise.try(() => {
    const target = nativeClipboard();
    set(target);
    gdk.gdk_display_sync(runtime().display);
    if (gdk.gdk_clipboard_is_local(target)) return;
    throw new GtkwinError("refused", "Cannot write to the clipboard: the desktop did not hand it over.");
  });
}

async function offeredTypes(limits: RequestOptions): Promise<string[]> {
  const source = nativeClipboard();
  // The caller may be a listener, inside which GTK's events cannot be processed. Let it return first, and then process
  // them so that GTK learns of a new clipboard owner.
  await Promise.resolve();
  gdk.gdk_display_sync(runtime().display);
  drain();
  const known = knownTypes(source);
  if (known.length > 0 || gdk.gdk_clipboard_is_local(source) || !hasX11Owner()) return known;
  // On X11, GDK emits "changed" for a new owner with no types, and again once the owner has listed them.
  return await waitOn<string[]>(
    (resolve) =>
      connect(source, "changed", () => {
        const types = knownTypes(source);
        if (types.length > 0 || !hasX11Owner()) resolve(types);
      }),
    limits,
    timedOut("the clipboard's owner to say what it has", limits),
  );
}

function knownTypes(source: Pointer): string[] {
  const count = new BigUint64Array(1);
  const types = gdk.gdk_content_formats_get_mime_types(gdk.gdk_clipboard_get_formats(source), count);
  return Array.from({ length: Number(count[0]) }, (_, index) => readString(view(types).getPointer(index * 8)) ?? "");
}

function hasX11Owner(): boolean {
  const { backend, display } = runtime();
  if (backend !== "x11") return false;
  const selection = gdk.gdk_x11_get_xatom_by_name_for_display(display, cString("CLIPBOARD"));
  return xlib.XGetSelectionOwner(gdk.gdk_x11_display_get_xdisplay(display), selection) !== 0n;
}

// The content in the first of the wanted MIME types that the clipboard offers.
async function readFirst(wanted: readonly string[], options: unknown): Promise<Content | null> {
  const limits = limitsOf(options);
  const offered = await offeredTypes(limits);
  const type = wanted.map((each) => offered.find((other) => other.toLowerCase() === each.toLowerCase())).find(Boolean);
  if (!type) return null;
  const data = await waitOn<Uint8Array<ArrayBuffer>>(
    (resolve, reject) => transfer(type, resolve, reject),
    limits,
    timedOut("the clipboard's owner to send its content", limits),
  );
  return { type, data };
}

function transfer(
  type: string,
  resolve: (data: Uint8Array<ArrayBuffer>) => void,
  reject: (error: Error) => void,
): Disposable {
  const source = nativeClipboard();
  const calls = new AsyncCalls();
  const error = new ErrorSlot();
  const chunks: Uint8Array[] = [];
  let size = 0;
  const fail = (): void => reject(new GtkwinError("refused", `Cannot read the clipboard: ${error.take()}.`));
  const readNextChunk = (stream: Pointer): void =>
    calls.start((...rest) => glib.g_input_stream_read_bytes_async(stream, CHUNK_BYTES, 0, ...rest), (result) => {
      const bytes = glib.g_input_stream_read_bytes_finish(stream, result, error.buffer);
      const chunk = bytes && takeBytes(bytes);
      size += chunk?.length ?? 0;
      if (chunk?.length && size <= MAX_DATA_BYTES && !calls.cancelled) {
        chunks.push(chunk);
        return readNextChunk(stream);
      }
      glib.g_object_unref(stream);
      if (!chunk) fail();
      else if (size > MAX_DATA_BYTES) {
        reject(invalid(`The clipboard holds more than the limit of ${MAX_DATA_BYTES} bytes.`));
      } else if (!calls.cancelled) resolve(join(chunks, size));
    });
  // A null-terminated C array of one string. GLib never frees an interned string, so the address stays valid.
  const types = BigUint64Array.of(Deno.UnsafePointer.value(glib.g_intern_string(cString(type))), 0n);
  calls.start((...rest) => gdk.gdk_clipboard_read_async(source, types, 0, ...rest), (result) => {
    const stream = gdk.gdk_clipboard_read_finish(source, result, null, error.buffer);
    if (!stream) fail();
    else if (calls.cancelled) glib.g_object_unref(stream);
    else readNextChunk(stream);
  });
  return calls;
}

function join(chunks: readonly Uint8Array[], size: number): Uint8Array<ArrayBuffer> {
  const whole = new Uint8Array(size);
  let offset = 0;
  for (const chunk of chunks) {
    whole.set(chunk, offset);
    offset += chunk.length;
  }
  return whole;
}
