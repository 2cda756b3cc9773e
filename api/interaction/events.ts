import type { Sources } from "../runtime/emitter.ts";
import type { WindowCore } from "../window/core.ts";

/** The events of a window's interaction. */
export type InteractionEvents = Record<never, never>;

/** What produces each of them. */
export const interactionSources: Sources<InteractionEvents, WindowCore> = {};

/** The events that `events()` only gives when they are asked for by name. */
export const FREQUENT_EVENTS: readonly string[] = [];
