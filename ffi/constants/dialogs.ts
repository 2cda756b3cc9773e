/** Values of the enumerations that the list of a choice uses. */
export const DialogEnums = {
  GTK_EVENT_SEQUENCE_CLAIMED: 1,
  PANGO_ELLIPSIZE_MIDDLE: 2,
} as const;

/** The keys that scroll a text from the buttons below it. */
export const ScrollKeys = {
  GDK_KEY_Up: 0xff52,
  GDK_KEY_Down: 0xff54,
  GDK_KEY_Page_Up: 0xff55,
  GDK_KEY_Page_Down: 0xff56,
} as const;
