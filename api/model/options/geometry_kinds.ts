import { invalid } from "../errors.ts";
import { parseGeometry } from "../geometry/geometry_string.ts";
import { GRAVITIES } from "../geometry/rect.ts";
import { looksLikeTile, parseTile, TILE_NAMES } from "../geometry/tiles.ts";
import type { AspectRange, Gravity, Length, Rect, Tile } from "../geometry/types.ts";
import { MAX_COORDINATE, MAX_DIMENSION, MAX_RECTANGLES } from "../limits.ts";
import { suggestion } from "../suggest.ts";
import { checkFields, integer, type Kind, length, listOf, mustBe, number, oneOf, parseNumber, text } from "./kinds.ts";

/** An `x` or `y` of a window. */
export const coordinate: Kind<Length> = length(-MAX_COORDINATE, MAX_COORDINATE);
/** A `width` or `height` of a window. */
export const extent: Kind<Length> = length(1, MAX_DIMENSION);
/** How much is added to a `width` or `height`. */
export const growth: Kind<Length> = length(-MAX_DIMENSION, MAX_DIMENSION);
/** A reference point of a frame. */
export const gravity: Kind<Gravity> = oneOf(GRAVITIES, "GRAVITY");

const MAX_GAP = 1000;
const MAX_TILES = 32;

/** The forms of a tile, in words. */
export const TILE_FORMS = `${TILE_NAMES.join(", ")}, or COLSxROWS:CELL[-CELL] such as 3x1:1-2`;

/** A part of a work area. */
export const tile: Kind<Tile> = {
  placeholder: "TILE",
  keywords: TILE_NAMES,
  check(value, name) {
    if (typeof value !== "string" || !looksLikeTile(value)) {
      throw mustBe(name, `one of ${TILE_FORMS}`, value, typeof value === "string" ? suggestion(value, TILE_NAMES) : "");
    }
    parseTile(value);
    return value;
  },
  parse: (word) => word,
};

/** A tile, or a list of tiles to go through. `check` turns a list of one into that tile. */
export const tileOrTiles: Kind<Tile | readonly Tile[]> = {
  ...tile,
  check(value, name) {
    if (!Array.isArray(value)) return tile.check(value, name);
    if (value.length === 0 || value.length > MAX_TILES) {
      throw invalid(`Give from 1 to ${MAX_TILES} tiles, not ${value.length}.`);
    }
    const tiles = Array.from(value, (each) => tile.check(each, name));
    return tiles.length === 1 ? tiles[0] : tiles;
  },
};

/** The space between tiles, and between a tile and the edge of the work area. */
export const gap: Kind<number> = integer(0, MAX_GAP);

const shortText = text(64, "GEOMETRY");

/** An X geometry string. */
export const geometryString: Kind<string> = {
  ...shortText,
  check(value, name) {
    const checked = shortText.check(value, name);
    parseGeometry(checked);
    return checked;
  },
};

/** A monitor's index or name. A `Monitor` stands for its index. */
export const monitor: Kind<number | string> = {
  placeholder: "MONITOR",
  keywords: ["current", "primary", "next", "previous"],
  check(value, name) {
    if (typeof value === "string") return text(255).check(value, name);
    const index = typeof value === "object" && value !== null && "index" in value ? value.index : value;
    if (typeof index === "number" && Number.isSafeInteger(index) && index >= 0) return index;
    throw mustBe(name, "a monitor, its index or its name", value);
  },
  parse: parseNumber,
};

const ratio = number(0.01, 100);

/** Reads `16:9` or `1.5`, or gives `undefined`. */
function parseRatio(word: string): number | undefined {
  const [width, height = 1, ...rest] = word.split(":").map(parseNumber);
  if (typeof width !== "number" || typeof height !== "number") return undefined;
  return height > 0 && rest.length === 0 ? width / height : undefined;
}

/** A ratio or a range of them, written `16:9`, `1.5` or `4:3..16:9`. */
export const aspect: Kind<number | AspectRange> = {
  placeholder: "W:H[..W:H]",
  check(value, name) {
    if (typeof value === "string") {
      throw mustBe(name, "a number such as 16 / 9, which the command takes as 16:9", value);
    }
    if (typeof value !== "object") return ratio.check(value, name);
    const range = checkFields(value, { min: ratio, max: ratio }, name);
    const min = ratio.check(range.min, `${name}.min`);
    const max = ratio.check(range.max, `${name}.max`);
    if (min > max) throw invalid(`${name} must give the smaller ratio first.`);
    return Object.freeze({ min, max });
  },
  parse(word) {
    // What cannot be read is passed on as text, for `check` to refuse.
    const ends = word.split("..").map((end) => parseRatio(end) ?? word);
    if (ends.length === 1) return ends[0];
    if (ends.length === 2) return { min: ends[0], max: ends[1] };
    return word;
  },
};

const rectOffset = integer(-MAX_COORDINATE, MAX_COORDINATE);
const rectExtent = integer(0, MAX_DIMENSION);

/** A rectangle of whole pixels, written `WxH+X+Y`. */
export const rect: Kind<Rect> = {
  placeholder: "WxH+X+Y",
  check(value, name) {
    if (typeof value !== "object" || value === null) throw mustBe(name, "a rectangle: x, y, width and height", value);
    const { x, y, width, height } = value as Record<string, unknown>;
    return Object.freeze({
      x: rectOffset.check(x, `${name}.x`),
      y: rectOffset.check(y, `${name}.y`),
      width: rectExtent.check(width, `${name}.width`),
      height: rectExtent.check(height, `${name}.height`),
    });
  },
  parse(word) {
    const match = /^(\d{1,6})x(\d{1,6})([+-]\d{1,6})([+-]\d{1,6})$/.exec(word);
    if (!match) return word;
    const [width, height, x, y] = match.slice(1).map(Number);
    return { x, y, width, height };
  },
};

/** An area made of rectangles. */
export const region: Kind<readonly Rect[]> = listOf(rect, MAX_RECTANGLES);
