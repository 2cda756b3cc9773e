import { X } from "../../../ffi/mod.ts";
import { constrain } from "../../geometry/constrain.ts";
import {
  describeGeometry,
  hasPosition,
  hasSize,
  type Placement,
  wantedPosition,
  wantedSize,
} from "../../geometry/placement.ts";
import { grow, toLogical } from "../../geometry/rect.ts";
import type { Point, Rect, Size } from "../../geometry/types.ts";
import type { Plan } from "../backend.ts";
import { screenScale } from "../gdk_monitors.ts";
import type { Client } from "./client.ts";
import { logicalInsets, type Measures, thickness } from "./frames.ts";
import { sendMessage } from "./properties.ts";
import type { SizeHints } from "./size_hints.ts";
import { FROM_USER } from "./stacking.ts";
import { supports } from "./window_manager.ts";
import { configure } from "./windows.ts";

/** Where a placement puts a window. */
export interface Target {
  /** The frame's top-left corner, in logical pixels. */
  position: Point;
  /** The window's own area, in logical pixels. */
  size: Size;
  /** The same in device pixels. */
  deviceSize: Size;
}

/** A window's frame and size in logical pixels. */
export function logicalGeometry({ area, decorations }: Measures, scale: number): { frame: Rect; size: Size } {
  const { width, height } = toLogical(area, scale);
  const { x, y } = toLogical(grow(area, decorations), scale);
  const extra = thickness(logicalInsets(decorations, scale));
  return { size: { width, height }, frame: { x, y, width: width + extra.width, height: height + extra.height } };
}

/** Works out where a placement puts a window that has these measures and hints. */
export function targetOf(placement: Placement, measures: Measures, { constraints, gravity }: SizeHints): Target {
  const scale = screenScale();
  const { frame, size: present } = logicalGeometry(measures, scale);
  const decorations = logicalInsets(measures.decorations, scale);
  const wanted = wantedSize(placement, present, decorations);
  const deviceSize = hasSize(placement)
    ? constrain({ width: wanted.width * scale, height: wanted.height * scale }, constraints)
    : { width: measures.area.width, height: measures.area.height };
  const size = { width: Math.floor(deviceSize.width / scale), height: Math.floor(deviceSize.height / scale) };
  return { position: wantedPosition(placement, size, { frame, decorations, gravity }), size, deviceSize };
}

/** Plans a move, a resize or both. */
export function planPlacement(client: Client, placement: Placement): Plan {
  const scale = screenScale();
  const measures = client.measure();
  const resizes = hasSize(placement);
  const hints = resizes
    ? client.sizeHints(thickness(measures.shadow))
    : { constraints: {}, gravity: "north-west" } as const;
  const { position, size, deviceSize } = targetOf(placement, measures, hints);
  const moves = hasPosition(placement) || !["north-west", "static"].includes(hints.gravity);
  let slack = 0;
  const near = (a: number, b: number): boolean => Math.abs(a - b) <= slack;
  const corner = { x: position.x * scale, y: position.y * scale };
  return {
    asked: resizes ? describeGeometry(size, moves ? position : null) : `the position ${position.x},${position.y}`,
    actual(): string {
      const now = logicalGeometry(client.measure(), scale);
      return describeGeometry(now.size, now.frame);
    },
    holds(): boolean {
      const now = logicalGeometry(client.measure(), scale);
      return (!moves || (now.frame.x === position.x && now.frame.y === position.y)) &&
        (!resizes || (near(now.size.width, size.width) && near(now.size.height, size.height)));
    },
    send(): void {
      // Window managers round an aspect ratio each in their own way.
      if ("aspect" in hints.constraints && hints.constraints.aspect) slack = 2;
      if (resizes) client.willResize(size);
      sendGeometry(client, measures, moves ? corner : undefined, resizes ? deviceSize : undefined);
    },
  };
}

/** Asks for the frame's corner, the own area's size or both, in device pixels. */
function sendGeometry(client: Client, { shadow }: Measures, corner?: Point, size?: Size): void {
  const window = client.xid ?? 0;
  const extra = thickness(shadow);
  const outer = size && { width: size.width + extra.width, height: size.height + extra.height };
  const origin = corner && { x: corner.x - shadow.left, y: corner.y - shadow.top };
  if (client.unmanaged || !supports("_NET_MOVERESIZE_WINDOW")) return configure(window, { ...origin, ...outer });
  // Unlike a plain configure request, this message names its own gravity, so the window's does not matter.
  const flags = X.NorthWestGravity | (origin ? 0x300 : 0) | (outer ? 0xc00 : 0) | FROM_USER << 12;

  sendMessage(window, "_NET_MOVERESIZE_WINDOW", [
    flags,
    origin?.x ?? 0,
    origin?.y ?? 0,
    outer?.width ?? 0,
    outer?.height ?? 0,
  ]);
}
