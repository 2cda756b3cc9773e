import { X } from "../../../../ffi/mod.ts";
import { GtkwinError } from "../../../model/errors.ts";
import { thickness } from "../../../model/geometry/measures.ts";
import { isSizedByManager, type StateName } from "../../../model/state.ts";
import { defer } from "../../../runtime/loop.ts";
import { type Steps, waitAtMost } from "../../../runtime/pending_tasks.ts";
import { atom, root } from "../../xlib/connection.ts";
import { readInsets, shadowOf } from "../../xlib/frames.ts";
import { FROM_USER, readNumbers, sendMessage, titleOf, writeLatin1, writeText } from "../../xlib/properties.ts";
import { isManaged, missingOnX11, supports } from "../../xlib/window_manager.ts";
import { attributesOf, parentOf, presenceOf, selectEvents } from "../../xlib/windows.ts";
import { isSway } from "../../xlib/xwayland.ts";
import type { ForeignWindow, Look, Observer } from "../manager.ts";
import { missingLook, readLook, sendLook } from "./look.ts";
import { EwmhWindow } from "./window.ts";

/** How long a restored window's program gets to draw its shadow again. Some programs never do. */
const SHADOW_MILLISECONDS = 750;
/** The events after which a window may be gone. */
const CLOSING_EVENTS: readonly number[] = [X.DestroyNotify, X.UnmapNotify, X.ReparentNotify];

/** Another program's X window. */
export class EwmhForeignWindow extends EwmhWindow implements ForeignWindow {
  // A program that draws its own shadow drops it while maximized or fullscreen. The shadow comes back some time after
  // the window is restored, and changes the geometry once more, so `roundTrip` waits for it.
  #awaitsShadow = false;

  /** Follows a top-level window that is shown, or gives `null` if the id names no such thing. */
  static follow(xid: number, observer: Observer): EwmhForeignWindow | null {
    // A top-level window is one that the window manager manages, or a child of the root.
    if (!xid || (!isManaged(xid) && parentOf(xid) !== root)) return null;
    selectEvents(xid, X.StructureNotifyMask | X.PropertyChangeMask | X.FocusChangeMask);
    const window = new EwmhForeignWindow(xid, attributesOf(xid)?.overrideRedirect ?? false, observer);
    if (window.exists()) return window;
    window[Symbol.dispose]();
    return null;
  }

  exists(): boolean {
    const presence = presenceOf(this.xid);
    // The X server gives a closed program's ids to the next one. A new window with this id lacks the events that
    // `follow` selected.
    if (!presence || !(presence.ourEvents & X.FocusChangeMask)) return false;
    // A program that hides its window instead of destroying it has closed it, as far as anyone else can tell.
    return !presence.unmapped || isManaged(this.xid);
  }

  sendTitle(title: string): void {
    writeText(this.xid, "_NET_WM_NAME", title);
    writeLatin1(this.xid, "WM_NAME", title);
  }

  /** Why the window's title bar, opacity or urgency, which together are its "look", cannot be set, or `null`. */
  missingLook(name: keyof Look): string | null {
    return missingLook(name);
  }

  look(): Look {
    return readLook(this.xid);
  }

  sendLook(changes: Partial<Look>): void {
    sendLook(this.xid, changes);
  }

  /** Also notes whether the window's shadow is due to come back. */
  override sendState(name: StateName, on: boolean): void {
    // A program that draws its own shadow sets this property, and needs a compositor for the shadow to show.
    const canHaveShadow = readInsets(this.xid, "_GTK_FRAME_EXTENTS") && !missingOnX11("transparency");
    if (name === "maximized" || name === "fullscreen") this.#awaitsShadow = !on && Boolean(canHaveShadow);
    super.sendState(name, on);
  }

  /** Waits for the window manager, and then for any shadow that is due to come back. */
  override *roundTrip(): Steps {
    yield* super.roundTrip();
    if (!this.#awaitsShadow) return;
    const isSettled = (): boolean => thickness(shadowOf(this.xid)).width > 0 || isSizedByManager(this.state());
    yield* waitAtMost(SHADOW_MILLISECONDS, isSettled, () => this.observer.changed());
    this.#awaitsShadow = false;
    yield* super.roundTrip();
  }

  sendClose(): void {
    // sway 1.12 claims to support _NET_CLOSE_WINDOW and ignores it, so there the program is asked directly.
    if (!this.unmanaged && supports("_NET_CLOSE_WINDOW") && !isSway()) {
      return sendMessage(this.xid, "_NET_CLOSE_WINDOW", [0, FROM_USER]);
    }
    if (!readNumbers(this.xid, "WM_PROTOCOLS").includes(atom("WM_DELETE_WINDOW"))) {
      throw new GtkwinError(
        "unsupported",
        `Cannot close window ${this.id}: its program takes no close requests, and no window manager can end it.`,
      );
    }
    sendMessage(this.xid, "WM_PROTOCOLS", [atom("WM_DELETE_WINDOW"), 0], "owner");
  }

  protected override onEvent(type: number, property: number): void {
    super.onEvent(type, property);
    if (property === atom("_NET_WM_NAME") || property === atom("WM_NAME")) defer(this.#reportTitle);
    if (CLOSING_EVENTS.includes(type) || property === atom("WM_STATE")) defer(this.#checkExists);
  }

  readonly #checkExists = (): void => {
    if (!this.exists()) this.observer.lost();
  };

  readonly #reportTitle = (): void => {
    const title = titleOf(this.xid);
    if (this.exists()) this.observer.renamed(title);
  };
}
