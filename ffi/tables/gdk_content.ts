/** Textures, rendering, the clipboard and drops. */
export const gdkContentTable = {
  gdk_cairo_draw_from_gl: {
    parameters: ["pointer", "pointer", "i32", "i32", "i32", "i32", "i32", "i32", "i32"],
    result: "void",
  },
  gdk_cairo_rectangle: { parameters: ["pointer", "buffer"], result: "void" },
  gdk_cairo_region: { parameters: ["pointer", "pointer"], result: "void" },
  gdk_cairo_region_create_from_surface: { parameters: ["pointer"], result: "pointer" },
  gdk_cairo_set_source_pixbuf: { parameters: ["pointer", "pointer", "f64", "f64"], result: "void" },
  gdk_cairo_set_source_rgba: { parameters: ["pointer", "buffer"], result: "void" },
  gdk_content_deserialize_async: {
    parameters: ["pointer", "buffer", "u64", "i32", "pointer", "pointer", "pointer"],
    result: "void",
  },
  gdk_content_deserialize_finish: { parameters: ["pointer", "pointer", "buffer"], result: "i32" },
  gdk_content_formats_parse: { parameters: ["buffer"], result: "pointer" },
  gdk_content_register_deserializer: { parameters: ["buffer", "u64", "pointer", "pointer", "pointer"], result: "void" },
  gdk_content_register_serializer: { parameters: ["u64", "buffer", "pointer", "pointer", "pointer"], result: "void" },
  gdk_content_serialize_async: {
    parameters: ["pointer", "buffer", "pointer", "i32", "pointer", "pointer", "pointer"],
    result: "void",
  },
  gdk_content_serialize_finish: { parameters: ["pointer", "buffer"], result: "i32" },
  gdk_drag_action_is_unique: { parameters: ["u32"], result: "i32" },
  gdk_intern_mime_type: { parameters: ["buffer"], result: "pointer" },
  gdk_paintable_new_empty: { parameters: ["i32", "i32"], result: "pointer" },
  gdk_pixbuf_get_from_surface: { parameters: ["pointer", "i32", "i32", "i32", "i32"], result: "pointer" },
  gdk_pixbuf_get_from_texture: { parameters: ["pointer"], result: "pointer" },
} as const;
