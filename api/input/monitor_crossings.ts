import { gdkMonitors, monitorPointers } from "../backend/gdk_monitors.ts";
import { manager } from "../backend/mod.ts";
import type { OwnController } from "../core/own_controller.ts";
import { onChange, onSurface } from "../core/watching.ts";
import { overlap } from "../model/geometry/rect.ts";
import type { Monitor } from "../model/monitor.ts";

/** Calls back with each monitor that a part of the window comes onto, or else each that the last part of it leaves. */
export function watchCrossings(
  controller: OwnController,
  entering: boolean,
  callback: (monitor: Monitor) => void,
): Disposable {
  using stack = new DisposableStack();
  const touched = controller.driver.missing("position") ? reported(controller, stack) : overlapped(controller, stack);
  let before = touched();
  const compare = (): void => {
    const now = controller.ended ? null : controller.unlessLost(touched);
    if (!now) return;
    const [these, those] = entering ? [now, before] : [before, now];
    before = now;
    for (const monitor of these) if (!those.some(({ name }) => name === monitor.name)) callback(monitor);
  };
  stack.use(onChange(controller, compare));
  stack.use(controller.emitter.on("hide", compare));
  return stack.move();
}

// GDK's own signals miss the monitors that RandR is told about while it runs.
function overlapped(controller: OwnController, stack: DisposableStack): () => Monitor[] {
  stack.use(manager().watchScreen(() => controller.changed()));
  return () => {
    const { frame } = controller.geometry();
    return frame ? manager().monitors().filter((monitor) => overlap(monitor, frame) > 0) : [];
  };
}

function reported(controller: OwnController, stack: DisposableStack): () => Monitor[] {
  const address = Deno.UnsafePointer.value;
  const first = monitorPointers()[controller.monitor() ?? -1];
  const entered = new Set(first ? [address(first)] : []);
  stack.use(onSurface(controller, ["enter-monitor"], (emission) => void entered.add(address(emission.pointer(1)))));
  stack.use(onSurface(controller, ["leave-monitor"], (emission) => void entered.delete(address(emission.pointer(1)))));
  stack.use(controller.emitter.on("hide", () => entered.clear()));
  return () => {
    const pointers = monitorPointers();
    return controller.nextShow ? [] : gdkMonitors().filter(({ index }) => entered.has(address(pointers[index])));
  };
}
