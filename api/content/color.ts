import { cString, gdk } from "../../ffi/mod.ts";
import { mustBe, text } from "../model/options/kinds.ts";

/** A colour, by any name or notation that GDK reads, as red, green, blue and alpha from 0 to 1. */
export function parseColor(value: unknown, name: string): Float32Array<ArrayBuffer> {
  const rgba = new Float32Array(4);
  // The new array is all zeros, which is transparent already.
  if (value === "transparent" || gdk.gdk_rgba_parse(rgba, cString(text(255).check(value, name)))) return rgba;
  throw mustBe(name, `a colour, such as "teal", "#08c" or "rgba(0,0,0,0.5)"`, value);
}
