import { gdk, gtk } from "../../../ffi/mod.ts";
import { hasPosition, hasSize, mergePlacements, type Placement } from "../../geometry/placement.ts";
import { NO_INSETS, overlap } from "../../geometry/rect.ts";
import type { Insets, Point } from "../../geometry/types.ts";
import type { StateOptions } from "../../options/placement.ts";
import type { Steps } from "../../runtime/requests.ts";
import { isHeld, type StateName } from "../../window/state.ts";
import type { Wishes } from "../backend.ts";
import { screenScale } from "../gdk_monitors.ts";
import { hiddenSize, setStatesBeforeShow } from "../gtk_window.ts";
import { Backstage } from "./backstage.ts";
import { atom } from "./connection.ts";
import { roundTrip } from "./events.ts";
import { readInsets, shadowOf, thickness } from "./frames.ts";
import { targetOf } from "./placing.ts";
import { deleteProperty, readNumbers, sendMessage, writeNumbers } from "./properties.ts";
import { FROM_USER } from "./stacking.ts";
import { ALL_WORKSPACES, STATE_ATOMS } from "./states.ts";
import type { X11WindowDriver } from "./window_driver.ts";
import {
  activeClient,
  activeWindow,
  awaitsFirstFrame,
  hasManager,
  isManaged,
  supports,
  workspaces,
} from "./window_manager.ts";
import { attributesOf, mapWindow, setOverrideRedirect } from "./windows.ts";

/** Whether a window that is being shown may take the focus, and go on top of the active window. */
export interface Manner {
  focus: boolean;
  raise: boolean;
}

const HINTED_STATES = ["alwaysOnTop", "keepBelow", "sticky", "skipTaskbar", "skipPager"] as const;

/** Puts one of our X windows on the screen, already in its place and state, and takes it off again. */
export class Mapping {
  /** The place to ask for in the size hints, until the window manager has taken the window on. */
  initialPosition: Point | undefined;
  /** Whether the window has been mapped, and not yet been seen on screen. */
  pending = false;
  readonly #driver: X11WindowDriver;

  constructor(driver: X11WindowDriver) {
    this.#driver = driver;
  }

