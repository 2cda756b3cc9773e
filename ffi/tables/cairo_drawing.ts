/** The cairo functions behind the 2D context. */
export const cairoDrawingTable = {} as const;
