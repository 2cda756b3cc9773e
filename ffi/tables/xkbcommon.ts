/** What gtkwin needs of libxkbcommon, which GTK links for Wayland. */
export const xkbcommonTable = {
  xkb_keysym_from_name: { parameters: ["buffer", "u32"], result: "u32" },
} as const;
