/** Input events, devices and key values. */
export const gdkInputTable = {
  gdk_keyval_convert_case: { parameters: ["u32", "buffer", "buffer"], result: "void" },
  gdk_keyval_from_name: { parameters: ["buffer"], result: "u32" },
  gdk_keyval_is_lower: { parameters: ["u32"], result: "i32" },
  gdk_keyval_is_upper: { parameters: ["u32"], result: "i32" },
  gdk_keyval_name: { parameters: ["u32"], result: "pointer" },
  gdk_keyval_to_lower: { parameters: ["u32"], result: "u32" },
  gdk_keyval_to_unicode: { parameters: ["u32"], result: "u32" },
  gdk_keyval_to_upper: { parameters: ["u32"], result: "u32" },
  gdk_unicode_to_keyval: { parameters: ["u32"], result: "u32" },
  gdk_events_get_angle: { parameters: ["pointer", "pointer", "buffer"], result: "i32" },
  gdk_events_get_center: { parameters: ["pointer", "pointer", "buffer", "buffer"], result: "i32" },
  gdk_events_get_distance: { parameters: ["pointer", "pointer", "buffer"], result: "i32" },
} as const;
