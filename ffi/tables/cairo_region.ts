/** The cairo regions that describe where a window takes input. */
export const cairoRegionTable = {
  cairo_region_create_rectangles: { parameters: ["buffer", "i32"], result: "pointer" },
  cairo_region_destroy: { parameters: ["pointer"], result: "void" },
} as const;
