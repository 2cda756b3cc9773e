/**
 * The key of a private method of `desktop`, for the host. The method says whether listening for moves and resizes means
 * polling, because the desktop sends no events for them.
 */
export const POLLS_FOR_MOVES: unique symbol = Symbol("polls for moves");
