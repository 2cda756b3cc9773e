import { gtk } from "../../ffi/mod.ts";
import type { Monitor } from "../desktop/monitor.ts";
import type { Size } from "../geometry/types.ts";
import type { Sources } from "../runtime/emitter.ts";
import type { WindowCore } from "../window/core.ts";
import { INPUT_NAMES, type InputEvents } from "./input_events.ts";
import { afterSurface, watchCrossings, windowScale } from "./screen.ts";
import { shortcutsInhibited } from "./system.ts";
import { WindowInput } from "./window_input.ts";

/** The events of a window's input and of its surface. */
export interface InteractionEvents extends InputEvents {
  /** `scale` changed. */
  scale: { scale: number };
  /** A part of the window came onto a monitor that had none, which includes being shown. */
  "enter-monitor": { monitor: Monitor };
  /** The last part of the window left a monitor, which includes being hidden. */
  "leave-monitor": { monitor: Monitor };
  /** GTK laid the window out, for a new size or new content. It carries the size of the own area. */
  layout: Size;
  /** `shortcutsInhibited` changed. */
  shortcutsInhibited: { shortcutsInhibited: boolean };
}

const INPUT_EVENTS = Object.values(INPUT_NAMES) as (keyof InputEvents)[];

/** What produces each of them. */
export const interactionSources: Sources<InteractionEvents, WindowCore> = {
  ...Object.fromEntries(
    INPUT_EVENTS.map((name) => [name, (core: WindowCore) => core.use(WindowInput).retain()]),
  ) as unknown as Sources<InputEvents, WindowCore>,
  scale: (core) => follow(core, "scale", windowScale, ["notify::scale", "notify::scale-factor", "enter-monitor"]),
  shortcutsInhibited: (core) => follow(core, "shortcutsInhibited", shortcutsInhibited, ["notify::shortcuts-inhibited"]),
  "enter-monitor": (core) => watchCrossings(core, true, (monitor) => core.emitter.emit("enter-monitor", { monitor })),
  "leave-monitor": (core) => watchCrossings(core, false, (monitor) => core.emitter.emit("leave-monitor", { monitor })),
  layout: (core) =>
    afterSurface(core, ["layout"], () =>
      core.emitter.emit("layout", {
        width: gtk.gtk_widget_get_allocated_width(core.handle.peek),
        height: gtk.gtk_widget_get_allocated_height(core.handle.peek),
      })),
};

/** The events that `events()` only gives when they are asked for by name. */
export const FREQUENT_EVENTS: readonly string[] = [...INPUT_EVENTS, "layout"];

// GDK also notifies when nothing has changed.
function follow(
  core: WindowCore,
  name: "scale" | "shortcutsInhibited",
  read: (core: WindowCore) => unknown,
  signals: readonly string[],
): Disposable {
  let announced = read(core);
  return afterSurface(core, signals, () => {
    const value = read(core);
    if (value !== announced) core.emitter.emit(name, { [name]: announced = value } as never);
  });
}
