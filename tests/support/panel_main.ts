// The program behind addPanel: a plain Xlib dock window. It prints its id and stays until its input ends.

const { box: [x, y, width, height], strut }: { box: number[]; strut: number[] } = JSON.parse(Deno.args[0]);

const { symbols: xlib } = Deno.dlopen("libX11.so.6", {
  XOpenDisplay: { parameters: ["pointer"], result: "pointer" },
  XDefaultRootWindow: { parameters: ["pointer"], result: "u64" },
  XCreateSimpleWindow: {
    parameters: ["pointer", "u64", "i32", "i32", "u32", "u32", "u32", "u64", "u64"],
    result: "u64",
  },
  XInternAtom: { parameters: ["pointer", "buffer", "i32"], result: "u64" },
  XChangeProperty: { parameters: ["pointer", "u64", "u64", "u64", "i32", "i32", "buffer", "i32"], result: "i32" },
  XMapWindow: { parameters: ["pointer", "u64"], result: "i32" },
  XSync: { parameters: ["pointer", "i32"], result: "i32" },
});

const display = xlib.XOpenDisplay(null);
if (!display) throw new Error("Cannot open the X display.");
const panel = xlib.XCreateSimpleWindow(
  display,
  xlib.XDefaultRootWindow(display),
  x,
  y,
  width,
  height,
  0,
  0n,
  0x303030n,
);
const atom = (name: string) => xlib.XInternAtom(display, new TextEncoder().encode(`${name}\0`), 0);

function set(name: string, type: string, values: (number | bigint)[]): void {
  // Xlib takes 32-bit items as longs.
  const longs = BigUint64Array.from(values, BigInt);
  xlib.XChangeProperty(display, panel, atom(name), atom(type), 32, 0, longs, values.length);
}

set("_NET_WM_WINDOW_TYPE", "ATOM", [atom("_NET_WM_WINDOW_TYPE_DOCK")]);
set("_NET_WM_DESKTOP", "CARDINAL", [0xffffffff]);
set("_NET_WM_STRUT", "CARDINAL", strut.slice(0, 4));
set("_NET_WM_STRUT_PARTIAL", "CARDINAL", strut);
const USER_POSITION_AND_SIZE = 3;
set("WM_NORMAL_HINTS", "WM_SIZE_HINTS", [USER_POSITION_AND_SIZE, x, y, width, height, ...new Array(13).fill(0)]);
xlib.XMapWindow(display, panel);
xlib.XSync(display, 0);
console.log(String(panel));
await Deno.stdin.readable.pipeTo(new WritableStream());
