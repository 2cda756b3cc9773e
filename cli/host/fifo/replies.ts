// The lines on which `read_replies` in bin/gtkwin acts.

/** Has the script print on its standard output. */
export function outputReply(bytes: Uint8Array): string {
  return `out ${escaped(bytes)}`;
}

/** Has the script print on its standard error. */
export function errorReply(bytes: Uint8Array): string {
  return `err ${escaped(bytes)}`;
}

/** Has the script exit. */
export function exitReply(status: number): string {
  return `exit ${status}`;
}

// Bytes as `printf %b` takes them: printable ASCII with octal escapes, which any shell's `read` keeps in any locale.
function escaped(bytes: Uint8Array): string {
  const text = bytes.reduce((text, byte) => text + String.fromCharCode(byte), "");
  return text.replace(/[^ -[\]-~]/g, (each) => `\\0${each.charCodeAt(0).toString(8).padStart(3, "0")}`);
}
