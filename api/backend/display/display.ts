import type { Feature } from "../../model/features.ts";
import type { Rect, Size } from "../../model/geometry/types.ts";
import type { PropertyValues } from "../../model/options/table.ts";
import type { NextShow, WindowState } from "../../model/state.ts";
import type { Handle } from "../../runtime/handle.ts";
import type { Steps } from "../../runtime/pending_tasks.ts";

// The contract of the window system that GTK draws our own surfaces on. It knows nothing of other programs' windows.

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

/** What a display may offer beside the features. */
export type Service = "bell" | "shortcutInhibition" | "keyboardMove";

/** A window system. Each `surface` is a `GdkSurface` of ours. */
export interface Display {
  /** Why one of the {@linkcode DISPLAY_FEATURES} is not there, in words that follow "Cannot shape a window", or `null`. */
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
  /** Tells what happens to a surface that GDK does not, until the result is disposed. */
  watchSurface(surface: Deno.PointerValue, listener: (what: SurfaceNews) => void): Disposable;
  /** Whether a surface that GDK has shown can be seen, as far as the window system tells. */
  isViewable(surface: Deno.PointerValue): boolean;
  /** Whether GDK's idea of where the pointer is can be believed just now. */
  seesPointer(): boolean;
  /** Brings GDK's idea of where a surface is up to date, where it has one. It counts a popup's place from that. */
  restatePlace?(surface: Deno.PointerValue, changed: () => void): Steps;
  /** Whether GDK can lay a popup out at a rectangle of its parent. */
  canAnchor(parent: Deno.PointerValue, anchor: Rect): boolean;
  /** Whether another program has the keyboard, so that a popup cannot grab it. */
  keyboardIsTaken(parent: Deno.PointerValue): boolean;
  /** Keeps other programs from destroying a surface until the result is disposed. Throws `destroyed` if one has. */
  protect(surface: Deno.PointerValue): Disposable | null;
  /** Has a bare toplevel's size computed again. `present` presents it. */
  requestLayout(surface: Deno.PointerValue, present: () => void): void;
  /** Called with a `GtkWindow` just before it is destroyed. */
  beforeDestroy(window: Deno.PointerValue): void;
}

/** What can happen to a surface behind GDK's back. */
export type SurfaceNews = "changed" | "lost-keyboard" | "destroyed";

/** What a display needs of one of our own windows. */
export interface WindowHost {
  /** The `GtkWindow`. */
  readonly handle: Handle;
  /** The properties as they were last set. */
  readonly values: Readonly<PropertyValues>;
  /** Something about the window may be different now. */
  changed(): void;
  /** Another program has written the title. */
  renamed(title: string): void;
  /** Another program has destroyed the window. */
  lost(): void;
}

/** One of our own windows on a display. Its lengths, and its host's, are in GTK's pixels. */
export interface DisplayWindow extends Disposable {
  /** The X window id, from `attach` on. */
  readonly xid: number | null;
  /** Why this window in particular lacks a feature, or `null`. */
  missing(feature: Feature): string | null;
  /** Starts work on the window's `GdkSurface`, which exists from the first show on. */
  attach(surface: Handle): void;
  /** Tells the window system the hints, constraints and shape in `values`. */
  applyHints(): void;
  /** Puts the window on screen, as near to its wishes as the window system lets it come up. */
  show(nextShow: NextShow, focus: boolean): Steps;
  hide(): Steps;
  /** Whether the window system has taken the window on, even if `show` has not finished. */
  onScreen(): boolean;
  /** What the window system has told GTK and no manager knows. */
  drawnState(): Pick<WindowState, "tiled" | "suspended">;
  /** Called just before the window is asked to take a size. */
  willResize(size: Size): void;
  /** Called just before the window is asked to maximize. It throws if that would do harm. */
  willMaximize(): void;
  /** Waits until GTK has laid the window out for what the window manager did. `inView` is false if it cannot. */
  catchUp(inView: boolean): Steps;
}
