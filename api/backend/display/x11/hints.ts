import { glib, gtk, readString, X } from "../../../../ffi/mod.ts";
import type { Point, Rect } from "../../../model/geometry/types.ts";
import { DECORATIONS, FUNCTIONS } from "../../../model/options/hints.ts";
import { screenScale } from "../../gdk_monitors.ts";
import { atom } from "../../xlib/connection.ts";
import { measure, shadowOf } from "../../xlib/frames.ts";
import { readNumbers, readText, typeAtom, writeLatin1, writeNumbers, writeText } from "../../xlib/properties.ts";
import { outermost, rectOf, setShape } from "../../xlib/windows.ts";
import type { WindowHost } from "../display.ts";

const MOTIF_FUNCTIONS = 1;
const MOTIF_DECORATIONS = 2;
const GROUP_WORD = 8;

/** Writes the hints that GTK 4 no longer has onto one of our X windows, and puts back those that GTK overwrites. */
export class Hints {
  readonly #window: number;
  readonly #host: WindowHost;
  // What each hint was last written as. A hint that has always had its initial value is left to GTK.
  readonly #written = new Map<string, string>();
  #framePierced = false;
  #gtkLeader: number | undefined;
  /** Whether the window is kept out of the group that GTK puts all of a program's windows in. */
  ungrouped = false;

  constructor(window: number, host: WindowHost) {
    this.#window = window;
    this.#host = host;
  }

