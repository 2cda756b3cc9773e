import { xlib } from "../../../../ffi/mod.ts";
import { type SizeHints, thickness } from "../../../model/geometry/measures.ts";
import { grow, NO_INSETS, sameSize } from "../../../model/geometry/rect.ts";
import type { Insets, Rect, Size } from "../../../model/geometry/types.ts";
import { peerOf } from "../../../runtime/socket_peer.ts";
import { display, root, visitXServer } from "../../xlib/connection.ts";
import { frameInsets, measure } from "../../xlib/frames.ts";
import { readText, titleOf } from "../../xlib/properties.ts";
import { readSizeHints } from "../../xlib/size_hints.ts";
import { isManaged } from "../../xlib/window_manager.ts";
import { treeOf } from "../../xlib/windows.ts";
import type { DisplayOwner } from "./display_owner.ts";
import type { Link, Snapshot, WindowFacts } from "./link.ts";

// KWin's frames hold a wrapper, which holds the window.
const DEPTH = 3;

/** Adds to a compositor's facts what it leaves out about X11 windows, by asking the X server. */
export class X11Windows {
  readonly #link: Link;
  readonly #owner: DisplayOwner;
  readonly #connected: boolean;
  // By key, for the windows that are there. `null` is a window that has been looked for and is not X11.
  readonly #xids = new Map<string, number | null>();
  readonly #decorations = new Map<string, { size: Size; insets: Insets }>();

  /** `connected` says that our display is that X server. */
  constructor(link: Link, owner: DisplayOwner, connected: boolean) {
    this.#link = link;
    this.#owner = owner;
    this.#connected = connected;
  }

  /** A snapshot in which each X11 window has its X id and its own area. */
  complete(given: Snapshot): Snapshot {
    const unknown = given.windows.filter(({ key, xid }) => xid === null && !this.#xids.has(key));
    let snapshot = given;
    if (unknown.some(({ x11 }) => x11)) {
      snapshot = this.#link.exchange([{ op: "identify", xids: this.#ask(() => descendants(root, DEPTH)) ?? [] }]);
    }
    for (const window of unknown) this.#xids.set(window.key, window.frame ? null : this.#lookAlike(window));
    const present = new Set(snapshot.windows.map(({ key }) => key));
    for (const map of [this.#xids, this.#decorations]) {
      for (const key of map.keys()) if (!present.has(key)) map.delete(key);
    }
    for (const window of snapshot.windows) {
      window.xid ??= this.#xids.get(window.key) ?? null;
      if (window.frame && !window.area) window.area = grow(window.frame, this.#decorationsOf(window, window.frame), -1);
    }
    return snapshot;
  }

  /** An X11 window's size hints, if the X server counts its size as the compositor does. */
  sizeHints(xid: number, size: Size): SizeHints | null {
    return this.#ask(() => {
      const measures = measure(xid);
      if (!measures || Math.abs(measures.area.width / size.width - 1) > 0.1) return null;
      return readSizeHints(xid, thickness(measures.shadow));
    });
  }

  #ask<T>(read: () => T): T | null {
    if (this.#connected) return read();
    // DISPLAY may name another desktop's X server, where the same ids are other windows.
    return visitXServer(() => this.#owner.is(peerOf(xlib.XConnectionNumber(display))?.pid) ? read() : null);
  }

  // wlr-foreign-toplevel does not say which windows are X11, so they are known by their title and class.
  #lookAlike({ title, wmClass }: WindowFacts): number | null {
    if (!this.#connected) return null;
    const taken = new Set(this.#xids.values());
    const isIt = (xid: number): boolean =>
      !taken.has(xid) && isManaged(xid) && titleOf(xid) === title &&
      (readText(xid, "WM_CLASS") ?? "").split("\0").includes(wmClass ?? "");
    return descendants(root, 1).find(isIt) ?? null;
  }

  // KWin 5 gives only the frame. The decorations can change only together with its size.
  #decorationsOf({ key, xid }: WindowFacts, frame: Rect): Insets {
    const known = this.#decorations.get(key);
    if (known && !this.#connected && sameSize(known.size, frame)) return known.insets;
    const insets = xid === null ? null : this.#ask(() => logicalDecorations(xid, frame));
    if (!insets) return NO_INSETS;
    this.#decorations.set(key, { size: frame, insets });
    return insets;
  }
}

// KWin may scale X11 windows, in steps of 5%. It then states their decorations in its own pixels or in the X server's.
function logicalDecorations(xid: number, frame: Rect): Insets | null {
  const measures = measure(xid);
  if (!measures) return null;
  const { area, decorations } = measures;
  const scale = Math.round(20 * grow(area, decorations).width / frame.width) / 20;
  if (!(scale > 1) || decorations.top < frameInsets(xid, area).top) return decorations;
  const down = (length: number): number => Math.round(length / scale);
  const { left, right, top, bottom } = decorations;
  return { left: down(left), right: down(right), top: down(top), bottom: down(bottom) };
}

function descendants(window: number, depth: number): number[] {
  const children = depth > 0 ? treeOf(window)?.children ?? [] : [];
  return children.flatMap((child) => [child, ...descendants(child, depth - 1)]);
}
