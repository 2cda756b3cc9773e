/** Values of the enumerations that the list of a choice uses. */
export const DialogEnums = {
  GTK_EVENT_SEQUENCE_CLAIMED: 1,
  PANGO_ELLIPSIZE_MIDDLE: 2,
} as const;
