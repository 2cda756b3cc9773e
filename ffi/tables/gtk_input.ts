/** Event controllers, shortcuts and popovers. */
export const gtkInputTable = {
  gtk_widget_add_controller: { parameters: ["pointer", "pointer"], result: "void" },
  gtk_widget_remove_controller: { parameters: ["pointer", "pointer"], result: "void" },
  gtk_event_controller_legacy_new: { parameters: [], result: "pointer" },
  gtk_event_controller_get_widget: { parameters: ["pointer"], result: "pointer" },
  gtk_event_controller_set_propagation_phase: { parameters: ["pointer", "i32"], result: "void" },
  gtk_widget_compute_bounds: { parameters: ["pointer", "pointer", "buffer"], result: "i32" },
  gtk_widget_create_pango_layout: { parameters: ["pointer", "buffer"], result: "pointer" },
  gtk_widget_get_style_context: { parameters: ["pointer"], result: "pointer" },
  gtk_style_context_lookup_color: { parameters: ["pointer", "buffer", "buffer"], result: "i32" },
  gtk_snapshot_new: { parameters: [], result: "pointer" },
  gtk_snapshot_append_color: { parameters: ["pointer", "buffer", "buffer"], result: "void" },
  gtk_snapshot_append_layout: { parameters: ["pointer", "pointer", "buffer"], result: "void" },
  gtk_snapshot_translate: { parameters: ["pointer", "buffer"], result: "void" },
  gtk_snapshot_free_to_node: { parameters: ["pointer"], result: "pointer" },
  gtk_widget_get_state_flags: { parameters: ["pointer"], result: "u32" },
} as const;
