import { gtk } from "../../ffi/mod.ts";
import type { OwnController } from "../core/own_controller.ts";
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

const inputSources = Object.fromEntries(
  INPUT_EVENTS.map((name) => [name, (controller: OwnController) => controller.use(WindowInput).retain()]),
) as unknown as Sources<InputEvents, OwnController>;

/** For each interaction event, the function that starts to produce it when the event gets its first listener. */
export const interactionSources: Sources<InteractionEvents, OwnController> = {
  ...inputSources,
  scale: (controller) =>
    emitOnChange(controller, "scale", windowScale, ["notify::scale", "notify::scale-factor", "enter-monitor"]),
  shortcutsInhibited: (controller) =>
    emitOnChange(controller, "shortcutsInhibited", shortcutsInhibited, ["notify::shortcuts-inhibited"]),
  "enter-monitor": (controller) =>
    watchCrossings(controller, true, (monitor) => controller.emitter.emit("enter-monitor", { monitor })),
  "leave-monitor": (controller) =>
    watchCrossings(controller, false, (monitor) => controller.emitter.emit("leave-monitor", { monitor })),
  layout: (controller) =>
    afterSurface(controller, ["layout"], () =>
      controller.emitter.emit("layout", {
        width: gtk.gtk_widget_get_allocated_width(controller.handle.peek),
        height: gtk.gtk_widget_get_allocated_height(controller.handle.peek),
      })),
};

/** The events that `events()` only gives when they are asked for by name. */
export const FREQUENT_EVENTS: readonly string[] = [...INPUT_EVENTS, "layout"];

// Emits an event when a value changes. GDK also sends its signals when nothing has changed, so the values are compared.
function emitOnChange(
  controller: OwnController,
  name: "scale" | "shortcutsInhibited",
  read: (controller: OwnController) => unknown,
  signals: readonly string[],
): Disposable {
  let announced = read(controller);
  return afterSurface(controller, signals, () => {
    const value = read(controller);
    if (value === announced) return;
    announced = value;
    controller.emitter.emit(name, { [name]: value } as never);
  });
}
