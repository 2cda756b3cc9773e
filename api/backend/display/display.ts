import type { Feature } from "../../model/features.ts";
import type { Rect, Size } from "../../model/geometry/types.ts";
import type { PropertyValues } from "../../model/options/table.ts";
import type { NextShow, WindowState } from "../../model/state.ts";
import type { Handle } from "../../runtime/handle.ts";
import type { Steps } from "../../runtime/pending_tasks.ts";

// A display is the window system (X11 or Wayland) that GTK draws our own surfaces on. This file is the contract that
// both implement. Other programs' windows are the business of the manager, in ../manager/.

/** The features that depend on the display. All others depend on the manager. */
export const DISPLAY_FEATURES: readonly Feature[] = [
  "constraints",
  "hints",
  "shape",
  "transparency",
  "icon",
  "interactiveMove",
  "windowMenu",
];

/** A facility that a display may lack, and that is not a `Feature`. */
export type Service = "bell" | "shortcutInhibition" | "keyboardMove";

/** A window system. Each `surface` is a `GdkSurface` of ours. */
export interface Display {
  /**
   * Why one of the {@linkcode DISPLAY_FEATURES} is missing, in words that follow "Cannot shape a window", or `null`.
   */
  missing(feature: Feature): string | null;
  offers(service: Service): boolean;
  /** Whether an icon that is not square would end the program. */
  readonly needsSquareIcons: boolean;
  /** Whether inhibiting shortcuts goes on after the window has lost the focus, unless we end it. */
  readonly inhibitionOutlastsFocus: boolean;
  createWindow(host: WindowHost): DisplayWindow;
  /** Throws `unavailable` if showing a window now could bring the desktop down. */
  requireSafeToShow(): void;
  xidOf(surface: Deno.PointerValue): number | null;
  /** Calls the listener for the surface's events that GDK does not report, until the result is disposed. X11 only. */
  watchSurface(surface: Deno.PointerValue, listener: (what: SurfaceChange) => void): Disposable;
  /** Whether a surface that GDK has shown can be seen, as far as the window system tells. */
  isViewable(surface: Deno.PointerValue): boolean;
  /** Whether the pointer position that GDK reports is current. On XWayland it is stale outside X11 windows. */
  seesPointer(): boolean;
  /** Refreshes GDK's record of a surface's screen position, from which GDK places the surface's popups. X11 only. */
  restatePlace?(surface: Deno.PointerValue, changed: () => void): Steps;
  /** Whether GDK can lay a popup out at a rectangle of its parent. */
  canAnchor(parent: Deno.PointerValue, anchor: Rect): boolean;
  /** Whether another program has the keyboard, so that a popup cannot grab it. */
  keyboardIsTaken(parent: Deno.PointerValue): boolean;
  /** Keeps other programs from destroying a surface until the result is disposed. Throws `destroyed` if one has. */
  protect(surface: Deno.PointerValue): Disposable | null;
  /**
   * Makes GDK compute the size of a toplevel that has no `GtkWindow` again. On Wayland that takes presenting the
   * toplevel, which `present` does.
   */
  requestLayout(surface: Deno.PointerValue, present: () => void): void;
  /** Called with a `GtkWindow` just before it is destroyed. */
  beforeDestroy(window: Deno.PointerValue): void;
}

/** An event on a surface that GDK does not report. */
export type SurfaceChange = "changed" | "lost-keyboard" | "destroyed";

/** What a display needs of one of our own windows. */
export interface WindowHost {
  /** The `GtkWindow`. */
  readonly handle: Handle;
  /** The properties as they were last set. */
  readonly values: Readonly<PropertyValues>;
  /** Reports that the window's geometry or state may have changed, so that pending requests are checked again. */
  changed(): void;
  /** Another program has written the title. */
  renamed(title: string): void;
  /** Another program has destroyed the window. */
  lost(): void;
}

/** One of our own windows on a display. All lengths here and in its {@linkcode WindowHost} are in GTK's pixels. */
export interface DisplayWindow extends Disposable {
  /** The X window id, from `attach` on. */
  readonly xid: number | null;
  /** Why this window in particular lacks a feature, or `null`. */
  missing(feature: Feature): string | null;
  /** Starts work on the window's `GdkSurface`, which exists from the first show on. */
  attach(surface: Handle): void;
  /** Tells the window system the hints, constraints and shape in `values`. */
  applyHints(): void;
  /** Puts the window on screen, with as much of the geometry and state in `nextShow` as the window system allows. */
  show(nextShow: NextShow, focus: boolean): Steps;
  hide(): Steps;
  /** Whether the window system has accepted the window as shown, even if `show` has not finished. */
  onScreen(): boolean;
  /** The states that the window system reports only to GTK, so that no manager can read them. */
  drawnState(): Pick<WindowState, "tiled" | "suspended">;
  /** Called just before the window is asked to take a size. */
  willResize(size: Size): void;
  /** Called just before the window is asked to maximize. Throws `refused` on Wayland if the window is not resizable. */
  willMaximize(): void;
  /**
   * Waits until GTK has laid the window out for the window manager's latest change. `inView` is false for a window that
   * cannot be seen, which GTK does not lay out.
   */
  catchUp(inView: boolean): Steps;
}
