/** What a hostile getter or conversion throws. It is the caller's own error, so it may come back as it is. */
export class Hostile extends Error {}

export function explode(): never {
  throw new Hostile();
}

function detached() {
  const bytes = new Uint8Array(16);
  bytes.buffer.transfer();
  return bytes;
}

const MEGABYTE = "x".repeat(2 ** 20 + 1);

/** Values to try in every place, by name. Some are valid in some places. */
export const VALUES = {
  undefined: undefined,
  null: null,
  true: true,
  zero: 0,
  negativeZero: -0,
  negative: -1,
  fraction: 0.5,
  tiny: Number.MIN_VALUE,
  NaN: NaN,
  infinity: Infinity,
  negativeInfinity: -Infinity,
  past16Bits: 65537,
  past31Bits: 2 ** 31,
  past32Bits: 2 ** 32 + 1,
  huge: 1e300,
  hugeNegative: -(2 ** 53),
  bigint: 5n,
  symbol: Symbol("bad"),
  empty: "",
  word: "nonsense",
  inherited: "constructor",
  digits: "12",
  format: "%s%n%s <b> &",
  nul: "a\0b",
  surrogate: "a\ud800",
  megabyte: MEGABYTE,
  function: () => {},
  object: {},
  bare: Object.create(null),
  list: [],
  holes: new Array(2),
  mixed: [1, "a\0", null],
  bytes: Uint8Array.of(1, 2, 3),
  detached: detached(),
  url: new URL("data:,x"),
  badPoint: { x: NaN, y: "1", width: -1, height: 2 ** 40 },
  shortPixels: { width: 64, height: 64, data: new Uint8Array(4) },
  // The length that it claims is the right one, and it has four bytes.
  lyingPixels: {
    width: 4096,
    height: 4096,
    data: Object.defineProperty(new Uint8Array(4), "length", { value: 4096 * 4096 * 4 }),
  },
  lyingBytes: Object.defineProperty(new Uint8Array(4), "length", { value: 2 ** 25 }),
  conversions: { toString: explode, valueOf: explode },
  getters: Object.defineProperties(
    {},
    Object.fromEntries(
      ["x", "width", "data", "index", "timeout", "title", "text", "min", "window"].map((
        name,
      ) => [name, { get: explode, enumerable: true }]),
    ),
  ),
};

/** The values that are valid nowhere. Taking one of them is a fault, even if no harm comes of it. */
export const NEVER_VALID = ["NaN", "negativeInfinity", "bigint", "symbol", "nul", "surrogate", "mixed"];
