/** The methods of a window that have to do with its interaction. */
export type InteractionMembers = Record<never, never>;

/** Their implementations, which become part of `Window`. */
export const interactionMembers: InteractionMembers = {};
