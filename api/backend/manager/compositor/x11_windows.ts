import { xlib } from "../../../../ffi/mod.ts";
import { type SizeHints, thickness } from "../../../model/geometry/measures.ts";
import { grow, NO_INSETS, sameSize } from "../../../model/geometry/rect.ts";
import type { Insets, Rect, Size } from "../../../model/geometry/types.ts";
import { peerOf } from "../../../runtime/socket_peer.ts";
import { display, root, visitXServer } from "../../xlib/connection.ts";
import { measure } from "../../xlib/frames.ts";
import { readSizeHints } from "../../xlib/size_hints.ts";
import { treeOf } from "../../xlib/windows.ts";
import type { DisplayOwner } from "./display_owner.ts";
import type { Link, Snapshot, WindowFacts } from "./link.ts";

/** How far below the root a program's X window can be: KWin puts it in a wrapper window, and the wrapper in a frame. */
const DEPTH = 3;
/** If the X server's and the compositor's widths of a window differ by more than this share, XWayland is scaled. */
const SAME_SCALE_TOLERANCE = 0.1;

/** Adds to a compositor's facts what it leaves out about X11 windows, by asking the X server. */
export class X11Windows {
  readonly #link: Link;
  readonly #owner: DisplayOwner;
  readonly #connected: boolean;
  // The X id of each listed window that came without one, by key. `null` if the search for it has found none.
  readonly #xids = new Map<string, number | null>();
  readonly #decorations = new Map<string, { size: Size; insets: Insets }>();

  /** `connected` is true if GTK's display is the compositor's XWayland, so that an X connection is already open. */
  constructor(link: Link, owner: DisplayOwner, connected: boolean) {
    this.#link = link;
    this.#owner = owner;
    this.#connected = connected;
  }

  /** A snapshot in which each X11 window has its X id and its `area`, the frame less the decorations. */
  complete(given: Snapshot): Snapshot {
    const unknown = given.windows.filter(({ key, xid }) => xid === null && !this.#xids.has(key));
    let snapshot = given;
    if (unknown.some(({ x11 }) => x11)) {
      const xids = this.#readXServer(() => descendants(root, DEPTH)) ?? [];
      snapshot = this.#link.exchange([{ op: "identify", xids }]);
    }
    for (const window of unknown) this.#xids.set(window.key, this.#guessXid(window));
    this.#forgetClosedWindows(snapshot);
    for (const window of snapshot.windows) {
      window.xid ??= this.#xids.get(window.key) ?? null;
      // Growing by a factor of -1 takes the decorations off.
      if (window.frame && !window.area) window.area = grow(window.frame, this.#decorationsOf(window, window.frame), -1);
    }
    return snapshot;
  }

  /** An X11 window's size hints, if the X server counts its size as the compositor does. */
  sizeHints(xid: number, size: Size): SizeHints | null {
    return this.#readXServer(() => {
      const measures = measure(xid);
      if (!measures || Math.abs(measures.area.width / size.width - 1) > SAME_SCALE_TOLERANCE) return null;
      return readSizeHints(xid, thickness(measures.shadow));
    });
  }

  #forgetClosedWindows({ windows }: Snapshot): void {
    const present = new Set(windows.map(({ key }) => key));
    for (const cache of [this.#xids, this.#decorations]) {
      for (const key of cache.keys()) {
        if (!present.has(key)) cache.delete(key);
      }
    }
  }

  // Runs `read` with a connection to the compositor's XWayland, or gives `null` if there can be none.
  #readXServer<T>(read: () => T): T | null {
    if (this.#connected) return read();
    // DISPLAY may name another desktop's X server, where the same ids are other windows.
    return visitXServer(() => this.#owner.is(peerOf(xlib.XConnectionNumber(display))?.pid) ? read() : null);
  }

  #guessXid(window: WindowFacts): number | null {
    if (!this.#connected || !this.#link.guessXid) return null;
    return this.#link.guessXid(window, new Set(this.#xids.values()));
  }

  // Decorations change only together with the frame's size. So a cached value saves opening an X connection.
  #decorationsOf({ key, xid }: WindowFacts, frame: Rect): Insets {
    const known = this.#decorations.get(key);
    if (known && !this.#connected && sameSize(known.size, frame)) return known.insets;
    if (xid === null) return NO_INSETS;
    const insets = this.#readXServer(() => this.#link.measureX11Decorations?.(xid, frame));
    if (!insets) return NO_INSETS;
    this.#decorations.set(key, { size: frame, insets });
    return insets;
  }
}

function descendants(window: number, depth: number): number[] {
  const children = depth > 0 ? treeOf(window)?.children ?? [] : [];
  return children.flatMap((child) => [child, ...descendants(child, depth - 1)]);
}
