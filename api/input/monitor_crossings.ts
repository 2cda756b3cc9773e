import { gdkMonitors, monitorPointers } from "../backend/gdk_monitors.ts";
import { manager } from "../backend/mod.ts";
import type { OwnWindow } from "../core/own_window.ts";
import { onChange, onSurface } from "../core/watching.ts";
import { overlap } from "../model/geometry/rect.ts";
import type { Monitor } from "../model/monitor.ts";

/** Calls back with each monitor that a part of the window comes onto, or else each that the last part of it leaves. */
export function watchCrossings(core: OwnWindow, entering: boolean, callback: (monitor: Monitor) => void): Disposable {
  using stack = new DisposableStack();
  const touched = core.driver.missing("position") ? reported(core, stack) : overlapped(core, stack);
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
function overlapped(core: OwnWindow, stack: DisposableStack): () => Monitor[] {
  stack.use(manager().watchScreen(() => core.changed()));
  return () => {
    const { frame } = core.geometry();
    return frame ? manager().monitors().filter((monitor) => overlap(monitor, frame) > 0) : [];
  };
}

function reported(core: OwnWindow, stack: DisposableStack): () => Monitor[] {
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
