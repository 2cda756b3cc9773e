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
import { attributesOf, parentOf, selectEvents } from "../../xlib/windows.ts";
import { isSway } from "../../xlib/xwayland.ts";
import type { ForeignWindow, Look, Observer } from "../manager.ts";
import { missingLook, readLook, sendLook } from "./look.ts";
import { EwmhWindow } from "./window.ts";

/** How long a program gets to take its shadow back, in milliseconds. Some never have one. */
const SHADOW_PATIENCE = 750;
const MAY_END: readonly number[] = [X.DestroyNotify, X.UnmapNotify, X.ReparentNotify];

/** Another program's X window. */
export class EwmhForeignWindow extends EwmhWindow implements ForeignWindow {
  // A window that draws its own shadow has none while it is maximized, and takes it back in its own time.
  #awaitsShadow = false;

  /** Follows a top-level window that is shown, or gives `null` if the id names no such thing. */
  static follow(xid: number, observer: Observer): EwmhForeignWindow | null {
    if (!xid || (!isManaged(xid) && parentOf(xid) !== root)) return null;
    selectEvents(xid, X.StructureNotifyMask | X.PropertyChangeMask | X.FocusChangeMask);
    const window = new EwmhForeignWindow(xid, attributesOf(xid)?.overrideRedirect ?? false, observer);
    if (window.exists()) return window;
    window[Symbol.dispose]();
    return null;
  }

  exists(): boolean {
    const attributes = attributesOf(this.xid);
    // The next program to connect gets the same ids. Its window is one that we have asked no events of.
    if (!attributes || !(attributes.ourEvents & X.FocusChangeMask)) return false;
    // A program that hides its window instead of destroying it has closed it, as far as anyone else can tell.
    return !attributes.unmapped || isManaged(this.xid);
  }

  sendTitle(title: string): void {
    writeText(this.xid, "_NET_WM_NAME", title);
    writeLatin1(this.xid, "WM_NAME", title);
  }

  missingLook(name: keyof Look): string | null {
    return missingLook(name);
  }

  look(): Look {
    return readLook(this.xid);
  }

  sendLook(changes: Partial<Look>): void {
    sendLook(this.xid, changes);
  }

  override sendState(name: StateName, on: boolean): void {
    const hasShadowWhenFree = readInsets(this.xid, "_GTK_FRAME_EXTENTS") && !missingOnX11("transparency");
    if (name === "maximized" || name === "fullscreen") this.#awaitsShadow = !on && Boolean(hasShadowWhenFree);
    super.sendState(name, on);
  }

  override *roundTrip(): Steps {
    yield* super.roundTrip();
    if (!this.#awaitsShadow) return;
    const isSettled = (): boolean => thickness(shadowOf(this.xid)).width > 0 || isSizedByManager(this.state());
    yield* waitAtMost(SHADOW_PATIENCE, isSettled, () => this.observer.changed());
    this.#awaitsShadow = false;
    yield* super.roundTrip();
  }

  sendClose(): void {
    // sway 1.12 lists this message, and ignores it.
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
    if (property === atom("_NET_WM_NAME") || property === atom("WM_NAME")) defer(this.#announceTitle);
    if (MAY_END.includes(type) || property === atom("WM_STATE")) defer(this.#checkExists);
  }

  readonly #checkExists = (): void => {
    if (!this.exists()) this.observer.lost();
  };

  readonly #announceTitle = (): void => {
    const title = titleOf(this.xid);
    if (this.exists()) this.observer.renamed(title);
  };
}
