/** The fundamental `GType`s that a property or a signal's argument can have. */
export const FundamentalType = {
  G_TYPE_NONE: 4n,
  G_TYPE_INTERFACE: 8n,
  G_TYPE_CHAR: 12n,
  G_TYPE_BOOLEAN: 20n,
  G_TYPE_ENUM: 48n,
  G_TYPE_FLAGS: 52n,
  G_TYPE_FLOAT: 56n,
  G_TYPE_DOUBLE: 60n,
  G_TYPE_STRING: 64n,
  G_TYPE_PARAM: 76n,
  G_TYPE_OBJECT: 80n,
} as const;

/** Flags of GObject's types and properties, and of GLib's log. */
export const GLibFlags = {
  G_PARAM_READABLE: 0x1,
  G_PARAM_WRITABLE: 0x2,
  G_PARAM_CONSTRUCT_ONLY: 0x8,
  G_TYPE_FLAG_ABSTRACT: 0x10,
  G_IO_OUT: 0x4,
  G_IO_HUP: 0x10,
  G_LOG_LEVEL_ERROR: 0x4,
} as const;

/** Flags of `pipe2`. */
export const OpenFlags = { O_NONBLOCK: 0x800, O_CLOEXEC: 0x80000 } as const;

/** Values of the enumerations that lay content out. */
export const WidgetEnums = {
  GTK_ALIGN_END: 2,
  GTK_ALIGN_CENTER: 3,
  GTK_CONTENT_FIT_CONTAIN: 1,
  GTK_CONTENT_FIT_SCALE_DOWN: 3,
  GTK_POLICY_AUTOMATIC: 1,
  GTK_POLICY_NEVER: 2,
  GTK_POLICY_EXTERNAL: 3,
  GTK_WRAP_WORD_CHAR: 3,
  GTK_STYLE_PROVIDER_PRIORITY_APPLICATION: 600,
  PANGO_WRAP_WORD_CHAR: 2,
  PANGO_ELLIPSIZE_END: 3,
} as const;

/** Values of the enumerations of GDK's textures, frame clock and drops. */
export const GdkEnums = {
  GDK_MEMORY_B8G8R8A8_PREMULTIPLIED: 0,
  GDK_MEMORY_R8G8B8A8_PREMULTIPLIED: 2,
  GDK_MEMORY_R8G8B8A8: 5,
  GDK_FRAME_CLOCK_PHASE_UPDATE: 0x4,
  GDK_FRAME_CLOCK_PHASE_AFTER_PAINT: 0x40,
  GDK_ACTION_COPY: 0x1,
} as const;

/** Values of the enumerations of cairo and Pango that drawing uses. */
export const DrawingEnums = {
  CAIRO_FORMAT_ARGB32: 0,
  CAIRO_OPERATOR_CLEAR: 0,
  CAIRO_OPERATOR_SOURCE: 1,
  CAIRO_EXTEND_PAD: 3,
  CAIRO_FILL_RULE_WINDING: 0,
  CAIRO_FILL_RULE_EVEN_ODD: 1,
  CAIRO_LINE_CAP_BUTT: 0,
  CAIRO_LINE_CAP_ROUND: 1,
  CAIRO_LINE_CAP_SQUARE: 2,
  CAIRO_LINE_JOIN_MITER: 0,
  CAIRO_LINE_JOIN_ROUND: 1,
  CAIRO_LINE_JOIN_BEVEL: 2,
  PANGO_STYLE_ITALIC: 2,
  PANGO_SCALE: 1024,
  GDK_INTERP_BILINEAR: 2,
} as const;
