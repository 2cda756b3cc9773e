import { gdk, gtk } from "../../ffi/mod.ts";
import { gdkMonitors, monitorPointers, screenScale } from "../backend/gdk_monitors.ts";
import { backend, requireFeature } from "../backend/select.ts";
import { rectOf } from "../backend/x11/windows.ts";
import type { Monitor } from "../desktop/monitor.ts";
import { invalid } from "../errors.ts";
import { overlap, toLogical } from "../geometry/rect.ts";
import type { Point } from "../geometry/types.ts";
import { mustBe, number } from "../options/kinds.ts";
import { destroyed, disposable, type Handle } from "../runtime/handle.ts";
import { defer } from "../runtime/loop.ts";
import type { SignalHandler } from "../runtime/signals.ts";
import type { WindowCore } from "../window/core.ts";

// How a window's own area relates to its surface, the screen and the monitors.

const anyCoordinate = number(-1e9, 1e9);

/** A checked point, moved by an offset or, with a `sign` of -1, back. */
export function translate(point: unknown, offset: Point, sign: 1 | -1 = 1): Point {
  if (typeof point !== "object" || point === null) throw mustBe("The point", "an object with x and y", point);
  const { x, y } = point as Record<string, unknown>;
  return { x: anyCoordinate.check(x, "x") + sign * offset.x, y: anyCoordinate.check(y, "y") + sign * offset.y };
}

/** Where the own area starts in the window's surface: past the shadow, if there is one. */
export function areaOrigin({ handle }: WindowCore): Point {
  const [left, top, bounds] = [new Float64Array(1), new Float64Array(1), new Float32Array(4)];
  gtk.gtk_native_get_surface_transform(handle.peek, left, top);
  // GTK's own coordinates start inside the border that a theme may draw.
  gtk.gtk_widget_compute_bounds(handle.peek, handle.peek, bounds);
  return { x: left[0] + bounds[0], y: top[0] + bounds[1] };
}

/** Where the own area starts on the screen. Throws `unsupported` on Wayland, and `invalid` for a hidden window. */
export function screenOrigin(core: WindowCore): Point {
  requireFeature("position");
  shownSurface(core, "find the place of");
  const inside = rectOf(core.driver.xid ?? 0);
  if (!inside) throw destroyed("window");
  return translate(toLogical(inside, screenScale()), areaOrigin(core));
}

/** The surface of a window that is shown. `verb` is for the `invalid` error if it is hidden. */
export function shownSurface(core: WindowCore, verb: string): Handle {
  if (core.wishes || !core.surface) throw invalid(`Cannot ${verb} a window that is hidden. Show it first.`);
  return core.surface;
}

/** Device pixels to a logical one on a surface. */
function surfaceScale(surface: Deno.PointerValue): number {
  return (gdk.gdk_surface_get_scale ?? gdk.gdk_surface_get_scale_factor)(surface);
}

/** The same for a window. One that has never been shown goes by the first monitor. */
export function windowScale({ surface, handle }: WindowCore): number {
  return surface ? surfaceScale(surface.pointer) : gtk.gtk_widget_get_scale_factor(handle.pointer);
}

/** Connects to signals of a window's surface, now or once there is one, until the result is disposed. */
export function onSurface(core: WindowCore, signals: readonly string[], handler: SignalHandler): Disposable {
  const stack = new DisposableStack();
  stack.use(core.withSurface((surface) => signals.forEach((name) => stack.use(surface.connect(name, handler, true)))));
  return stack;
}

/** Calls back after each change of a window, until the result is disposed. */
export function onChange(core: WindowCore, callback: () => void): Disposable {
  // Any read may find that another program has just destroyed the window.
  const watcher = (): void => void core.unlessLost(callback);
  core.watchers.add(watcher);
  return disposable(() => core.watchers.delete(watcher));
}

/** Calls back with each monitor that a part of the window comes onto, or else each that the last part of it leaves. */
export function watchCrossings(core: WindowCore, entering: boolean, callback: (monitor: Monitor) => void): Disposable {
  using stack = new DisposableStack();
  const touched = backend().screen ? overlapped(core, stack) : reported(core, stack);
  let before = touched();
  const compare = (): void => {
    const now = core.ended ? null : core.unlessLost(touched);
    if (!now) return;
    const [these, those] = entering ? [now, before] : [before, now];
    before = now;
    for (const monitor of these) if (!those.some(({ name }) => name === monitor.name)) callback(monitor);
  };
  stack.use(onChange(core, compare));
  stack.use(core.emitter.on("hide", compare));
  return stack.move();
}

// GDK's own signals miss the monitors that RandR is told about while it runs.
function overlapped(core: WindowCore, stack: DisposableStack): () => Monitor[] {
  stack.use(backend().watchScreen(() => core.changed()));
  return () => {
    const { frame } = core.geometry();
    return frame ? backend().monitors().filter((monitor) => overlap(monitor, frame) > 0) : [];
  };
}

function reported(core: WindowCore, stack: DisposableStack): () => Monitor[] {
  const address = Deno.UnsafePointer.value;
  const first = monitorPointers()[core.monitor() ?? -1];
  const entered = new Set(first ? [address(first)] : []);
  stack.use(onSurface(core, ["enter-monitor"], (emission) => void entered.add(address(emission.pointer(1)))));
  stack.use(onSurface(core, ["leave-monitor"], (emission) => void entered.delete(address(emission.pointer(1)))));
  stack.use(core.emitter.on("hide", () => entered.clear()));
  return () => {
    const pointers = monitorPointers();
    return core.wishes ? [] : gdkMonitors().filter(({ index }) => entered.has(address(pointers[index])));
  };
}

/** Calls back once GTK is off the stack after these signals of a window's surface, as it is unsafe in a layout. */
export function afterSurface(core: WindowCore, signals: readonly string[], callback: () => void): Disposable {
  const task = (): void => {
    if (!core.ended) callback();
  };
  return onSurface(core, signals, () => defer(task));
}
