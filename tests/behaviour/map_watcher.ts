// An X client of its own that prints where each GTK window is whenever a top-level is mapped or configured while viewable.
const { symbols: x } = Deno.dlopen("libX11.so.6", {
  XOpenDisplay: { parameters: ["pointer"], result: "pointer" },
  XDefaultRootWindow: { parameters: ["pointer"], result: "u64" },
  XSetErrorHandler: { parameters: ["pointer"], result: "pointer" },
  XSelectInput: { parameters: ["pointer", "u64", "i64"], result: "i32" },
  XSync: { parameters: ["pointer", "i32"], result: "i32" },
  XNextEvent: { parameters: ["pointer", "buffer"], result: "i32" },
  XGetWindowAttributes: { parameters: ["pointer", "u64", "buffer"], result: "i32" },
  XTranslateCoordinates: {
    parameters: ["pointer", "u64", "u64", "i32", "i32", "buffer", "buffer", "buffer"],
    result: "i32",
  },
});
const [CREATE_NOTIFY, SUBSTRUCTURE_NOTIFY, STRUCTURE_NOTIFY, VIEWABLE] = [16, 1n << 19n, 1n << 17n, 2];

const display = x.XOpenDisplay(null);
const root = x.XDefaultRootWindow(display);
x.XSetErrorHandler(new Deno.UnsafeCallback({ parameters: ["pointer", "pointer"], result: "i32" }, () => 0).pointer);
x.XSelectInput(display, root, SUBSTRUCTURE_NOTIFY);
x.XSync(display, 0);
console.log("ready");

const created = new Set();
const [event, attributes] = [new Int32Array(48), new Int32Array(34)];
const [left, top] = [new Int32Array(1), new Int32Array(1)];
while (true) {
  x.XNextEvent(display, event);
  if (event[0] === CREATE_NOTIFY) {
    created.add(event[10]);
    x.XSelectInput(display, BigInt(event[10]), STRUCTURE_NOTIFY);
  }
  for (const xid of created) {
    if (!x.XGetWindowAttributes(display, BigInt(xid), attributes) || attributes[23] !== VIEWABLE) continue;
    x.XTranslateCoordinates(display, BigInt(xid), root, 0, 0, left, top, new BigUint64Array(1));
    console.log(JSON.stringify({ xid, x: left[0], y: top[0], width: attributes[2], height: attributes[3] }));
  }
}
