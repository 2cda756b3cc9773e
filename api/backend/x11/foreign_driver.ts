import { X } from "../../../ffi/mod.ts";
import { GtkwinError } from "../../errors.ts";
import { defer } from "../../runtime/loop.ts";
import type { ForeignDriver, Observer } from "../backend.ts";
import { Client } from "./client.ts";
import { atom, root } from "./connection.ts";
import { readNumbers, sendMessage, writeText } from "./properties.ts";
import { FROM_USER, hex } from "./stacking.ts";
import { isManaged, supports } from "./window_manager.ts";
import { attributesOf, parentOf, selectEvents } from "./windows.ts";

const MAY_END: readonly number[] = [X.DestroyNotify, X.UnmapNotify, X.ReparentNotify];

/** Drives another program's window. */
export class X11ForeignDriver extends Client implements ForeignDriver {
  readonly unmanaged: boolean;

  private constructor(window: number, observer: Observer) {
    super(observer);
    selectEvents(window, X.StructureNotifyMask | X.PropertyChangeMask | X.FocusChangeMask);
    this.unmanaged = attributesOf(window)?.overrideRedirect ?? false;
    this.follow(window);
  }

  /** A driver for a top-level window that is shown, or `null` if the id names no such thing. */
  static create(window: number, observer: Observer): X11ForeignDriver | null {
    if (!isManaged(window) && parentOf(window) !== root) return null;
    const driver = new X11ForeignDriver(window, observer);
    if (driver.exists()) return driver;
    driver[Symbol.dispose]();
    return null;
  }

  exists(): boolean {
    const attributes = attributesOf(this.window);
    // The next program to connect gets the same ids. Its window is one that we have asked no events of.
    if (!attributes || !(attributes.ourEvents & X.FocusChangeMask)) return false;
    // A program that hides its window instead of destroying it has closed it, as far as anyone else can tell.
    return !attributes.unmapped || isManaged(this.window);
  }

  sendTitle(title: string): void {
    writeText(this.window, "_NET_WM_NAME", title);
    writeText(this.window, "WM_NAME", title, /^[ -~]*$/.test(title) ? "STRING" : "UTF8_STRING");
  }

  sendClose(): void {
    if (!this.unmanaged && supports("_NET_CLOSE_WINDOW")) {
      return sendMessage(this.window, "_NET_CLOSE_WINDOW", [0, FROM_USER]);
    }
    if (!readNumbers(this.window, "WM_PROTOCOLS").includes(atom("WM_DELETE_WINDOW"))) {
      throw new GtkwinError(
        "unsupported",
        `Cannot close window ${
          hex(this.window)
        }: its program takes no close requests, and no window manager can end it.`,
      );
    }
    sendMessage(this.window, "WM_PROTOCOLS", [atom("WM_DELETE_WINDOW"), 0], "owner");
  }

  protected override onEvent(type: number, property: number): void {
    // A destruction may be that of an earlier window with this id.
    if (type !== X.DestroyNotify) super.onEvent(type, property);
    if (MAY_END.includes(type) || property === atom("WM_STATE")) defer(this.#checkExists);
  }

  protected onTitle(): void {
    defer(this.#announceTitle);
  }

  readonly #checkExists = (): void => {
    if (!this.exists()) this.observer.lost();
  };

  readonly #announceTitle = (): void => {
    const title = this.title();
    if (this.exists()) this.observer.renamed(title);
  };
}
