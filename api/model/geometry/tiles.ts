import type { Match } from "../confirmation/size_match.ts";
import { invalid, quote } from "../errors.ts";
import { grow } from "./rect.ts";
import type { Rect, Tile } from "./types.ts";

/** The most columns or rows of a grid. */
const MAX_GRID_SIDE = 100;

/** The grid tile that each named tile stands for. */
const NAMED_TILES = new Map<Tile, Tile>([
  ["left", "2x1:1"],
  ["right", "2x1:2"],
  ["top", "1x2:1"],
  ["bottom", "1x2:2"],
  ["top-left", "2x2:1"],
  ["top-right", "2x2:2"],
  ["bottom-left", "2x2:3"],
  ["bottom-right", "2x2:4"],
  ["full", "1x1:1"],
]);

/** The tiles that have a name. */
export const TILE_NAMES: readonly Tile[] = [...NAMED_TILES.keys()];

const GRID_TILE = /^(\d+)x(\d+):(\d+)(?:-(\d+))?$/;
const BEST_MATCH_FIRST: readonly Match[] = ["exact", "near", "rounded"];

/** The columns or the rows that a tile covers, counted from 0, in a grid that has `count` of them. */
interface Span {
  first: number;
  last: number;
  count: number;
}

/** Whether a word is a tile's name or has the form `COLSxROWS:CELL[-CELL]`. Its numbers may still be out of range. */
export function looksLikeTile(word: string): word is Tile {
  return NAMED_TILES.has(word as Tile) || GRID_TILE.test(word);
}

/** The columns and rows of a tile. Two cells are its opposite corners. Throws `invalid` for a number out of range. */
export function parseTile(tile: Tile): { columns: Span; rows: Span } {
  const [, across, down, from, to = from] = GRID_TILE.exec(NAMED_TILES.get(tile) ?? tile) ?? [];
  const columnCount = Number(across);
  const rowCount = Number(down);
  if (![columnCount, rowCount].every((count) => count >= 1 && count <= MAX_GRID_SIDE)) {
    throw invalid(`Cannot use the tile ${quote(tile)}: a grid has from 1 to ${MAX_GRID_SIDE} columns and rows.`);
  }
  const cellCount = columnCount * rowCount;
  const corners = [Number(from) - 1, Number(to) - 1];
  if (corners.some((cell) => cell < 0 || cell >= cellCount)) {
    throw invalid(`Cannot use the tile ${quote(tile)}: the cells of that grid count from 1 to ${cellCount}.`);
  }
  return {
    columns: spanOf(corners.map((cell) => cell % columnCount), columnCount),
    rows: spanOf(corners.map((cell) => Math.floor(cell / columnCount)), rowCount),
  };
}

/**
 * The part of an area that a tile covers. Neighbouring tiles are exactly `gap` apart, and as far from the edges, since
 * pixels that do not divide evenly go to the tiles. Throws `invalid` if that leaves nothing of the tile.
 */
export function tileRect(tile: Tile, area: Rect, gap = 0): Rect {
  const { columns, rows } = parseTile(tile);
  const across = measure(columns, area.width, gap);
  const down = measure(rows, area.height, gap);
  if (across.length < 1 || down.length < 1) {
    throw invalid(
      `There is no room for the tile ${quote(tile)} with a gap of ${gap} in ${area.width}x${area.height} pixels. ` +
        "Use a smaller gap or grid.",
    );
  }
  return { x: area.x + across.offset, y: area.y + down.offset, width: across.length, height: down.length };
}

/** The part of an area that its tiles may cover. */
export function insideGap(area: Rect, gap = 0): Rect {
  return grow(area, { left: gap, right: gap, top: gap, bottom: gap }, -1);
}

/**
 * The index of the tile that a window goes to next, given how well it matches each of them. That is the one after the
 * tile that it fills, or the first if it fills none. `current` is the tile that it is in, where that is known.
 */
export function nextTile(matches: readonly Match[], current?: number): number {
  const best = BEST_MATCH_FIRST.find((match) => matches.includes(match));
  const start = current ?? matches.findIndex((match) => match === best);
  const following = matches.map((_, step) => (start + 1 + step) % matches.length);
  // A minimum size can make several tiles give the same frame. Those are passed over, so that each press has an effect.
  return following.find((index) => matches[index] !== best) ?? following[0];
}

function spanOf(ends: readonly number[], count: number): Span {
  return { first: Math.min(...ends), last: Math.max(...ends), count };
}

// Each column or row is a gap and then a cell. One more gap is left over for the far edge.
function measure({ first, last, count }: Span, whole: number, gap: number): { offset: number; length: number } {
  const startOf = (index: number): number => Math.floor(index * (whole - gap) / count);
  const offset = startOf(first) + gap;
  return { offset, length: startOf(last + 1) - offset };
}
