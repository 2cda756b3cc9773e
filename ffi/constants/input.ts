/** The values of `GdkEventType` that gtkwin handles. */
export const EventType = {
  GDK_DELETE: 0,
  GDK_MOTION_NOTIFY: 1,
  GDK_BUTTON_PRESS: 2,
  GDK_BUTTON_RELEASE: 3,
  GDK_KEY_PRESS: 4,
  GDK_KEY_RELEASE: 5,
  GDK_ENTER_NOTIFY: 6,
  GDK_LEAVE_NOTIFY: 7,
  GDK_SCROLL: 15,
} as const;

/** Bits of `GdkModifierType`. Those of buttons 2 to 5 follow that of button 1. */
export const ModifierType = {
  GDK_SHIFT_MASK: 0x1,
  GDK_CONTROL_MASK: 0x4,
  GDK_ALT_MASK: 0x8,
  GDK_BUTTON1_MASK: 0x100,
  GDK_SUPER_MASK: 0x4000000,
} as const;

/** The values of `GdkKeyMatch`. */
export const KeyMatch = { GDK_KEY_MATCH_NONE: 0, GDK_KEY_MATCH_PARTIAL: 1, GDK_KEY_MATCH_EXACT: 2 } as const;

/** The key values that gtkwin itself looks for. */
export const Keyval = {
  GDK_KEY_Scroll_Lock: 0xff14,
  GDK_KEY_Escape: 0xff1b,
  GDK_KEY_Num_Lock: 0xff7f,
  GDK_KEY_Alt_L: 0xffe9,
  GDK_KEY_Super_L: 0xffeb,
  GDK_KEY_VoidSymbol: 0xffffff,
} as const;

/** The values of `GdkScrollDirection`. */
export const ScrollDirection = {
  GDK_SCROLL_UP: 0,
  GDK_SCROLL_DOWN: 1,
  GDK_SCROLL_LEFT: 2,
  GDK_SCROLL_RIGHT: 3,
  GDK_SCROLL_SMOOTH: 4,
} as const;

/** The values of `GdkScrollUnit`. */
export const ScrollUnit = { GDK_SCROLL_UNIT_WHEEL: 0, GDK_SCROLL_UNIT_SURFACE: 1 } as const;

/** The value of `GtkPropagationPhase` in which a window sees an event before its content does. */
export const PropagationPhase = { GTK_PHASE_CAPTURE: 1 } as const;

/** The values of `GdkSurfaceEdge`. */
export const SurfaceEdge = {
  GDK_SURFACE_EDGE_NORTH_WEST: 0,
  GDK_SURFACE_EDGE_NORTH: 1,
  GDK_SURFACE_EDGE_NORTH_EAST: 2,
  GDK_SURFACE_EDGE_WEST: 3,
  GDK_SURFACE_EDGE_EAST: 4,
  GDK_SURFACE_EDGE_SOUTH_WEST: 5,
  GDK_SURFACE_EDGE_SOUTH: 6,
  GDK_SURFACE_EDGE_SOUTH_EAST: 7,
} as const;

/** The bits of `GdkAnchorHints`. */
export const AnchorHints = {
  GDK_ANCHOR_FLIP_X: 0x1,
  GDK_ANCHOR_FLIP_Y: 0x2,
  GDK_ANCHOR_SLIDE_X: 0x4,
  GDK_ANCHOR_SLIDE_Y: 0x8,
  GDK_ANCHOR_RESIZE_X: 0x10,
  GDK_ANCHOR_RESIZE_Y: 0x20,
} as const;

/** What gtkwin uses of Pango to lay out the text of a popup. */
export const PangoLayoutValues = { PANGO_SCALE: 1024, PANGO_WRAP_WORD_CHAR: 2 } as const;

/** The bits of `GtkStateFlags` that say that a widget is pressed, is under the pointer, or is insensitive. */
export const StateFlags = {
  GTK_STATE_FLAG_ACTIVE: 0x1,
  GTK_STATE_FLAG_PRELIGHT: 0x2,
  GTK_STATE_FLAG_INSENSITIVE: 0x8,
} as const;
