/** The version of gtkwin. */
export const version: string = "0.1.0";
