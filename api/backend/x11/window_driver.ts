import { gdk, gtk, X } from "../../../ffi/mod.ts";
import { aspectRange, constrain } from "../../geometry/constrain.ts";
import type { Placement } from "../../geometry/placement.ts";
import type { AspectRange, Constraints, Size } from "../../geometry/types.ts";
import type { Handle } from "../../runtime/handle.ts";
import { defer } from "../../runtime/loop.ts";
import type { Steps } from "../../runtime/requests.ts";
import { asIfOutsideSignals, beforeOtherCode, calledByMainLoop } from "../../runtime/signals.ts";
import { isHeld, noState, type StateName, type WindowState } from "../../window/state.ts";
import type { Plan, WindowDriver, WindowHost, Wishes } from "../backend.ts";
import { screenScale } from "../gdk_monitors.ts";
import { effectiveConstraints, hasOwnConstraints, hiddenSize, toplevelState } from "../gtk_window.ts";
import { Client } from "./client.ts";
import { atom, grabServer, root } from "./connection.ts";
import { listen } from "./events.ts";
import { shadowOf, thickness } from "./frames.ts";
import { Hints } from "./hints.ts";
import { type Manner, Mapping } from "./mapping.ts";
import { NormalGeometry } from "./normal_geometry.ts";
import { readText } from "./properties.ts";
import { SelfResizing } from "./self_resizing.ts";
import { encodeSizeHints, type SizeHints, writeSizeHints } from "./size_hints.ts";
import { hasManager, isMutter } from "./window_manager.ts";
import { attributesOf, rectOf } from "./windows.ts";
import { isSway } from "./xwayland.ts";

/** Drives one of our own windows on X11, and keeps on it what GTK 4 would take off. */
export class X11WindowDriver extends Client implements WindowDriver {
  readonly host: WindowHost;
  readonly normal: NormalGeometry = new NormalGeometry(this);
  readonly #mapping = new Mapping(this);
  readonly #resizing: SelfResizing;

  #surface: Handle | undefined;
  #hints: Hints | undefined;
  #guarded = false;

  constructor(host: WindowHost) {
    super(host);
    this.host = host;
    this.#resizing = new SelfResizing(this, host);
  }

  get unmanaged(): boolean {
    return this.host.values.overrideRedirect;
  }

  /** The window's `GdkSurface`. */
  get surface(): Deno.PointerValue {
    return this.#surface?.pointer ?? null;
  }

