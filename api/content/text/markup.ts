import { cairo, cString } from "../../../ffi/mod.ts";
import { invalid } from "../../model/errors.ts";
import { MAX_FONT_SIZE } from "../../model/options/content.ts";
import { takeString } from "../../runtime/c_values.ts";
import { catchComplaint } from "../../runtime/complaints.ts";
import { ErrorSlot } from "../../runtime/gerror.ts";

const PANGO_UNITS_PER_POINT = 1024;
/** The font size that is assumed where the markup only scales the theme's font. */
const ASSUMED_POINTS = 12;

/** Throws `invalid` unless Pango can read and draw this markup. */
export function checkMarkup(markup: string): void {
  if (largestPixels(attributesOf(markup)) > MAX_FONT_SIZE) {
    throw invalid(`markup has a font or spacing that is too large: the limit is ${MAX_FONT_SIZE} pixels.`);
  }
}

// The markup's attributes as Pango prints them, one a line, as in `0 5 size 12288`. Throws `invalid`.
function attributesOf(markup: string): string {
  const error = new ErrorSlot();
  const listAddress = new BigUint64Array(1);
  const complaint = catchComplaint(() =>
    cairo.pango_parse_markup(cString(markup), -1, 0, listAddress, null, null, error.buffer)
  );
  const list = Deno.UnsafePointer.create(listAddress[0]);
  const attributes = list ? takeString(cairo.pango_attr_list_to_string(list)) ?? "" : "";
  if (list) cairo.pango_attr_list_unref(list);
  const problem = error.take() ?? complaint;
  if (problem) throw invalid(`markup is not valid: ${problem}. Escape & and <, or use text.`);
  return attributes;
}

// An upper bound, in pixels, for the fonts and spacings in some attributes.
function largestPixels(attributes: string): number {
  const largest = (pattern: RegExp): number =>
    attributes.matchAll(pattern).reduce((most, [, number]) => Math.max(most, Number(number)), 0);
  const size = largest(/size (\d+)$/gm) / PANGO_UNITS_PER_POINT;
  const describedSize = largest(/font-desc .*?([\d.]+)(px)?( @.*)?"$/gm);
  const scale = Math.max(largest(/ scale ([\d.]+)$/gm), 1);
  const spacing = largest(/(?:spacing|rise|line-height) -?(\d+)$/gm) / PANGO_UNITS_PER_POINT;
  const points = Math.max(Math.max(size, describedSize, ASSUMED_POINTS) * scale, spacing);
  // Three points are four pixels.
  return points * 4 / 3;
}
