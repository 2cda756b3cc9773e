/** The oldest GTK 4 that gtkwin runs on. */
export const BASELINE = 8;

/** The GTK 4 of `scripts/test --sid`, the newest that the tables are checked against. */
export const NEWEST_CHECKED = 24;

/**
 * Names that the installed headers may lack, each with the minor version that brought it. They are listed so that a
 * misspelt name cannot pass for a new one: constants newer than the baseline, and functions newer than any GTK checked.
 */
export const NEWER: Record<string, number> = {
  GDK_TOPLEVEL_STATE_SUSPENDED: 12,
  GDK_TOPLEVEL_CAPABILITIES_WINDOW_MENU: 20,
  GDK_TOPLEVEL_CAPABILITIES_MAXIMIZE: 20,
  GDK_TOPLEVEL_CAPABILITIES_FULLSCREEN: 20,
};
