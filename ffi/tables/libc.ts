/** What loading GTK needs of the C library. */
export const libcTable = {
  getenv: { parameters: ["buffer"], result: "pointer" },
  dlopen: { parameters: ["buffer", "i32"], result: "pointer" },
  dlerror: { parameters: [], result: "pointer" },
  _exit: { parameters: ["i32"], result: "void" },
} as const;
