export type { InteractionEvents } from "./events.ts";
export type { InteractionMembers } from "./members.ts";
