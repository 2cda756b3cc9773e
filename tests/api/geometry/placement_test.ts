import assert from "node:assert/strict";
import * as fc from "fast-check";
import { mergePlacements } from "../../../api/model/geometry/placement.ts";
import { bounds, fitInto, overlap } from "../../../api/model/geometry/rect.ts";
import { tileRect } from "../../../api/model/geometry/tiles.ts";

const coordinate = fc.integer({ min: -3000, max: 3000 });
const side = fc.integer({ min: 2, max: 4000 });
const rects = fc.record({ x: coordinate, y: coordinate, width: side, height: side }, { noNullPrototype: true });
const area = ({ width, height }) => width * height;
const TILINGS = [["left", "right"], ["top", "bottom"], ["top-left", "top-right", "bottom-left", "bottom-right"]];

function withoutUndefined(object) {
  return Object.fromEntries(Object.entries(object).filter(([, value]) => value !== undefined));
}

Deno.test("tiles cover any area exactly, odd sizes too", async () => {
  await fc.assert(
    fc.property(rects, (whole) => {
      for (const names of TILINGS) {
        const tiles = names.map((name) => tileRect(name, whole));
        assert.deepEqual(bounds(tiles), whole);
        assert.equal(tiles.reduce((sum, tile) => sum + area(tile), 0), area(whole));
        assert.equal(overlap(tiles[0], tiles[1]), 0);
      }
    }),
    { seed: 4, numRuns: 300 },
  );
});

Deno.test("fits any rectangle into any area, and leaves one that is in it alone", async () => {
  await fc.assert(
    fc.property(rects, rects, (rect, whole) => {
      const fitted = fitInto(rect, whole);
      assert.equal(overlap(fitted, whole), area(fitted));
      assert.deepEqual(fitInto(fitted, whole), fitted);
    }),
    { seed: 5, numRuns: 300 },
  );
});

Deno.test("keeps of an earlier placement only what still means the same", () => {
  const merged = (first, second) => withoutUndefined(mergePlacements(first, second));
  assert.deepEqual(merged({ x: 1, y: 2, gravity: "center" }, { width: 5 }), {
    x: 1,
    y: 2,
    gravity: "center",
    width: 5,
  });
  assert.deepEqual(merged({ x: 1, y: 2, gravity: "center" }, { x: 9 }), { x: 9 });
  assert.deepEqual(merged({ x: 1, y: 2, width: 7, height: 8, outer: true }, { y: 3, width: 5 }), {
    x: 1,
    y: 3,
    width: 5,
  });
});
