import { gdkMonitors, monitorPointers } from "../backend/gdk_monitors.ts";
import { manager } from "../backend/mod.ts";
import type { OwnController } from "../core/own_controller.ts";
import { onChange, onSurface } from "../core/watching.ts";
import { overlap } from "../model/geometry/rect.ts";
import type { Monitor } from "../model/monitor.ts";

/** Calls back with each monitor that the window starts to overlap or, if `entering` is false, no longer overlaps. */
export function watchCrossings(
  controller: OwnController,
  entering: boolean,
  callback: (monitor: Monitor) => void,
): Disposable {
  using stack = new DisposableStack();
  const currentMonitors = controller.driver.missing("position")
    ? trackByGdkSignals(controller, stack)
    : trackByGeometry(controller, stack);
  let before = currentMonitors();
  const compare = (): void => {
    const now = controller.ended ? null : controller.unlessEnded(currentMonitors);
    if (!now) return;
    const crossed = entering ? monitorsNotIn(now, before) : monitorsNotIn(before, now);
    before = now;
    for (const monitor of crossed) callback(monitor);
  };
  stack.use(onChange(controller, compare));
  stack.use(controller.emitter.on("hide", compare));
  return stack.move();
}

function monitorsNotIn(monitors: Monitor[], others: Monitor[]): Monitor[] {
  return monitors.filter((monitor) => !others.some(({ name }) => name === monitor.name));
}

// Where the window's position is known, compare its frame with the monitors. On X11, GDK's enter-monitor and
// leave-monitor signals miss monitors that are added through RandR while the program runs.
function trackByGeometry(controller: OwnController, stack: DisposableStack): () => Monitor[] {
  stack.use(manager().watchScreen(() => controller.changed()));
  return () => {
    const { frame } = controller.geometry();
    return frame ? manager().monitors().filter((monitor) => overlap(monitor, frame) > 0) : [];
  };
}

// On bare Wayland a window has no known position, so only GDK's signals tell which monitors it is on.
function trackByGdkSignals(controller: OwnController, stack: DisposableStack): () => Monitor[] {
  const address = Deno.UnsafePointer.value;
  // GDK's signals tell only of changes, so start with the monitor that the window is on, if any.
  const first = monitorPointers()[controller.monitor() ?? -1];
  const entered = new Set(first ? [address(first)] : []);
  // Argument 1 of both signals is the `GdkMonitor`.
  stack.use(onSurface(controller, ["enter-monitor"], (emission) => {
    entered.add(address(emission.pointer(1)));
  }));
  stack.use(onSurface(controller, ["leave-monitor"], (emission) => {
    entered.delete(address(emission.pointer(1)));
  }));
  stack.use(controller.emitter.on("hide", () => entered.clear()));
  return () => {
    const pointers = monitorPointers();
    return controller.isHidden ? [] : gdkMonitors().filter(({ index }) => entered.has(address(pointers[index])));
  };
}
