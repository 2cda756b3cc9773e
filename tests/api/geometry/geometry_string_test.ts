import assert from "node:assert/strict";
import * as fc from "fast-check";
import { parseGeometry } from "../../../api/model/geometry/geometry_string.ts";

Deno.test("tells -0-0 from +0+0, and an offset from the corner that it counts from", () => {
  assert.deepEqual(parseGeometry("-0-0"), { offset: { x: 0, y: 0 }, gravity: "south-east" });
  assert.deepEqual(parseGeometry("+0+0"), { offset: { x: 0, y: 0 }, gravity: "north-west" });
  assert.deepEqual(parseGeometry("=30X20+-5-7"), {
    size: { width: 30, height: 20 },
    offset: { x: -5, y: 7 },
    gravity: "south-west",
  });
});

Deno.test("refuses half a geometry, and one past the limits", () => {
  for (const text of ["", "300", "300x", "+10", "0x10", "99999x10", "+99999+0", "1x1+1+1\n", "1.5x2", "１x１"]) {
    assert.throws(() => parseGeometry(text), { code: "invalid" }, text);
  }
});

Deno.test("reads back any geometry that is written out", async () => {
  const side = fc.integer({ min: 1, max: 16384 });
  const offset = fc.integer({ min: -16000, max: 16000 });
  const sign = fc.constantFrom("+", "-");
  await fc.assert(
    fc.property(side, side, sign, offset, sign, offset, (width, height, across, x, down, y) => {
      const parsed = parseGeometry(`${width}x${height}${across}${x}${down}${y}`);
      assert.deepEqual(parsed.size, { width, height });
      assert.deepEqual(parsed.offset, { x, y });
      assert.equal(parsed.gravity.endsWith("east"), across === "-");
      assert.equal(parsed.gravity.startsWith("south"), down === "-");
    }),
    { seed: 2, numRuns: 500 },
  );
});

Deno.test("gives whole numbers or `invalid` for any text", async () => {
  await fc.assert(
    fc.property(fc.string({ unit: fc.constantFrom(..."0123456789x+-= .e\0"), maxLength: 14 }), (text) => {
      let parsed;
      try {
        parsed = parseGeometry(text);
      } catch (error) {
        return error.code === "invalid";
      }
      return Object.values({ ...parsed.size, ...parsed.offset }).every(Number.isInteger);
    }),
    { seed: 3, numRuns: 3000 },
  );
});
