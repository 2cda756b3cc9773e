/** Constants that input events and popups use, under their C names. */
export const InputConstants = {} as const;