  *show(wishes: Wishes, manner: Manner): Steps {
    const driver = this.#driver;
    const { focusOnMap, acceptFocus } = driver.host.values;
    const focus = manner.focus && manner.raise && focusOnMap && acceptFocus;
    const active = focus ? null : activeClient();
    const under = manner.raise ? null : active;
    if (!this.#visible) {
      // ICCCM 4.1.4: a window may not be mapped again until the window manager has let go of it.
      yield () => this.#withdrawn();
      driver.applyHints();
      const decorations = yield* this.#predictDecorations(wishes.placement);
      this.#map(wishes, focus, decorations);
    }
    yield () => this.takenOn();
    [this.initialPosition, this.pending] = [undefined, false];
    driver.applyHints();
    yield* driver.settle();
    if (this.#correct(wishes)) yield* driver.settle();
    if (under) {
      driver.planStacking("below", under).send();
      yield* driver.settle();
    }
    // Some window managers focus whatever is new, or was restacked.
    if (active && (under ? activeWindow() !== active : activeWindow() === this.#window)) {
      sendMessage(active, "_NET_ACTIVE_WINDOW", [FROM_USER, 0, 0]);
      yield* driver.settle();
    }
    if (wishes.states.maximized || wishes.states.fullscreen) driver.normal.keep(wishes.placement);
  }

  *hide(): Steps {
    this.#driver.normal.keep(undefined);
    if (this.#visible) {
      // A withdrawal that overtakes the map is lost on some window managers.
      yield () => this.takenOn();
      gtk.gtk_widget_set_visible(this.#driver.host.handle.pointer, 0);
    }
    yield () => this.#withdrawn();
  }

  get #window(): number {
    return this.#driver.xid ?? 0;
  }

  get #visible(): boolean {
    return gtk.gtk_widget_get_visible(this.#driver.host.handle.pointer) !== 0;
  }

  get #managed(): boolean {
    return !this.#driver.unmanaged && hasManager();
  }

  #withdrawn(): boolean {
    if (!this.#window) return true;
    return attributesOf(this.#window)?.unmapped !== false &&
      (!this.#managed || !isManaged(this.#window));
  }

  /** Whether the window is on screen, or the window manager is keeping it off on purpose. */
  takenOn(): boolean {
    if (!this.#managed) return attributesOf(this.#window)?.viewable === true;
    if (!isManaged(this.#window) || awaitsFirstFrame(this.#window)) return false;
    if (attributesOf(this.#window)?.viewable) return true;
    const { minimized, workspace } = this.#driver.state();
    return minimized || (workspace !== null && workspace !== workspaces()?.current);
  }

  // Only a place that counts from the far side of the frame depends on how thick the frame will be.
  *#predictDecorations({ gravity = "north-west", outer }: Placement): Generator<() => boolean, Insets, void> {
    if (!this.#managed || (gravity === "north-west" && !outer) || !supports("_NET_REQUEST_FRAME_EXTENTS")) {
      return NO_INSETS;
    }
    sendMessage(this.#window, "_NET_REQUEST_FRAME_EXTENTS", []);
    yield* roundTrip(() => this.#driver.host.changed());
    return readInsets(this.#window, "_NET_FRAME_EXTENTS") ?? NO_INSETS;
  }

  #map({ placement, states, monitor }: Wishes, focus: boolean, decorations: Insets): void {
    const [driver, scale] = [this.#driver, screenScale()];
    const { handle, values } = driver.host;
    const present = hiddenSize(driver.host);
    const area = { x: 0, y: 0, width: present.width * scale, height: present.height * scale };
    // A window manager makes a window fullscreen on the monitor that it is on.
    const spot = { x: placement.x ?? -Infinity, y: placement.y ?? -Infinity, width: 1, height: 1 };
    const wanted = monitor && !overlap(monitor, spot)
      ? mergePlacements(placement, { x: monitor.x, y: monitor.y })
      : placement;
    const target = targetOf(wanted, { area, decorations, shadow: NO_INSETS }, driver.sizeHints());
    if (
      hasSize(placement) || String(Object.values(present)) !== String(Object.values(hiddenSize(driver.host, false)))
    ) {
      driver.willResize(target.size);
    }
    setStatesBeforeShow(handle.pointer, states);
    // A user time of 0 asks for no focus. An old one would make the window manager deny it.
    gdk.gdk_x11_surface_set_user_time(driver.surface, focus ? gdk.gdk_x11_get_server_time(driver.surface) : 0);
    setOverrideRedirect(this.#window, values.overrideRedirect);

    const backstage = new Backstage(this.#window);
    gtk.gtk_widget_set_visible(handle.pointer, 1);
    // A widget's listener may have destroyed the window.
    if (handle.disposed) return backstage.leave(target.deviceSize);
    const shadow = shadowOf(this.#window);
    const { position, deviceSize } = target;
    const corner = { x: position.x * scale - shadow.left, y: position.y * scale - shadow.top };
    this.initialPosition = hasPosition(wanted) ? corner : undefined;
    const extra = thickness(shadow);
    backstage.leave(
      { width: deviceSize.width + extra.width, height: deviceSize.height + extra.height },
      this.initialPosition,
    );
    this.#writeStates(states);
    driver.applyHints();
    mapWindow(this.#window);
    this.pending = true;
  }

  #writeStates(states: StateOptions): void {
    const ours = HINTED_STATES.flatMap((name) => STATE_ATOMS[name]).map(atom);
    const gtks = readNumbers(this.#window, "_NET_WM_STATE").filter((each) => !ours.includes(each));
    const wanted = HINTED_STATES.flatMap((name) => states[name] ? STATE_ATOMS[name] : []).map(atom);
    writeNumbers(this.#window, "_NET_WM_STATE", "ATOM", [...gtks, ...wanted]);
    const workspace = states.sticky ? ALL_WORKSPACES : states.workspace;
    if (workspace === undefined) deleteProperty(this.#window, "_NET_WM_DESKTOP");
    else writeNumbers(this.#window, "_NET_WM_DESKTOP", "CARDINAL", [workspace]);
  }

  // Asks once more for what the window manager ignored at the map, and says whether there was any.
  #correct({ placement, states, monitor }: Wishes): boolean {
    const driver = this.#driver;
    const state = driver.state();
    const names: StateName[] = [...HINTED_STATES, "maximized"];
    const sends = names.filter((name) => states[name] && !state[name]).map((name) => () =>
      driver.sendState(name, true)
    );
    const { workspace, fullscreen } = states;
    if (workspace !== undefined && workspace !== state.workspace) sends.push(() => driver.sendWorkspace(workspace));
    const plan = fullscreen
      ? driver.planFullscreen(fullscreen === "all" ? "all" : monitor)
      : isHeld(state) || states.maximized
      ? undefined
      : driver.planPlacement(placement);
    if (plan && !plan.holds()) sends.push(plan.send);
    sends.forEach((send) => send());
    return sends.length > 0;
  }
}
