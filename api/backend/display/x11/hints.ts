import { glib, gtk, readString, X } from "../../../../ffi/mod.ts";
import type { Insets, Point, Rect } from "../../../model/geometry/types.ts";
import { DECORATIONS, FUNCTIONS } from "../../../model/options/hints.ts";
import { screenScale } from "../../gdk_monitors.ts";
import { atom } from "../../xlib/connection.ts";
import { measure, shadowOf } from "../../xlib/frames.ts";
import {
  deleteProperty,
  readNumbers,
  readText,
  typeAtom,
  writeLatin1,
  writeNumbers,
  writeText,
} from "../../xlib/properties.ts";
import { outermost, rectOf, setShape } from "../../xlib/windows.ts";
import type { WindowHost } from "../display.ts";

// The flags in the first word of _MOTIF_WM_HINTS, which say that its second and third words are set.
const MOTIF_FUNCTIONS = 1;
const MOTIF_DECORATIONS = 2;
/** In a Motif bit set, bit 0 means "all", and the single parts start at bit 1. */
const MOTIF_ALL = 1;
const MOTIF_FIRST_PART = 2;
// Indexes of the fields of WM_HINTS (ICCCM 4.1.2.4).
const FLAGS_WORD = 0;
const INPUT_WORD = 1;
const GROUP_WORD = 8;

type Scalar = string | number | boolean | null;
/** The value, or the values, that a hint is written from. `null` stands for the hint's initial value. */
type HintValue = Scalar | Scalar[];

