/** What gtkwin needs of libwayland-client. */
export const waylandTable = {
  wl_display_get_fd: { parameters: ["pointer"], result: "i32" },
} as const;
