import { contentSources } from "../content/events.ts";
import { FREQUENT_EVENTS, interactionSources } from "../interaction/events.ts";
import type { EmitterOptions, Sources } from "../runtime/emitter.ts";
import type { WindowCore } from "./core.ts";
import type { PropertyEvents, WindowEvents } from "./events.ts";
import { PROPERTY_NAMES } from "./properties.ts";

const propertySources = Object.fromEntries(
  PROPERTY_NAMES.map((name) => [name, (core: WindowCore) => core.properties.follow(name)]),
) as unknown as Sources<PropertyEvents & { title: unknown }, WindowCore>;

const sources: Sources<WindowEvents, WindowCore> = {
  ...{ move: null, resize: null, state: null, focus: null, blur: null, closed: null },
  ...{ "close-request": null, show: null, hide: null },
  ...propertySources,
  ...contentSources,
  ...interactionSources,
};

/** Every event of one of our own windows, and what produces it. */
export const WINDOW_EVENTS: EmitterOptions<WindowEvents, WindowCore> = {
  what: "window",
  sources,
  usual: (Object.keys(sources) as (keyof WindowEvents)[]).filter((name) => !FREQUENT_EVENTS.includes(name)),
};
