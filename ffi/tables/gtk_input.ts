/** Event controllers, shortcuts and popovers. */
export const gtkInputTable = {
  gtk_widget_add_controller: { parameters: ["pointer", "pointer"], result: "void" },
  gtk_widget_remove_controller: { parameters: ["pointer", "pointer"], result: "void" },
} as const;
