import { contentSources } from "../content/drops.ts";
import { contentPart } from "../content/part.ts";
import type { Assembly, OwnController } from "../core/own_controller.ts";
import { PROPERTY_NAMES } from "../core/properties.ts";
import { watchMoves } from "../core/watching.ts";
import { FREQUENT_EVENTS, interactionSources } from "../input/sources.ts";
import type { PropertyEventsOf, WindowEventsOf } from "../model/events.ts";
import type { WindowRef } from "../model/options/spec.ts";
import type { EmitterOptions, Sources } from "../runtime/emitter.ts";
import { basicsPart, constraintsPart, hintsPart } from "./basic_parts.ts";
import { lookPart } from "./look_part.ts";

// Collects the properties and events of content/, input/ and core/ into what a `Window` is made of.

type Events = WindowEventsOf<WindowRef>;

// Each property has an event of its own name. `title` is one too, though its type comes from the events of any window.
// The cast restores the keys that `fromEntries` loses.
const propertySources = Object.fromEntries(
  PROPERTY_NAMES.map((name) => [name, (controller: OwnController) => controller.properties.follow(name)]),
) as unknown as Sources<PropertyEventsOf<WindowRef> & { title: unknown }, OwnController>;

const sources: Sources<Events, OwnController> = {
  move: (controller) => watchMoves(controller),
  identity: (controller) => controller.takeIdentityBaseline(),
  // The controller always emits these, so a listener has nothing to start.
  resize: null,
  state: null,
  focus: null,
  blur: null,
  closed: null,
  "close-request": null,
  show: null,
  hide: null,
  ...propertySources,
  ...contentSources,
  ...interactionSources,
};

/** Every event of one of our own windows, and what produces it. */
export const WINDOW_EVENTS: EmitterOptions<Events, OwnController> = {
  what: "window",
  sources,
  // What `events()` gives when it is asked for no names.
  defaultEvents: (Object.keys(sources) as (keyof Events)[]).filter((name) => !FREQUENT_EVENTS.includes(name)),
};

/** What one of our own windows is made of: the parts that each apply one group of its properties, and its events. */
export const WINDOW_ASSEMBLY: Assembly = {
  parts: [basicsPart, hintsPart, constraintsPart, lookPart, contentPart],
  events: WINDOW_EVENTS,
};
