/** Control characters, and those that reverse the text after them or break the line. */
const UNSAFE = /[\p{Cc}\u2028-\u202e\u2066-\u2069]/gu;
const SHORT: Record<string, string> = { "\n": "\\n", "\t": "\\t", "\r": "\\r" };

const escape = (character: string): string =>
  SHORT[character] ?? `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;

/** Text on one line, with nothing in it that a terminal would act on. */
export function printable(text: string): string {
  return text.replace(UNSAFE, escape);
}

/** As `printable`, but with line breaks and tabs kept. */
export function printableLines(text: string): string {
  return text.replace(/[^\n\t]+/g, printable);
}

/** A value as one line of JSON that is safe to show. */
export function toJson(value: unknown): string {
  return printable(JSON.stringify(value ?? null));
}

/** Prints a line. When nobody reads any more, as after `| head`, the command ends quietly with `statusIfUnread`. */
export function print(line: string, statusIfUnread = 0): void {
  printBytes(new TextEncoder().encode(line + "\n"), statusIfUnread);
}

/** Values as they are, each with an ending. Only a terminal gets escapes for what it would act on. */
export function exactBytes(
  values: readonly (string | Uint8Array)[],
  ending: "\n" | "\0",
  forTerminal: boolean,
): Uint8Array {
  const parts = values.flatMap((value) => {
    const shown = forTerminal
      ? printableLines(typeof value === "string" ? value : new TextDecoder().decode(value))
      : value;
    return [shown, ending].map((part) => typeof part === "string" ? new TextEncoder().encode(part) : part);
  });
  const bytes = new Uint8Array(parts.reduce((sum, { length }) => sum + length, 0));
  let offset = 0;
  for (const part of parts) {
    bytes.set(part, offset);
    offset += part.length;
  }
  return bytes;
}

/** As `print`, for bytes that have their own ending. */
export function printBytes(bytes: Uint8Array, statusIfUnread = 0): void {
  try {
    write(Deno.stdout, bytes);
  } catch (error) {
    if (error instanceof Deno.errors.BrokenPipe) Deno.exit(statusIfUnread);
    throw error;
  }
}

/** A warning or an error as it is printed. */
export function complaint(message: string): Uint8Array {
  return new TextEncoder().encode(`gtkwin: ${printableLines(message)}\n`);
}

/** Prints a warning or an error on standard error. */
export function complain(message: string): void {
  try {
    write(Deno.stderr, complaint(message));
  } catch {
    // Standard error is closed or full. The exit status still reports a failure.
  }
}

function write(stream: Pick<Deno.FsFile, "writeSync">, bytes: Uint8Array): void {
  let sent = 0;
  while (sent < bytes.length) sent += stream.writeSync(bytes.subarray(sent));
}