  /** Writes each hint whose value has changed. */
  apply(): void {
    const { type, role, wmClass, wmInstance, appId, acceptFocus, iconTitle, shape, decorations, functions } =
      this.#host.values;
    const window = this.#window;
    this.#ifChanged("type", type === "normal" ? null : type, () => {
      writeNumbers(window, "_NET_WM_WINDOW_TYPE", "ATOM", [typeAtom(type)]);
    });
    this.#ifChanged("role", role, () => writeLatin1(window, "WM_WINDOW_ROLE", role));
    this.#ifChanged("class", (wmClass ?? wmInstance ?? appId) && [wmClass, wmInstance, appId], () => {
      const name = wmClass ?? appId ?? readString(glib.g_get_prgname());
      writeLatin1(window, "WM_CLASS", `${wmInstance ?? name}\0${name}\0`);
    });
    this.#ifChanged("focus", acceptFocus ? null : false, () => {
      const others = readNumbers(window, "WM_PROTOCOLS").filter((each) => each !== atom("WM_TAKE_FOCUS"));
      writeNumbers(window, "WM_PROTOCOLS", "ATOM", acceptFocus ? [...others, atom("WM_TAKE_FOCUS")] : others);
    });
    this.#ifChanged("iconTitle", iconTitle, () => this.#writeIconTitle());
    this.#ifChanged("shape", shape && [shape, shadowOf(window)], () => this.#writeShape());
    this.#ifChanged("motif", (decorations ?? functions) && [decorations, functions], () => this.#writeMotif());
    this.#writeWmHints();
    this.pierceFrame();
  }

  /** Puts our part of a property back, if this is one that GTK overwrites. */
  repair(property: number): void {
    const { iconTitle, decorations, functions, shape } = this.#host.values;
    if (property === atom("WM_HINTS")) this.#writeWmHints();
    else if (property === atom("_NET_WM_ICON_NAME") && iconTitle !== null) this.#writeIconTitle();
    else if (property === atom("_MOTIF_WM_HINTS") && (decorations ?? functions)) this.#writeMotif();
    else if (property === atom("_GTK_FRAME_EXTENTS") && shape) this.#writeShape();
  }

  /** Gives the window manager's frame the window's input region. Not every window manager does, and it would take the clicks. */
  pierceFrame(): void {
    const { clickThrough, inputRegion } = this.#host.values;
    const region = clickThrough ? [] : inputRegion;
    if (!region && !this.#framePierced) return;
    this.#framePierced = region !== null;
    const frame = outermost(this.#window);
    const [outer, measures] = [rectOf(frame), measure(this.#window)];
    if (frame === this.#window || !outer || !measures) return;
    const { width, height } = outer;
    const area = { ...measures.area, x: measures.area.x - outer.x, y: measures.area.y - outer.y };
    const { left, right, top, bottom } = measures.decorations;
    const decorations = [
      { x: 0, y: area.y - top, width, height: top },
      { x: 0, y: area.y + area.height, width, height: bottom },
      { x: area.x - left, y: 0, width: left, height },
      { x: area.x + area.width, y: 0, width: right, height },
    ];
    setShape(frame, X.ShapeInput, region && [...toDevice(region, area), ...decorations]);
  }

  #ifChanged(name: string, value: unknown, write: () => void): void {
    const text = JSON.stringify(value);
    if (text !== (this.#written.get(name) ?? "null")) write();
    this.#written.set(name, text);
  }

  #writeIconTitle(): void {
    const text = this.#host.values.iconTitle ?? readString(gtk.gtk_window_get_title(this.#host.handle.peek)) ?? "";
    if (readText(this.#window, "_NET_WM_ICON_NAME") === text) return;
    writeText(this.#window, "_NET_WM_ICON_NAME", text);
    writeLatin1(this.#window, "WM_ICON_NAME", text);
  }

  #writeShape(): void {
    const [{ shape }, { left, top }] = [this.#host.values, shadowOf(this.#window)];
    setShape(this.#window, X.ShapeBounding, shape && toDevice(shape, { x: left, y: top }));
  }

  // Each part is listed by its own bit. Bit 0, "all", would invert the others, so it is only ever used alone.
  #writeMotif(): void {
    const { decorations, functions } = this.#host.values;
    const pointer = this.#host.handle.peek;
    const bits = <T>(all: readonly T[], chosen: readonly T[]): number =>
      all.every((each) => chosen.includes(each))
        ? 1
        : all.reduce((sum, each, at) => sum | (chosen.includes(each) ? 2 << at : 0), 0);
    const framed = gtk.gtk_window_get_decorated(pointer) && !gtk.gtk_window_get_titlebar(pointer);
    const allowed = (functions ?? FUNCTIONS).filter((each) =>
      each !== "close" || gtk.gtk_window_get_deletable(pointer)
    );
    const parts = framed ? decorations ?? DECORATIONS : [];
    const words = [MOTIF_FUNCTIONS | MOTIF_DECORATIONS, bits(FUNCTIONS, allowed), bits(DECORATIONS, parts), 0, 0];
    this.#replace("_MOTIF_WM_HINTS", readNumbers(this.#window, "_MOTIF_WM_HINTS"), words);
  }

  #writeWmHints(): void {
    const { urgent, acceptFocus, groupLeader } = this.#host.values;
    if (!urgent && acceptFocus && !groupLeader && !this.ungrouped && this.#gtkLeader === undefined) return;
    const present = readNumbers(this.#window, "WM_HINTS");
    // GTK first writes the property when it maps the window.
    if (present.length <= GROUP_WORD) return;
    this.#gtkLeader ??= present[GROUP_WORD];
    const words = [...present];
    words[0] = (words[0] & ~X.XUrgencyHint) | X.InputHint | X.WindowGroupHint | (urgent ? X.XUrgencyHint : 0);
    if (this.ungrouped && !groupLeader) words[0] &= ~X.WindowGroupHint;
    words[1] = Number(acceptFocus);
    words[GROUP_WORD] = groupLeader?.xid ?? this.#gtkLeader;
    this.#replace("WM_HINTS", present, words);
  }

  // Writing the same again would be heard of as a change, and repaired for ever.
  #replace(name: string, present: readonly number[], words: number[]): void {
    if (String(present) !== String(words)) writeNumbers(this.#window, name, name, words);
  }
}

function toDevice(rects: readonly Rect[], origin: Point): Rect[] {
  const scale = screenScale();
  return rects.map(({ x, y, width, height }) => (
    { x: origin.x + x * scale, y: origin.y + y * scale, width: width * scale, height: height * scale }
  ));
}
