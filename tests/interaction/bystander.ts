import { cString, structs, X } from "../../ffi/mod.ts";

const [XKB_CORE_KEYBOARD, XKB_BELL_MASK, XKB_BELL, XKB_TYPE_OFFSET, KEY_PRESS, ASYNC] = [0x100, 1 << 8, 8, 40, 2, 1];

/** Another client of the X server, which does what no installed tool does: grabs, and listens for the bell. */
export class Bystander {
  #library = Deno.dlopen("libX11.so.6", {
    XOpenDisplay: { parameters: ["pointer"], result: "pointer" },
    XCloseDisplay: { parameters: ["pointer"], result: "i32" },
    XDefaultRootWindow: { parameters: ["pointer"], result: "u64" },
    XInternAtom: { parameters: ["pointer", "buffer", "i32"], result: "u64" },
    XSync: { parameters: ["pointer", "i32"], result: "i32" },
    XPending: { parameters: ["pointer"], result: "i32" },
    XNextEvent: { parameters: ["pointer", "buffer"], result: "i32" },
    XSelectInput: { parameters: ["pointer", "u64", "i64"], result: "i32" },
    XKeysymToKeycode: { parameters: ["pointer", "u64"], result: "u8" },
    XGrabKey: { parameters: ["pointer", "i32", "u32", "u64", "i32", "i32", "i32"], result: "i32" },
    XGrabKeyboard: { parameters: ["pointer", "u64", "i32", "i32", "i32", "u64"], result: "i32" },
    XkbSelectEvents: { parameters: ["pointer", "u32", "u32", "u32"], result: "i32" },
  });
  #x = this.#library.symbols;
  #display = this.#x.XOpenDisplay(null);
  #root = this.#x.XDefaultRootWindow(this.#display);
  #counts = { bells: 0, keys: 0, startups: 0 };

  constructor() {
    this.#x.XkbSelectEvents(this.#display, XKB_CORE_KEYBOARD, XKB_BELL_MASK, XKB_BELL_MASK);
    this.#x.XSelectInput(this.#display, this.#root, BigInt(X.PropertyChangeMask));
    this.#x.XSync(this.#display, 0);
  }

  /** Takes a key for the whole desktop, as a window manager does for its shortcuts. */
  grabKey(keysym) {
    const keycode = this.#x.XKeysymToKeycode(this.#display, BigInt(keysym));
    this.#x.XGrabKey(this.#display, keycode, 0, this.#root, 0, ASYNC, ASYNC);
    this.#x.XSync(this.#display, 0);
  }

  /** Takes the whole keyboard, as a screen locker does. Says whether it was free. */
  grabKeyboard() {
    return this.#x.XGrabKeyboard(this.#display, this.#root, 0, ASYNC, ASYNC, 0n) === 0;
  }

  /** How many bells, grabbed key presses and start-up notifications there have been. */
  heard() {
    const event = new DataView(new ArrayBuffer(structs.XEvent.size));
    const startup = this.#x.XInternAtom(this.#display, cString("_NET_STARTUP_INFO_BEGIN"), 0);
    this.#x.XSync(this.#display, 0);
    while (this.#x.XPending(this.#display) > 0) {
      this.#x.XNextEvent(this.#display, event);
      const type = event.getInt32(0, true);
      const about = event.getBigUint64(structs.XClientMessageEvent.fields.message_type, true);
      if (type === KEY_PRESS) this.#counts.keys++;
      else if (type === X.ClientMessage && about === startup) this.#counts.startups++;
      else if (type >= 64 && event.getInt32(XKB_TYPE_OFFSET, true) === XKB_BELL) this.#counts.bells++;
    }
    return { ...this.#counts };
  }

  [Symbol.dispose]() {
    this.#x.XCloseDisplay(this.#display);
    this.#library.close();
  }
}
