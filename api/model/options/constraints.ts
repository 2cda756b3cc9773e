import { constrain } from "../geometry/constrain.ts";
import type { Constraints, Size } from "../geometry/types.ts";
import { MAX_DIMENSION } from "../limits.ts";
import { option, optionError, words } from "../wording.ts";
import { aspect } from "./geometry_kinds.ts";
import { checkFields, integer, nullable, number } from "./kinds.ts";
import { kindsOf, type OptionSpec, type OptionSpecs } from "./spec.ts";

function limit(least: number, help: string): OptionSpec {
  return { kind: nullable(integer(least, MAX_DIMENSION)), initial: null, needs: "constraints", help };
}

/** The specs of {@linkcode Constraints}. */
export const constraintOptions: OptionSpecs<Constraints> = {
  // GTK applies a minimum size on every backend, so these two need no feature.
  minWidth: { ...limit(0, "Least width"), needs: undefined },
  minHeight: { ...limit(0, "Least height"), needs: undefined },
  maxWidth: limit(1, "Greatest width"),
  maxHeight: limit(1, "Greatest height"),
  baseWidth: limit(0, "Width that increments count from"),
  baseHeight: limit(0, "Height that increments count from"),
  widthIncrement: limit(1, "Step that the width changes by"),
  heightIncrement: limit(1, "Step that the height changes by"),
  aspect: { kind: nullable(aspect), initial: null, needs: "constraints", help: "Aspect ratio, or a range of them" },
};

/** Throws `invalid` if no size could meet these constraints. */
export function checkConsistent(constraints: Partial<Constraints>): void {
  for (const side of ["Width", "Height"] as const) {
    // Where there is no minimum, ICCCM uses the base size as one.
    const lower = constraints[`min${side}`] == null ? "base" : "min";
    const least = constraints[`${lower}${side}`] ?? 0;
    const greatest = constraints[`max${side}`] ?? Infinity;
    if (least <= greatest) continue;
    const lowerOption = option(lower + side);
    const upperOption = option(`max${side}`);
    throw optionError("invalid", words`${lowerOption} (${least}) must not be more than ${upperOption} (${greatest}).`);
  }
}

/**
 * The size that a window with these constraints takes when it is asked for `size`: the largest allowed one that is no
 * larger, or else the smallest. Pure, so it needs no display. Replaces `gdk_window_constrain_size`.
 *
 * ```ts
 * import { constrainSize } from "@gtkwin/gtkwin";
 *
 * constrainSize({ width: 500, height: 500 }, { maxWidth: 320, aspect: 16 / 9 }); // 320 by 180
 * ```
 */
export function constrainSize(size: Size, constraints: Partial<Constraints>): Size {
  const checked = checkFields(constraints, kindsOf(constraintOptions), "the constraints") as Partial<Constraints>;
  checkConsistent(checked);
  const side = number(0, Number.MAX_SAFE_INTEGER);
  return constrain({ width: side.check(size?.width, "width"), height: side.check(size?.height, "height") }, checked);
}
