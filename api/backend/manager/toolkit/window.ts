import { gdk, gtk, readString } from "../../../../ffi/mod.ts";
import { GtkwinError } from "../../../model/errors.ts";
import { type Feature, FEATURES } from "../../../model/features.ts";
import { type Measures, NO_HINTS, type SizeHints } from "../../../model/geometry/measures.ts";
import { NO_INSETS } from "../../../model/geometry/rect.ts";
import type { Point, Size } from "../../../model/geometry/types.ts";
import type { Monitor } from "../../../model/monitor.ts";
import type { Identity, StateName, WindowState } from "../../../model/state.ts";
import type { Steps } from "../../../runtime/pending_tasks.ts";
import { monitorOf } from "../../gdk_monitors.ts";
import { toplevelState } from "../../gtk_window.ts";
import { missingOnWayland } from "../../wayland_features.ts";
import { StateRequests } from "../../wayland_states.ts";
import type { ManagedWindow, OwnSurface } from "../manager.ts";

/** Throws `unsupported` for a feature that Wayland does not give to ordinary programs. */
export function cannot(feature: Feature): never {
  throw new GtkwinError("unsupported", `Cannot ${FEATURES[feature]} ${missingOnWayland(feature)}`);
}

/** One of our own windows on Wayland, through GTK alone. */
export class ToolkitWindow implements ManagedWindow {
  readonly id = null;
  readonly xid = null;
  readonly missing = missingOnWayland;
  readonly #own: OwnSurface;
  readonly #states: StateRequests;
  /** Whether GTK has been given a size that a tiling compositor may not have granted. */
  #unconfirmedSize = false;

  constructor(own: OwnSurface) {
    this.#own = own;
    this.#states = StateRequests.of(own.window, own.surface);
  }

  measure(): Measures {
    const width = gtk.gtk_widget_get_allocated_width(this.#window);
    const height = gtk.gtk_widget_get_allocated_height(this.#window);
    return { area: { x: 0, y: 0, width, height }, decorations: NO_INSETS, scale: 1, positionKnown: false };
  }

  sizeHints(): SizeHints {
    return NO_HINTS;
  }

  state(): WindowState {
    return toplevelState(this.#own.surface.pointer);
  }

  identity(): Identity {
    const title = readString(gtk.gtk_window_get_title(this.#window)) ?? "";
    const type = gtk.gtk_window_get_transient_for(this.#window) ? "dialog" : "normal";
    return { title, pid: Deno.pid, wmClass: null, wmInstance: null, role: null, type };
  }

  /** The index of the window's monitor, which Wayland tells although it hides the position. */
  monitorHint(): number | null {
    return monitorOf(this.#own.surface.pointer);
  }

  parentId(): null {
    return null;
  }

  // Wayland tells a program nothing of workspaces, so the window counts as on the current one, and as in view.
  isOnCurrentWorkspace(): boolean {
    return true;
  }

  isWorkspaceShown(): boolean {
    return true;
  }

  stack(): never {
    return cannot("stacking");
  }

  sendGeometry(_corner: Point | undefined, size: Size | undefined): void {
    // A tiled window keeps its size. GTK would resize it, and the compositor would crop it or draw it over other tiles.
    if (!size || this.state().tiled.length > 0) return;
    gtk.gtk_window_set_default_size(this.#window, size.width, size.height);
    // A compositor with no maximized state is a tiling one, such as sway, and may have tiled the window unknown to GTK.
    const isTilingCompositor = this.missing("maximize") !== null;
    this.#unconfirmedSize = isTilingCompositor;
  }

  sendState(name: StateName, on: boolean): void {
    if (name === "maximized" || name === "fullscreen") this.#states.send(name, on);
  }

  sendFullscreen(target: Monitor | "all" | undefined): void {
    this.#states.sendFullscreen(target === "all" ? undefined : target);
  }

  /** Maximizing in one direction alone would need the window's position. */
  sendMaximizeAlong(): never {
    return cannot("position");
  }

  sendWorkspace(): never {
    return cannot("workspaces");
  }

  sendFocus(): void {
    // Not gtk_window_present, which would also send GTK's own idea of the maximized and fullscreen states again.
    gdk.gdk_toplevel_focus(this.#own.surface.pointer, 0);
  }

  sendStacking(): never {
    return cannot("stacking");
  }

  /** Has a tiling compositor send the window's true size after a resize. There is no answer to wait for. */
  // deno-lint-ignore require-yield
  *roundTrip(): Steps {
    // GTK 4.8 does not know when sway has tiled a window, and keeps a size that sway never granted. Any request about
    // the window's state makes sway send the true size again.
    if (this.#unconfirmedSize) gtk.gtk_window_unmaximize(this.#window);
    this.#unconfirmedSize = false;
  }

  // The window's handles belong to the caller, so there is nothing to release.
  [Symbol.dispose](): void {}

  get #window(): Deno.PointerValue {
    return this.#own.window.pointer;
  }
}
