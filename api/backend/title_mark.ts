// A Wayland compositor's window list does not say which entry is which of our windows, and titles need not be unique.
// So a window is shown with a unique mark of invisible characters after its title, until we have found it in the list.

/** Four invisible Unicode operators, used as the digits of base 4. */
const DIGITS = "\u2061\u2062\u2063\u2064";
const MARK = /[\u2061-\u2064]{12,}$/;

/** Encodes bytes as invisible characters, two bits to a character. */
export function markOf(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => [0, 2, 4, 6].map((shift) => DIGITS[byte >> shift & 3]).join("")).join("");
}

/** A mark that no other window has. */
export function newMark(): string {
  return markOf(crypto.getRandomValues(new Uint8Array(4)));
}

/** A title without its mark, if it has one. */
export function withoutMark(title: string): string {
  // The pattern is slow on a title with a long run of these characters in the middle, so check the last character
  // first.
  return DIGITS.includes(title.at(-1) ?? "x") ? title.replace(MARK, "") : title;
}