  attach(surface: Handle): void {
    this.#surface = surface;
    this.follow(Number(gdk.gdk_x11_surface_get_xid(surface.pointer)));
    this.#hints = new Hints(this.window, this.host);
    this.subscriptions.use(listen(root, (_, property) => {
      if (this.#mapping.pending && property === atom("_NET_CLIENT_LIST")) this.host.changed();
    }));
    surface.connect("compute-size", (emission) => this.#followComputeSize(emission.pointer(1)), true);
    surface.connect("layout", () => {
      this.#resizing.laidOut = true;
      this.host.changed();
    }, true);
    surface.connect("notify::state", () => this.host.changed());
  }

  applyHints(): void {
    if (!this.#hints) return;
    this.#hints.apply();
    if (this.#ownsSizeHints() || this.#guarded) writeSizeHints(this.window, this.#wantedHints());
    this.#guarded = this.#ownsSizeHints();
  }

  constrain(size: Size): Size {
    return constrain(size, effectiveConstraints(this.host));
  }

  show(wishes: Wishes, manner: Manner): Steps {
    return this.#mapping.show(wishes, manner);
  }

  hide(): Steps {
    this.#resizing.laidOut = false;
    return this.#mapping.hide();
  }

  onScreen(): boolean {
    return this.#mapping.takenOn();
  }

  override *settle(): Steps {
    yield* super.settle();
    if (this.normal.restore()) yield* super.settle();
  }

  unsettled(): boolean {
    return this.normal.due();
  }

  override planPlacement(placement: Placement): Plan {
    const plan = super.planPlacement(placement);
    const send = (): void => {
      this.normal.keep(undefined);
      plan.send();
    };
    return { ...plan, send };
  }

  override sendState(name: StateName, on: boolean): void {
    if (on && (name === "maximized" || name === "fullscreen") && !isHeld(this.state())) {
      const { frame, size } = this.geometry();
      this.normal.keep({ ...frame, ...size });
    }
    super.sendState(name, on);
  }

  override state(): WindowState {
    const state = super.state();
    const { tiled, suspended } = hasManager() ? toplevelState(this.surface) : noState();
    return {
      ...state,
      suspended,
      tiled: state.maximized || state.fullscreen ? [] : tiled.length > 0 ? tiled : state.tiled,
    };
  }

  override sizeHints(): SizeHints {
    const scale = screenScale();
    const { aspect, ...lengths } = effectiveConstraints(this.host);
    const constraints: Partial<Constraints> = { aspect };
    for (const name of Object.keys(lengths) as (keyof typeof lengths)[]) {
      constraints[name] = lengths[name] === null ? null : lengths[name] * scale;
    }
    // GTK can only draw whole logical pixels.
    if (scale > 1) {
      constraints.widthIncrement ??= scale;
      constraints.heightIncrement ??= scale;
    }
    return { constraints, gravity: this.host.values.gravity };
  }

  // GTK would otherwise go back to the size that it last knew, and a fixed-size window would keep its old hints.
  override willResize(size: Size): void {
    this.#resizing.announce(size);
    const isFixed = !gtk.gtk_window_get_resizable(this.host.handle.peek);
    if (this.#ownsSizeHints() || isFixed) writeSizeHints(this.window, this.#wantedHints());
  }

  override caughtUp(): boolean {
    // GTK lays out nothing that cannot be seen.
    const state = super.state();
    if (state.minimized || !attributesOf(this.window)?.viewable) return true;
    const [inside, known, scale] = [rectOf(this.window), toplevelState(this.surface), screenScale()];
    if (!inside) return true;
    const sameStates = (isSway() || known.maximized === state.maximized) && known.fullscreen === state.fullscreen;
    return (!hasManager() || sameStates) &&
      gdk.gdk_surface_get_width(this.surface) === Math.ceil(inside.width / scale) &&
      gdk.gdk_surface_get_height(this.surface) === Math.ceil(inside.height / scale);
  }

  // Our constraints, gravity and first position, which go over the size hints that GTK has written.
  #wantedHints(): number[] {
    const shadow = thickness(shadowOf(this.window));
    const hints = this.sizeHints();
    if (!gtk.gtk_window_get_resizable(this.host.handle.peek)) {
      const [width, height] = Object.values(hiddenSize(this.host)).map((side) => side * screenScale());
      hints.constraints = { minWidth: width, maxWidth: width, minHeight: height, maxHeight: height };
    }
    if (hints.constraints.aspect && shadow.width > 0 && isMutter()) {
      hints.constraints.aspect = this.#aspectWithShadow(aspectRange(hints.constraints.aspect), shadow);
    }
    const position = this.#mapping.initialPosition;
    return encodeSizeHints(position ? { ...hints, position, gravity: "north-west" } : hints, shadow);
  }

  protected override onEvent(type: number, property: number): void {
    // GDK warns unless the surface is gone by the time that it sees this event.
    if (type === X.DestroyNotify) return asIfOutsideSignals(() => this.host.lost());
    super.onEvent(type, property);
    if (type === X.PropertyNotify) this.#hints?.repair(property);
    if (type === X.ConfigureNotify) this.#hints?.pierceFrame();
  }

  protected onTitle(): void {
    defer(this.#announceTitle);
  }

  readonly #announceTitle = (): void => {
    if (this.host.handle.disposed) return;
    const title = readText(this.window, "_NET_WM_NAME");
    if (title !== null) this.host.renamed(title.split("\0")[0]);
  };

  // Mutter does not take the base size off before it applies a ratio, so the shadow has to be part of that.
  #aspectWithShadow({ min, max }: AspectRange, shadow: Size): AspectRange {
    const height = hiddenSize(this.host).height * screenScale();
    const whole = (ratio: number): number => (height * ratio + shadow.width) / (height + shadow.height);
    return { min: whole(min), max: whole(max) };
  }

  #ownsSizeHints(): boolean {
    return this.#mapping.initialPosition !== undefined || hasOwnConstraints(this.host.values) ||
      this.host.values.gravity !== "north-west";
  }

  // GDK replaces WM_NORMAL_HINTS right after each compute-size that the main loop causes. Ours are made ready now, so
  // that they reach the server in the same write, with no round trip in between for a window manager to look in. Where
  // the server heeds a grab, it cannot look at all.
  #followComputeSize(answer: Deno.PointerValue): void {
    const resize = this.#resizing.overrule(answer, this.surface);
    if (!calledByMainLoop() || !(resize || this.#ownsSizeHints())) return;
    const hints = this.#wantedHints();
    const grab = grabServer();
    beforeOtherCode(() => {
      using _ = grab;
      if (this.host.handle.disposed) return;
      writeSizeHints(this.window, hints);
      // The same compute-size may have changed the shadow.
      const now = this.#wantedHints();
      if (String(now) !== String(hints)) writeSizeHints(this.window, now);
      resize?.();
    });
  }
}
