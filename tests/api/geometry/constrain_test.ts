import assert from "node:assert/strict";
import * as fc from "fast-check";
import { constrainSize } from "../../../mod.ts";

const size = (width, height) => ({ width, height });
const SEEDED = { seed: 1, numRuns: 2000 };
const sizes = fc.record({ width: fc.integer({ min: 0, max: 3000 }), height: fc.integer({ min: 0, max: 3000 }) });
const optional = (min, max) => fc.option(fc.integer({ min, max }));
const limits = {
  minWidth: optional(0, 200),
  minHeight: optional(0, 200),
  maxWidth: optional(300, 2000),
  maxHeight: optional(300, 2000),
};
const steps = {
  baseWidth: optional(0, 100),
  baseHeight: optional(0, 100),
  widthIncrement: optional(1, 40),
  heightIncrement: optional(1, 40),
};

Deno.test("counts increments from the base, or else from the minimum", () => {
  assert.deepEqual(
    constrainSize(size(107, 107), { baseWidth: 4, widthIncrement: 10, minHeight: 5, heightIncrement: 20 }),
    size(104, 105),
  );
  assert.deepEqual(
    constrainSize(size(1, 1), { baseWidth: 4, minWidth: 30, widthIncrement: 10, baseHeight: 50 }),
    size(34, 50),
  );
});

Deno.test("shrinks to an aspect ratio, and grows only where a minimum is in the way", () => {
  assert.deepEqual(constrainSize(size(500, 500), { maxWidth: 320, aspect: 16 / 9 }), size(320, 180));
  assert.deepEqual(constrainSize(size(900, 300), { aspect: { min: 1, max: 2 } }), size(600, 300));
  assert.deepEqual(constrainSize(size(450, 300), { aspect: { min: 1, max: 2 } }), size(450, 300));
  assert.deepEqual(constrainSize(size(400, 50), { minWidth: 400, aspect: 2 }), size(400, 200));
  assert.deepEqual(constrainSize(size(500, 120), { baseWidth: 20, baseHeight: 20, aspect: 2 }), size(220, 120));
});

Deno.test("always lands within the limits and on a step", async () => {
  await fc.assert(
    fc.property(
      sizes,
      fc.record({ ...limits, ...steps, aspect: fc.constantFrom(null, 1, 16 / 9, 0.5) }),
      (wanted, constraints) => {
        const { width } = constrainSize(wanted, constraints);
        assert.ok(
          width >= (constraints.minWidth ?? constraints.baseWidth ?? 1) && width <= (constraints.maxWidth ?? Infinity),
        );
        assert.equal(
          Math.abs(width - (constraints.baseWidth ?? constraints.minWidth ?? 0)) % (constraints.widthIncrement ?? 1),
          0,
        );
      },
    ),
    SEEDED,
  );
});

Deno.test("leaves a size that it has given as it is, so that nothing drifts", async () => {
  await fc.assert(
    fc.property(
      sizes,
      fc.record({ ...limits, ...steps, aspect: fc.constantFrom(null, 1, 16 / 9, 0.5) }),
      (wanted, constraints) => {
        const once = constrainSize(wanted, constraints);
        assert.deepEqual(constrainSize(once, constraints), once);
      },
    ),
    SEEDED,
  );
});

Deno.test("refuses what no size could meet, and a mistyped name", () => {
  assert.throws(() => constrainSize(size(1, 1), { minWidth: 9, maxWidth: 8 }), { code: "invalid" });
  assert.throws(() => constrainSize(size(1, 1), { maxWdith: 8 }), {
    code: "invalid",
    message: /Did you mean maxWidth\?/,
  });
  assert.throws(() => constrainSize(size(NaN, 1), {}), { code: "invalid", message: /width/ });
});
