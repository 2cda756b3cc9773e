/** The methods of a window that have to do with its content. */
export type ContentMembers = Record<never, never>;

/** Their implementations, which become part of `Window`. */
export const contentMembers: ContentMembers = {};
