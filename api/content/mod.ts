export type { ContentEvents } from "./events.ts";
export type { ContentMembers } from "./members.ts";
export type { ContentProperties } from "../options/content.ts";
