import { structs, xlib } from "../../../ffi/mod.ts";
import type { Rect } from "../../model/geometry/types.ts";
import { cached, Fact } from "./cache.ts";
import { atomName, display, root } from "./connection.ts";

/** A monitor as RandR has it, in device pixels. */
export interface Output {
  name: string;
  primary: boolean;
  rect: Rect;
}

/** The active monitors. Calls `XRRGetMonitors`. */
export function outputs(): readonly Output[] {
  return cached(root, Fact.outputs, readOutputs);
}

function readOutputs(): Output[] {
  const { size, fields } = structs.XRRMonitorInfo;
  const count = new Int32Array(1);
  const onlyActive = 1;
  const list = xlib.XRRGetMonitors(display, BigInt(root), onlyActive, count);
  if (!list) return [];
  const view = new Deno.UnsafePointerView(list);
  const found = Array.from({ length: count[0] }, (_, index) => {
    const field = (name: keyof typeof fields): number => view.getInt32(index * size + fields[name]);
    return {
      name: atomName(field("name")) ?? String(index),
      primary: field("primary") !== 0,
      rect: { x: field("x"), y: field("y"), width: field("width"), height: field("height") },
    };
  });
  xlib.XRRFreeMonitors(list);
  return found;
}
