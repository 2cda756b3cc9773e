/** The oldest GTK 4 that gtkwin runs on. */
export const BASELINE = 8;

/** The GTK 4 of `scripts/test --trixie`, the newest that the tables are checked against. */
export const NEWEST_CHECKED = 18;

/**
 * Names that the installed headers may lack, each with the minor version that brought it. They are listed so that a
 * misspelt name cannot pass for a new one: constants newer than the baseline, and functions newer than any GTK checked.
 */
export const NEWER: Record<string, number> = {
  GDK_TOPLEVEL_STATE_SUSPENDED: 12,
  gdk_toplevel_get_capabilities: 20,
  gdk_toplevel_get_gravity: 20,
  gdk_toplevel_set_gravity: 20,
  gtk_window_get_gravity: 20,
  gtk_window_set_gravity: 20,
};
