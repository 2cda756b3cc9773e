import assert from "node:assert/strict";
import * as fc from "fast-check";
import { bounds } from "../../../api/model/geometry/rect.ts";
import { nextTile, tileRect } from "../../../api/model/geometry/tiles.ts";
import { tileOrTiles } from "../../../api/model/options/geometry_kinds.ts";

const coordinate = fc.integer({ min: -3000, max: 3000 });
const side = fc.integer({ min: 400, max: 4000 });
const areas = fc.record({ x: coordinate, y: coordinate, width: side, height: side }, { noNullPrototype: true });
const counts = fc.integer({ min: 1, max: 9 });
const gaps = fc.integer({ min: 0, max: 30 });
const AREA = { x: 10, y: 20, width: 1000, height: 601 };

Deno.test("leaves exactly the gap between cells and at the edges, and cells that differ by a pixel at most", () => {
  const property = fc.property(areas, counts, counts, gaps, (area, columns, rows, gap) => {
    const cell = (column, row) => tileRect(`${columns}x${rows}:${row * columns + column + 1}`, area, gap);
    const widths = [];
    let y = area.y + gap;
    for (let row = 0; row < rows; row++) {
      let x = area.x + gap;
      for (let column = 0; column < columns; column++) {
        const { width } = cell(column, 0);
        assert.deepEqual(cell(column, row), { x, y, width, height: cell(0, row).height });
        widths.push(width);
        x += width + gap;
      }
      assert.equal(x, area.x + area.width);
      y += cell(0, row).height + gap;
    }
    assert.equal(y, area.y + area.height);
    assert.ok(Math.max(...widths) - Math.min(...widths) <= 1);
  });
  fc.assert(property, { seed: 11, numRuns: 300 });
});

Deno.test("takes two cells for opposite corners, in either order", () => {
  const property = fc.property(areas, counts, counts, gaps, fc.nat(), fc.nat(), (area, columns, rows, gap, a, b) => {
    const rect = (cells) => tileRect(`${columns}x${rows}:${cells}`, area, gap);
    const from = a % (columns * rows) + 1;
    const to = b % (columns * rows) + 1;
    assert.deepEqual(rect(`${from}-${to}`), bounds([rect(from), rect(to)]));
  });
  fc.assert(property, { seed: 12, numRuns: 300 });
});

Deno.test("puts named tiles and grid tiles where their words say", () => {
  assert.deepEqual(tileRect("bottom-left", AREA), { x: 10, y: 320, width: 500, height: 301 });
  assert.deepEqual(tileRect("full", AREA, 8), { x: 18, y: 28, width: 984, height: 585 });
  assert.deepEqual(tileRect("3x2:5-6", AREA), { x: 343, y: 320, width: 667, height: 301 });
});

Deno.test("says what is wrong with a tile, a list or a gap", () => {
  const refuses = (value, message) =>
    assert.throws(() => tileOrTiles.check(value, "TILE"), { code: "invalid", message });
  for (const word of ["3x1", "3x1:", "3x1:1-", "3x1:1.5", "-3x1:1", "constructor", 3]) refuses(word, /COLSxROWS/);
  for (const word of ["0x1:1", "1x101:1", `${"9".repeat(400)}x1:1`]) refuses(word, /from 1 to 100 columns/);
  for (const word of ["3x2:0", "3x2:7", "3x2:1-7"]) refuses(["left", word], /count from 1 to 6/);
  refuses([], /from 1 to 32 tiles/);
  refuses(Array(33).fill("left"), /from 1 to 32 tiles/);
  assert.throws(() => tileRect("top", AREA, 200), { code: "invalid", message: /no room .* gap of 200 in 1000x601/ });
});

Deno.test("goes on from the tile that is filled best, past those that would change nothing", () => {
  assert.equal(nextTile(["none", "none", "none"]), 0);
  assert.equal(nextTile(["none", "rounded", "none"]), 2);
  assert.equal(nextTile(["none", "none", "exact"]), 0);
  assert.equal(nextTile(["rounded", "exact", "rounded"]), 2);
  assert.equal(nextTile(["exact", "exact", "none"]), 2);
  assert.equal(nextTile(["exact", "none", "exact", "none"], 2), 3);
  assert.equal(nextTile(["none", "none", "none"], 1), 2);
  assert.equal(nextTile(["exact", "exact"]), 1);
});

Deno.test("visits every frame of a list, whichever tiles give the same one", () => {
  const property = fc.property(fc.array(fc.nat(3), { minLength: 2, maxLength: 8 }), (frames) => {
    const visited = new Set();
    let current;
    for (let press = 0; press < frames.length; press++) {
      current = nextTile(frames.map((frame) => frame === frames[current] ? "exact" : "none"), current);
      visited.add(frames[current]);
    }
    assert.deepEqual(visited, new Set(frames));
  });
  fc.assert(property, { seed: 13, numRuns: 500 });
});