/** Writes the hints that GTK 4 no longer has onto one of our X windows, and puts back those that GTK overwrites. */
export class Hints {
  readonly #window: number;
  readonly #host: WindowHost;
  // The value that each hint was last written from. A hint that was never changed is left to GTK.
  readonly #written = new Map<string, HintValue>();
  #frameHasInputShape = false;
  // The group leader that GTK gave the window, to go back to when `groupLeader` is unset.
  #gtkLeader: number | undefined;
  #hasForeignParent = false;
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
    const hasOwnClass = wmClass ?? wmInstance ?? appId;
    this.#ifChanged("class", hasOwnClass && [wmClass, wmInstance, appId], () => {
      const name = wmClass ?? appId ?? readString(glib.g_get_prgname());
      writeLatin1(window, "WM_CLASS", `${wmInstance ?? name}\0${name}\0`);
    });
    this.#ifChanged("focus", acceptFocus ? null : false, () => {
      const others = readNumbers(window, "WM_PROTOCOLS").filter((each) => each !== atom("WM_TAKE_FOCUS"));
      writeNumbers(window, "WM_PROTOCOLS", "ATOM", acceptFocus ? [...others, atom("WM_TAKE_FOCUS")] : others);
    });
    this.#ifChanged("iconTitle", iconTitle, () => this.#writeIconTitle());
    this.#ifChanged("shape", shape && shapeNumbers(shape, shadowOf(window)), () => this.#writeShape());
    const motif = (decorations ?? functions) && [decorations?.join() ?? null, functions?.join() ?? null];
    this.#ifChanged("motif", motif, () => this.#writeMotif());
    this.#writeWmHints();
    this.#writeForeignParent();
    this.shapeFrameInput();
  }

  /** Called when a property has changed. If GTK has overwritten one of our hints there, writes the hint again. */
  repair(property: number): void {
    const { iconTitle, decorations, functions, shape } = this.#host.values;
    if (property === atom("WM_HINTS")) this.#writeWmHints();
    else if (property === atom("_NET_WM_ICON_NAME") && iconTitle !== null) this.#writeIconTitle();
    else if (property === atom("_MOTIF_WM_HINTS") && (decorations ?? functions)) this.#writeMotif();
    else if (property === atom("_GTK_FRAME_EXTENTS") && shape) this.#writeShape();
  }

  /**
   * Copies the window's input region to the window manager's frame. Some window managers do not, and their frame would
   * catch the clicks that should pass through the window.
   */
  shapeFrameInput(): void {
    const { clickThrough, inputRegion } = this.#host.values;
    const region = clickThrough ? [] : inputRegion;
    if (!region && !this.#frameHasInputShape) return;
    this.#frameHasInputShape = region !== null;
    const frame = outermost(this.#window);
    const outer = rectOf(frame);
    const measures = measure(this.#window);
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

  // Calls `write` if `value` differs from the last one given for `name`. The value serves only for that comparison.
  #ifChanged(name: string, value: HintValue, write: () => void): void {
    if (!sameHintValue(value, this.#written.get(name) ?? null)) write();
    this.#written.set(name, value);
  }

  // GTK writes WM_TRANSIENT_FOR for a parent of ours, and knows of no other.
  #writeForeignParent(): void {
    const { transientFor } = this.#host.values;
    if (!transientFor && !this.#hasForeignParent) return;
    const hasOwnParent = gtk.gtk_window_get_transient_for(this.#host.handle.peek) !== null;
    const parent = hasOwnParent || transientFor?.destroyed ? null : transientFor?.xid;
    if (parent) {
      const [written] = readNumbers(this.#window, "WM_TRANSIENT_FOR");
      if (written !== parent) writeNumbers(this.#window, "WM_TRANSIENT_FOR", "WINDOW", [parent]);
    } else if (!hasOwnParent) {
      deleteProperty(this.#window, "WM_TRANSIENT_FOR");
    }
    this.#hasForeignParent = Boolean(parent);
  }

  #writeIconTitle(): void {
    const text = this.#host.values.iconTitle ?? readString(gtk.gtk_window_get_title(this.#host.handle.peek)) ?? "";
    if (readText(this.#window, "_NET_WM_ICON_NAME") === text) return;
    writeText(this.#window, "_NET_WM_ICON_NAME", text);
    writeLatin1(this.#window, "WM_ICON_NAME", text);
  }

  #writeShape(): void {
    const { shape } = this.#host.values;
    const { left, top } = shadowOf(this.#window);
    setShape(this.#window, X.ShapeBounding, shape && toDevice(shape, { x: left, y: top }));
  }

  #writeMotif(): void {
    const { decorations, functions } = this.#host.values;
    const pointer = this.#host.handle.peek;
    const framed = gtk.gtk_window_get_decorated(pointer) && !gtk.gtk_window_get_titlebar(pointer);
    const allowed = (functions ?? FUNCTIONS).filter((each) =>
      each !== "close" || gtk.gtk_window_get_deletable(pointer)
    );
    const parts = framed ? decorations ?? DECORATIONS : [];
    const words = [
      MOTIF_FUNCTIONS | MOTIF_DECORATIONS,
      motifBits(FUNCTIONS, allowed),
      motifBits(DECORATIONS, parts),
      // The input mode and the status, which are unused.
      0,
      0,
    ];
    this.#replace("_MOTIF_WM_HINTS", readNumbers(this.#window, "_MOTIF_WM_HINTS"), words);
  }

  // GTK's own WM_HINTS are left alone until one of these options is first set.
  #writeWmHints(): void {
    const { urgent, acceptFocus, groupLeader } = this.#host.values;
    if (!urgent && acceptFocus && !groupLeader && !this.ungrouped && this.#gtkLeader === undefined) return;
    const current = readNumbers(this.#window, "WM_HINTS");
    // GTK does not write WM_HINTS until it maps the window, so there may be nothing to amend yet.
    if (current.length <= GROUP_WORD) return;
    this.#gtkLeader ??= current[GROUP_WORD];
    const words = [...current];
    words[FLAGS_WORD] &= ~X.XUrgencyHint;
    words[FLAGS_WORD] |= X.InputHint | X.WindowGroupHint;
    if (urgent) words[FLAGS_WORD] |= X.XUrgencyHint;
    if (this.ungrouped && !groupLeader) words[FLAGS_WORD] &= ~X.WindowGroupHint;
    words[INPUT_WORD] = Number(acceptFocus);
    words[GROUP_WORD] = groupLeader?.xid ?? this.#gtkLeader;
    this.#replace("WM_HINTS", current, words);
  }

  // The X server reports every write as a change, so writing an equal value would make `repair` run without end.
  #replace(name: string, current: readonly number[], words: number[]): void {
    // Both properties that come here have a type of the same name.
    if (!sameItems(current, words)) writeNumbers(this.#window, name, name, words);
  }
}

function sameHintValue(a: HintValue, b: HintValue): boolean {
  return Array.isArray(a) && Array.isArray(b) ? sameItems(a, b) : a === b;
}

function sameItems(a: readonly Scalar[], b: readonly Scalar[]): boolean {
  return a.length === b.length && a.every((item, index) => item === b[index]);
}

// All the numbers that a window's X shape depends on. The shadow is among them because it shifts the shape.
function shapeNumbers(shape: readonly Rect[], shadow: Insets): number[] {
  const rects = shape.flatMap(({ x, y, width, height }) => [x, y, width, height]);
  return [...rects, shadow.left, shadow.right, shadow.top, shadow.bottom];
}

// In _MOTIF_WM_HINTS the "all" bit inverts the meaning of the other bits, so it is only ever used alone.
function motifBits<T>(all: readonly T[], chosen: readonly T[]): number {
  if (all.every((part) => chosen.includes(part))) return MOTIF_ALL;
  let bits = 0;
  for (const [index, part] of all.entries()) {
    if (chosen.includes(part)) bits |= MOTIF_FIRST_PART << index;
  }
  return bits;
}

function toDevice(rects: readonly Rect[], origin: Point): Rect[] {
  const scale = screenScale();
  return rects.map(({ x, y, width, height }) => (
    { x: origin.x + x * scale, y: origin.y + y * scale, width: width * scale, height: height * scale }
  ));
}
