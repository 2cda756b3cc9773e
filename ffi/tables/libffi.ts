/** What a callback that can be redirected needs of libffi, which GObject brings. */
export const libffiTable = {
  ffi_closure_alloc: { parameters: ["usize", "buffer"], result: "pointer" },
  ffi_prep_cif: { parameters: ["pointer", "u32", "u32", "pointer", "pointer"], result: "u32" },
  ffi_prep_closure_loc: { parameters: ["pointer", "pointer", "pointer", "pointer", "pointer"], result: "u32" },
} as const;
