/** XCB, which Xlib is built on. It can send the requests of an extension whose own library GTK does not bring. */
export const xcbTable = {
  xcb_connect: { parameters: ["buffer", "buffer"], result: "pointer" },
  xcb_disconnect: { parameters: ["pointer"], result: "void" },
  xcb_send_request: { parameters: ["pointer", "i32", "buffer", "buffer"], result: "u32" },
  xcb_wait_for_reply: { parameters: ["pointer", "u32", "buffer"], result: "pointer" },
} as const;
