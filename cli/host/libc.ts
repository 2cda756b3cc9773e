/**
 * What Deno cannot do with descriptors: close or replace one that it did not open, wait on a pipe, or ask for a peer.
 * The last five are for the start of the host.
 */
export const { symbols: libc } = Deno.dlopen("libc.so.6", {
  open: { parameters: ["buffer", "i32"], result: "i32" },
  close: { parameters: ["i32"], result: "i32" },
  read: { parameters: ["i32", "buffer", "u32"], result: "i32" },
  write: { parameters: ["i32", "buffer", "u32"], result: "i32" },
  fcntl: { parameters: ["i32", "i32"], result: "i32" },
  dup3: { parameters: ["i32", "i32", "i32"], result: "i32" },
  getsockopt: { parameters: ["i32", "i32", "i32", "buffer", "buffer"], result: "i32" },
  mkfifo: { parameters: ["buffer", "u32"], result: "i32" },
  poll: { parameters: ["buffer", "u32", "i32"], result: "i32", nonblocking: true },
  setsid: { parameters: [], result: "i32" },
  signal: { parameters: ["i32", "pointer"], result: "pointer" },
  sigaction: { parameters: ["i32", "pointer", "buffer"], result: "i32" },
  alarm: { parameters: ["u32"], result: "u32" },
  dlopen: { parameters: ["buffer", "i32"], result: "pointer", nonblocking: true },
});

/** The flags of `open`. */
export const Open = { READ: 0, WRITE: 0o1, BOTH: 0o2, APPEND: 0o2000, NONBLOCK: 0o4000, CLOEXEC: 0o2000000 } as const;

/** Opens a file, closed on exec, and gives its descriptor or -1. */
export function openDescriptor(path: string, flags: number): number {
  return libc.open(new TextEncoder().encode(`${path}\0`), flags | Open.CLOEXEC);
}
