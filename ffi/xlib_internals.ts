/** As `structs`, for Xlib's own structs (Xlibint.h). They are no part of the raw layer's exports. */
export const xlibInternals = {
  // Display grows with new versions of Xlib, and only Xlib allocates one.
  Display: { fields: { head: 120, qlen: 136, request: 152, next_event_serial_num: 2512 } },
  _XQEvent: { size: 208, fields: { next: 0, event: 8 } },
} as const;
