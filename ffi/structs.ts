/** Sizes and field offsets, in bytes, of the C structs that gtkwin reads or fills, on 64-bit Linux. */
export const structs = {
  GPollFD: { size: 8, fields: { fd: 0, events: 4, revents: 6 } },
  GClosure: { size: 32, fields: { data: 16 } },
  GValue: { size: 24, fields: { g_type: 0, data: 8 } },
  GError: { size: 16, fields: { domain: 0, code: 4, message: 8 } },
  GdkRectangle: { size: 16, fields: { x: 0, y: 4, width: 8, height: 12 } },
  cairo_rectangle_int_t: { size: 16, fields: { x: 0, y: 4, width: 8, height: 12 } },
  XRectangle: { size: 8, fields: { x: 0, y: 2, width: 4, height: 6 } },
  XEvent: { size: 192, fields: { type: 0 } },
  XAnyEvent: { size: 40, fields: { window: 32 } },
  XPropertyEvent: { size: 64, fields: { atom: 40 } },
  XConfigureEvent: { size: 88, fields: { window: 40, width: 56 } },
  XDestroyWindowEvent: { size: 48, fields: { window: 40 } },
  XClientMessageEvent: { size: 96, fields: { type: 0, window: 32, message_type: 40, format: 48, data: 56 } },
  XWindowAttributes: {
    size: 136,
    fields: { class: 40, map_state: 92, all_event_masks: 96, your_event_mask: 104, override_redirect: 120 },
  },
  XSetWindowAttributes: { size: 112, fields: { override_redirect: 88 } },
  XWindowChanges: { size: 40, fields: { x: 0, y: 4, width: 8, height: 12, sibling: 24, stack_mode: 32 } },
  XTextProperty: { size: 32, fields: { value: 0, encoding: 8, format: 16, nitems: 24 } },
  XRRMonitorInfo: {
    size: 56,
    fields: { name: 0, primary: 8, x: 20, y: 24, width: 28, height: 32, mwidth: 36, mheight: 40 },
  },
} as const;
