import { gdk, gtk } from "../../../../ffi/mod.ts";
import { targetOf, thickness } from "../../../model/geometry/measures.ts";
import { hasPosition, hasSize, type Placement } from "../../../model/geometry/placement.ts";
import { NO_INSETS, sameSize } from "../../../model/geometry/rect.ts";
import type { Insets } from "../../../model/geometry/types.ts";
import { firstPlacement, type NextShow } from "../../../model/state.ts";
import type { Handle } from "../../../runtime/handle.ts";
import { type Steps, waitAtMost } from "../../../runtime/pending_tasks.ts";
import { screenScale } from "../../gdk_monitors.ts";
import { hiddenSize, ownSizeHints, setStatesBeforeShow } from "../../gtk_window.ts";
import { atom } from "../../xlib/connection.ts";
import { roundTrip } from "../../xlib/events.ts";
import { readInsets, shadowOf } from "../../xlib/frames.ts";
import { ewmhIndexOf, prepareMapOnI3 } from "../../xlib/i3.ts";
import { deleteProperty, readNumbers, sendMessage, writeNumbers } from "../../xlib/properties.ts";
import { ALL_WORKSPACES, readState, STATE_ATOMS } from "../../xlib/states.ts";
import {
  awaitsFirstFrame,
  hasManager,
  isManaged,
  isWorkspaceShown,
  managerIs,
  supports,
} from "../../xlib/window_manager.ts";
import { attributesOf, mapWindow, setOverrideRedirect } from "../../xlib/windows.ts";
import type { WindowHost } from "../display.ts";
import { HiddenParent } from "./hidden_parent.ts";
import type { Hints } from "./hints.ts";
import type { OwnSizeHints } from "./own_size_hints.ts";
import type { SelfResizing } from "./self_resizing.ts";

/** The parts of one of our X windows that {@linkcode Mapping} needs. */
export interface WindowParts {
  xid: number;
  host: WindowHost;
  surface: Handle;
  hints: Hints;
  sizeHints: OwnSizeHints;
  resizing: SelfResizing;
  applyHints(): void;
}

/** How long a mapped window may wait for wlroots to show it. */
const FIRST_FRAME_MILLISECONDS = 2000;
/** The states that GTK 4 has no calls for. We write them into `_NET_WM_STATE` before the map. */
const HINTED_STATES = ["alwaysOnTop", "keepBelow", "sticky", "skipTaskbar", "skipPager"] as const;

/** Puts one of our X windows on the screen, already in its place and state, and takes it off again. */
export class Mapping {
  /** Whether the window has been mapped, and not yet been seen on screen. */
  pending = false;
  readonly #parts: WindowParts;
  readonly #window: number;

  constructor(parts: WindowParts) {
    this.#parts = parts;
    this.#window = parts.xid;
  }

