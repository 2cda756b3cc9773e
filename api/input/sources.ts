import { gtk } from "../../ffi/mod.ts";
import type { OwnWindow } from "../core/own_window.ts";
import { afterSurface } from "../core/watching.ts";
import type { InteractionEvents } from "../model/events.ts";
import type { InputEvents } from "../model/input.ts";
import type { Sources } from "../runtime/emitter.ts";
import { windowScale } from "./coordinates.ts";
import { shortcutsInhibited } from "./desktop_services.ts";
import { INPUT_NAMES } from "./gdk_events.ts";
import { watchCrossings } from "./monitor_crossings.ts";
import { WindowInput } from "./window_input.ts";

const INPUT_EVENTS = Object.values(INPUT_NAMES) as (keyof InputEvents)[];

/** What produces each of them. */
export const interactionSources: Sources<InteractionEvents, OwnWindow> = {
  ...Object.fromEntries(
    INPUT_EVENTS.map((name) => [name, (core: OwnWindow) => core.use(WindowInput).retain()]),
  ) as unknown as Sources<InputEvents, OwnWindow>,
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
  core: OwnWindow,
  name: "scale" | "shortcutsInhibited",
  read: (core: OwnWindow) => unknown,
  signals: readonly string[],
): Disposable {
  let announced = read(core);
  return afterSurface(core, signals, () => {
    const value = read(core);
    if (value !== announced) core.emitter.emit(name, { [name]: announced = value } as never);
  });
}
