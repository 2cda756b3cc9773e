/** Constants that content, drawing and the clipboard use, under their C names. */
export const ContentConstants = {} as const;
