import { GtkwinError, invalid, quote } from "./errors.ts";
import { type Kind, mustBe, text } from "./options/kinds.ts";

/** Linux's `PATH_MAX`, which counts the closing NUL. */
const PATH_MAX = 4096;

const pathText = text(PATH_MAX - 1, "FILE");

/** A path, or a `file:` URL. */
export const filePath: Kind<string | URL> = {
  ...pathText,
  check(value, name) {
    if (value instanceof URL && value.protocol === "file:") return value;
    if (typeof value !== "string" || value === "") throw mustBe(name, "a path or a file: URL", value);
    return pathText.check(value, name);
  },
};

/** Reads a regular file of at most `limit` bytes. `what` names its use in errors, as in "the layout". */
export function readFile(path: string | URL, what: string, limit: number): Uint8Array<ArrayBuffer> {
  try {
    const info = Deno.statSync(path);
    // Reading a device or a pipe could block for ever, which would freeze every window.
    if (!info.isFile) throw invalid(`Cannot read ${what} from ${showPath(path)}: it is not a regular file.`);
    if (info.size > limit) {
      throw invalid(`Cannot read ${what} from ${showPath(path)}: it has ${info.size} bytes; the limit is ${limit}.`);
    }
    return Deno.readFileSync(path);
  } catch (error) {
    throw fileError(error, "read", `${what} from ${showPath(path)}`);
  }
}

/** Reads a text file as {@linkcode decodeText} decodes it. */
export function readTextFile(path: string | URL, what: string, limit: number): string {
  return decodeText(readFile(path, what, limit), showPath(path));
}

/** Replaces a file in one step, so that a crash leaves the old content or the new. A symbolic link is followed. */
export async function writeFileAtomically(path: string | URL, what: string, bytes: Uint8Array): Promise<void> {
  let temporary: string | undefined;
  try {
    const given = path instanceof URL ? decodeURIComponent(path.pathname) : path;
    const existing = await Deno.stat(given).catch(() => undefined);
    if (existing && !existing.isFile) {
      throw invalid(`Cannot write ${what} to ${showPath(path)}: it is not a regular file.`);
    }
    const target = existing ? await Deno.realPath(given) : given;
    temporary = `${target}.${crypto.randomUUID().slice(0, 8)}.tmp`;
    await Deno.writeFile(temporary, bytes, { createNew: true, mode: existing?.mode ?? undefined });
    using file = await Deno.open(temporary, { write: true });
    await file.sync();
    await Deno.rename(temporary, target);
  } catch (error) {
    if (temporary) await Deno.remove(temporary).catch(() => {});
    throw fileError(error, "write", `${what} to ${showPath(path)}`);
  }
}

/**
 * The encoding of text that starts with these bytes. UTF-16 is known by its byte-order mark, or else by the zero byte
 * that is one half of an ASCII character.
 */
export function detectEncoding([first, second]: Uint8Array): "utf-8" | "utf-16le" | "utf-16be" {
  if (first === 0xff && second === 0xfe) return "utf-16le";
  if (first === 0xfe && second === 0xff) return "utf-16be";
  if (first && second === 0) return "utf-16le";
  if (first === 0 && second) return "utf-16be";
  return "utf-8";
}

/** Decodes UTF-8 or UTF-16, drops a byte-order mark and ends every line with LF. `source` names it in errors. */
export function decodeText(bytes: Uint8Array, source: string): string {
  const text = new TextDecoder(detectEncoding(bytes)).decode(bytes).replace(/\r\n?/g, "\n");
  // The decoder puts U+FFFD in place of bad bytes, but a well-encoded file may also contain that character.
  if (text.includes("\0") || (text.includes("\ufffd") && !isWellEncoded(bytes))) {
    const line = text.slice(0, text.search(/[\0\ufffd]/)).split("\n").length;
    throw invalid(`${source}:${line}: this is not UTF-8 or UTF-16 text. Save the file as UTF-8.`);
  }
  return text;
}

/** A path for a message: whole and unquoted, unless it is empty, has a control character or is too long for a path. */
export function showPath(path: string | URL): string {
  const text = String(path);
  return text.length > PATH_MAX || text === "" || /\p{Cc}/u.test(text) ? quote(text) : text;
}

function isWellEncoded(bytes: Uint8Array): boolean {
  try {
    new TextDecoder(detectEncoding(bytes), { fatal: true }).decode(bytes);
    return true;
  } catch {
    return false;
  }
}

function fileError(cause: unknown, action: "read" | "write", subject: string): GtkwinError {
  if (cause instanceof GtkwinError) return cause;
  if (cause instanceof Deno.errors.NotCapable) {
    const flags = action === "read" ? "--allow-read" : "--allow-read and --allow-write";
    return new GtkwinError("unavailable", `Cannot ${action} ${subject}. Run Deno with ${flags}.`, { cause });
  }
  // Deno's message is like "No such file or directory (os error 2): stat '/path'". Keep only the first words.
  const reason = cause instanceof Error ? cause.message.replace(/( \(os error \d+\))?: .*/s, "") : String(cause);
  return invalid(`Cannot ${action} ${subject}: ${reason}.`, cause);
}
