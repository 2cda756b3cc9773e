/** The widgets, styles and builder behind window content. */
export const gtkContentTable = {
  gtk_label_new: { parameters: ["buffer"], result: "pointer" },
} as const;
