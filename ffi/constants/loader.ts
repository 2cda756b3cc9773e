/** Flags of `dlopen`. */
export const LoaderFlags = { RTLD_LAZY: 0x1, RTLD_NOLOAD: 0x4, RTLD_NODELETE: 0x1000 } as const;
