/** The keyboard layout of a display. */
export const gdkKeymapTable = {
  gdk_display_translate_key: {
    parameters: ["pointer", "u32", "u32", "i32", "buffer", "buffer", "buffer", "buffer"],
    result: "i32",
  },
} as const;
