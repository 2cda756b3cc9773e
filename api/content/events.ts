import type { Sources } from "../runtime/emitter.ts";
import type { WindowCore } from "../window/core.ts";

/** The events of a window's content. */
export type ContentEvents = Record<never, never>;

/** What produces each of them. */
export const contentSources: Sources<ContentEvents, WindowCore> = {};
