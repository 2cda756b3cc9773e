/** Values, properties, bytes and streams of GLib, GObject and GIO. */
export const glibValueTable = {
  g_value_init: { parameters: ["pointer", "u64"], result: "pointer" },
  g_value_unset: { parameters: ["pointer"], result: "void" },
} as const;
