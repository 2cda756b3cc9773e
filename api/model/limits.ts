/** The largest width or height of a window, in logical pixels. */
export const MAX_DIMENSION = 16384;
/** The farthest that a position may be from the origin. X11 coordinates have 16 bits, and the scale may be 2. */
export const MAX_COORDINATE = 16000;
/** The longest title or name, in UTF-8 bytes. A title must fit in one Wayland message, of at most 4096 bytes. */
export const MAX_NAME_BYTES = 4000;
/** The most rectangles in a shape or input region. */
export const MAX_RECTANGLES = 16384;
/** The longest timeout in milliseconds, short of `Infinity`: what `setTimeout` can count. */
export const MAX_TIMEOUT = 2 ** 31 - 1;
/** The most events that `events()` keeps for a slow reader before it drops the oldest. */
export const MAX_BUFFERED_EVENTS = 1024;