  /** Maps the window and waits until it is on screen. Each `yield` waits until its function returns true. */
  *show(nextShow: NextShow, focus: boolean): Steps {
    if (!this.#visible) yield* this.#mapOnceWithdrawn(nextShow, focus);
    while (yield* this.#firstFrameWasMissed()) {
      gtk.gtk_widget_set_visible(this.#parts.host.handle.pointer, 0);
      yield* this.#mapOnceWithdrawn(nextShow, focus);
    }
    yield () => this.isOnScreen();
    this.pending = false;
    // These two settings were needed only for the map.
    this.#parts.sizeHints.initialPosition = undefined;
    this.#parts.hints.ungrouped = false;
    this.#parts.applyHints();
  }

  *hide(): Steps {
    if (this.#visible) {
      // Some window managers miss the unmap of a window that they have not finished mapping, so wait for the map.
      yield () => this.isOnScreen();
      gtk.gtk_widget_set_visible(this.#parts.host.handle.pointer, 0);
    }
    yield () => this.#withdrawn();
  }

  get #visible(): boolean {
    return gtk.gtk_widget_get_visible(this.#parts.host.handle.pointer) !== 0;
  }

  get #managed(): boolean {
    return !this.#parts.host.values.overrideRedirect && hasManager();
  }

  // Whether the window is unmapped or gone, and the window manager has let go of it.
  #withdrawn(): boolean {
    return attributesOf(this.#window)?.unmapped !== false &&
      (!this.#managed || !isManaged(this.#window));
  }

  /** Whether the window is on screen, or the window manager is keeping it off on purpose. */
  isOnScreen(): boolean {
    if (!this.#managed) return attributesOf(this.#window)?.viewable === true;
    if (!isManaged(this.#window) || awaitsFirstFrame(this.#window)) return false;
    // i3 has dealt with a window once it manages it, and may keep it in the scratchpad or behind a fullscreen window.
    if (attributesOf(this.#window)?.viewable || managerIs("i3")) return true;
    const unmanaged = false;
    const { minimized, workspace } = readState(this.#window, unmanaged);
    // Weston has no workspaces, yet sets _NET_WM_DESKTOP just before it maps a window. `isWorkspaceShown` is true there.
    return minimized || (workspace !== null && !isWorkspaceShown(workspace));
  }

  *#mapOnceWithdrawn(nextShow: NextShow, focus: boolean): Steps {
    // ICCCM 4.1.4: a window may not be mapped again until the window manager has let go of it.
    yield () => this.#withdrawn();
    this.#parts.applyHints();
    const decorations = yield* this.#predictDecorations(nextShow.placement);
    this.#map(nextShow, focus, decorations);
  }

  // Whether the window has to be mapped again. wlroots 0.18 misses a first frame that arrives before it has matched the
  // Wayland surface to the X window, and Xwayland sends no second frame until the first has been shown.
  *#firstFrameWasMissed(): Generator<() => boolean, boolean, void> {
    const isUnlisted = (): boolean =>
      this.#managed && awaitsFirstFrame(this.#window) && attributesOf(this.#window)?.viewable === true;
    yield () => this.isOnScreen() || isUnlisted();
    if (!isUnlisted()) return false;
    yield* waitAtMost(FIRST_FRAME_MILLISECONDS, () => !isUnlisted(), () => this.#parts.host.changed());
    return isUnlisted();
  }

  // Asks the window manager how thick the frame will be. That matters only for a gravity other than north-west, for
  // a size that includes the frame, or where the window loses that frame at once.
  *#predictDecorations({ gravity = "north-west", outer }: Placement): Generator<() => boolean, Insets, void> {
    const matters = gravity !== "north-west" || outer || this.#losesFirstFrame();
    // i3 answers the request, though it does not list it.
    if (!this.#managed || !matters || !(supports("_NET_REQUEST_FRAME_EXTENTS") || managerIs("i3"))) return NO_INSETS;
    sendMessage(this.#window, "_NET_REQUEST_FRAME_EXTENTS", []);
    yield* roundTrip(() => this.#parts.host.changed());
    return readInsets(this.#window, "_NET_FRAME_EXTENTS") ?? NO_INSETS;
  }

  // i3 places a new window with a frame. If the window wants none, i3 then takes it off, and leaves the inside in place.
  #losesFirstFrame(): boolean {
    const { pointer } = this.#parts.host.handle;
    return managerIs("i3") && (!gtk.gtk_window_get_decorated(pointer) || gtk.gtk_window_get_titlebar(pointer) !== null);
  }

  #map(nextShow: NextShow, focus: boolean, predicted: Insets): void {
    const losesFrame = this.#losesFirstFrame();
    const decorations = losesFrame ? NO_INSETS : predicted;
    const lost = losesFrame ? predicted : NO_INSETS;
    const { host, surface, sizeHints, resizing } = this.#parts;
    const { handle, values } = host;
    const { states } = nextShow;
    const scale = screenScale();
    const wanted = firstPlacement(nextShow);
    const current = hiddenSize(host);
    const area = { x: 0, y: 0, width: current.width * scale, height: current.height * scale };
    const target = targetOf(wanted, { area, decorations, scale, positionKnown: true }, ownSizeHints(host, scale));
    const unconstrained = hiddenSize(host, false);
    const isConstrained = !sameSize(current, unconstrained);
    if (hasSize(wanted) || isConstrained) resizing.announce(target.size);
    setStatesBeforeShow(handle.pointer, states);
    // EWMH: a user time of 0 asks not to be focused. To get the focus the time must be recent, so use the server's.
    gdk.gdk_x11_surface_set_user_time(surface.pointer, focus ? gdk.gdk_x11_get_server_time(surface.pointer) : 0);
    setOverrideRedirect(this.#window, values.overrideRedirect);

    // GTK maps the window inside a parent that is never shown, so that we can correct it before a manager sees it.
    const hiddenParent = new HiddenParent(this.#window);
    gtk.gtk_widget_set_visible(handle.pointer, 1);
    // A widget's listener may have destroyed the window.
    if (handle.disposed) return hiddenParent.leave(target.deviceSize);
    const shadow = shadowOf(this.#window);
    const { position, deviceSize } = target;
    const corner = { x: position.x * scale - shadow.left - lost.left, y: position.y * scale - shadow.top - lost.top };
    sizeHints.initialPosition = hasPosition(wanted) ? corner : undefined;
    const extra = thickness(shadow);
    hiddenParent.leave(
      { width: deviceSize.width + extra.width, height: deviceSize.height + extra.height },
      sizeHints.initialPosition,
    );
    this.#writeStates(states);
    // If the user is not working in the other windows of a new window's group, Openbox denies the new window the focus,
    // and puts a dialog on their workspace. So the window joins its group only once it is on screen.
    this.#parts.hints.ungrouped = focus && !values.transientFor && managerIs("Openbox");
    this.#parts.applyHints();
    // A tiling window manager floats a window whose size hints give a fixed size. GTK writes them too late for that.
    if (!gtk.gtk_window_get_resizable(handle.pointer)) sizeHints.write();
    if (managerIs("i3")) prepareMapOnI3(this.#window, hasPosition(wanted) || hasSize(wanted));
    mapWindow(this.#window);
    this.pending = true;
  }

  #writeStates(states: NextShow["states"]): void {
    const ours = HINTED_STATES.flatMap((name) => STATE_ATOMS[name]).map(atom);
    const setByGtk = readNumbers(this.#window, "_NET_WM_STATE").filter((each) => !ours.includes(each));
    const wanted = HINTED_STATES.flatMap((name) => states[name] ? STATE_ATOMS[name] : []).map(atom);
    writeNumbers(this.#window, "_NET_WM_STATE", "ATOM", [...setByGtk, ...wanted]);
    const workspace = states.sticky ? ALL_WORKSPACES : ewmhIndexOf(states.workspace);
    if (workspace === undefined) deleteProperty(this.#window, "_NET_WM_DESKTOP");
    else writeNumbers(this.#window, "_NET_WM_DESKTOP", "CARDINAL", [workspace]);
  }
}
