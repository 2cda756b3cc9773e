// A compositor does not say which of its windows is which of ours, and two may have the same title. So a window comes up
// with a mark at the end of its title, in characters that take no room, and loses it once it has been found.

const DIGITS = "\u2061\u2062\u2063\u2064";
const MARK = /[\u2061-\u2064]{12,}$/;

/** Some bytes as a mark, or as a part of one. */
export function markOf(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => [0, 2, 4, 6].map((shift) => DIGITS[byte >> shift & 3]).join("")).join("");
}

/** A mark that no other window has. */
export function newMark(): string {
  return markOf(crypto.getRandomValues(new Uint8Array(4)));
}

/** A title without its mark, if it has one. */
export function withoutMark(title: string): string {
  // Looking at the last character first keeps a long run elsewhere in a title from being slow.
  return DIGITS.includes(title.at(-1) ?? "x") ? title.replace(MARK, "") : title;
}
