/** The bits of `xkb_keysym_flags`. */
export const KeysymFlags = { XKB_KEYSYM_CASE_INSENSITIVE: 1 } as const;
