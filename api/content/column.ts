import { gtk, Orientation, WidgetEnums } from "../../ffi/mod.ts";
import { gdkMonitors } from "../backend/gdk_monitors.ts";
import { measure } from "../backend/gtk_window.ts";
import type { OwnController } from "../core/own_controller.ts";
import { closeAll, closePopovers, openPopovers } from "../core/popovers.ts";
import { rescale } from "../model/geometry/rescale.ts";
import type { Size } from "../model/geometry/types.ts";
import { MAX_DIMENSION } from "../model/limits.ts";
import { defer } from "../runtime/loop.ts";
import { outsideSignals } from "../runtime/signals.ts";
import { Frames } from "./frames.ts";
import { Growth } from "./growth.ts";
import { gtkBuilder } from "./objects.ts";
import { PopoverGuard } from "./popover_guard.ts";

const { GTK_ORIENTATION_HORIZONTAL: ACROSS, GTK_ORIENTATION_VERTICAL: DOWN } = Orientation;
const SLOTS = ["image", "canvas", "ui", "text", "progress", "buttons"] as const;
const PICTURES: readonly Slot[] = ["image", "canvas"];
const LARGEST_SHARE_OF_MONITOR = 0.85;

/** The space beside text, a progress bar and buttons. */
export const MARGIN = 18;

/** A place in a window's column of content. */
export type Slot = typeof SLOTS[number];

/** A widget in a slot, and the room that it would like in a window that was given no size. */
export interface Occupant {
  readonly widget: Deno.PointerValue;
  /** The user's widget in it, whose own margins count towards ours. */
  readonly inner?: Deno.PointerValue;
  /** The size that it asks the window to have, where the window is given none. */
  readonly size?: Partial<Size>;
  /** The least width that looks right. It is not a minimum. */
  readonly width?: number;
  /** The height that it wants at a width, beyond what GTK measures. */
  extraHeight?(width: number): number;
  /** The height that shows one line of it. */
  lineHeight?(): number;
}

/**
 * Runs a task that changes a window's widgets: now, or if GTK may be in the middle of using them, once it is done. The
 * task must go by the state that it finds, since a later change may have overtaken it.
 */
export function whenSafe(controller: OwnController, task: () => void): void {
  if (!gtk.gtk_widget_get_realized(controller.handle.pointer)) task();
  else outsideSignals(() => controller.ended ? undefined : task());
}

/** The height that a widget would like at a width, or at its own if that is -1. */
export function naturalHeight(widget: Deno.PointerValue, width: number): number {
  return measure(widget, DOWN, width < 0 ? width : Math.max(width, measure(widget, ACROSS, -1).least)).natural;
}

/** Says so if a widget needs more room than a window can have. */
export function oversize(widget: Deno.PointerValue): string | undefined {
  const least = Math.max(measure(widget, ACROSS, -1).least, measure(widget, DOWN, -1).least);
  return least > MAX_DIMENSION ? `a widget would need ${least} pixels; the limit is ${MAX_DIMENSION}` : undefined;
}

/** The column that holds a window's content. It owns the widgets in it. */
export class Column {
  readonly #controller: OwnController;
  readonly #box = gtk.gtk_box_new(DOWN, 0);
  readonly #occupants = new Map<Slot, Occupant>();
  #growth: Growth | undefined;

  constructor(controller: OwnController) {
    this.#controller = controller;
    // A window can be forced narrower than its content. A row then clips the column, where GTK would warn of it.
    const row = gtk.gtk_box_new(ACROSS, 0);
    gtk.gtk_widget_set_hexpand(this.#box, 1);
    gtk.gtk_box_append(row, this.#box);
    gtk.gtk_window_set_child(controller.handle.pointer, row);
    const guard = controller.use(PopoverGuard);
    controller.emitter.on("state", ({ minimized }) => guard.setMinimized(minimized));
    controller.emitter.on("hide", () => guard.setMinimized(false));
    if (!controller.surface) controller.withSurface(() => this.#fit());
  }

  /** The widget in a slot. */
  widget(slot: Slot): Deno.PointerValue {
    return this.#occupants.get(slot)?.widget ?? null;
  }

  /** An image fills a window of its own, but is not blown up to the width of its caption. */
  get enlargesImage(): boolean {
    return this.#occupants.size === 1;
  }

  /** Replaces what is in a slot. Call it through {@linkcode whenSafe}. */
  put(slot: Slot, occupant: Occupant | null): void {
    const old = this.widget(slot);
    this.#occupants.delete(slot);
    if (old) {
      releaseFocus(this.#controller.handle.pointer, old);
      gtk.gtk_box_remove(this.#box, old);
    }
    if (occupant) {
      const above = SLOTS.slice(0, SLOTS.indexOf(slot)).map((each) => this.widget(each)).findLast(Boolean);
      gtk.gtk_box_insert_child_after(this.#box, occupant.widget, above ?? null);
      this.#occupants.set(slot, occupant);
      if (!old) this.#closePopoversBelow(slot);
    }
    this.#harmonize();
    const { width = -1, height = -1 } = occupant?.size ?? {};
    if (occupant?.size && !this.#controller.surface) {
      gtk.gtk_window_set_default_size(this.#controller.handle.pointer, width, height);
    }
    this.refit();
  }

  /** Makes room for content that has changed since the first show, once for all the changes of a turn. */
  refit(): void {
    if (this.#controller.surface) defer(this.#grow);
  }

  // GTK moves an open popover with each box around its parent, one at a time. Halfway it may be on no monitor, for which
  // GTK 4.8 on X11 logs a critical. They are closed just before that layout, as a click may open one until then.
  #closePopoversBelow(slot: Slot): void {
    const below = SLOTS.slice(SLOTS.indexOf(slot) + 1);
    if (!gtk.gtk_widget_get_mapped(this.#box) || !below.some((each) => this.#occupants.has(each))) return;
    this.#controller.use(Frames).request(() =>
      closeAll(below.map((each) => this.widget(each)).filter(Boolean).flatMap(openPopovers))
    );
  }

  #harmonize(): void {
    const [first] = SLOTS.filter((slot) => this.#occupants.has(slot));
    const hasPicture = PICTURES.includes(first);
    const [image, text, progress, buttons] = (["image", "text", "progress", "buttons"] as const).map((slot) =>
      this.widget(slot)
    );
    const fit = this.enlargesImage ? WidgetEnums.GTK_CONTENT_FIT_CONTAIN : WidgetEnums.GTK_CONTENT_FIT_SCALE_DOWN;
    if (image) gtk.gtk_picture_set_content_fit(image, fit);
    const ui = this.#occupants.get("ui");
    if (ui?.inner) padUi(ui.widget, ui.inner, Boolean(buttons ?? text ?? progress));
    if (text) {
      gtk.gtk_widget_set_vexpand(text, Number(!hasPicture));
      // Enter should answer a question, not go to its scroll area.
      gtk.gtk_widget_set_can_focus(text, Number(!buttons && !this.#occupants.has("ui")));
    }
    if (progress) {
      gtk.gtk_widget_set_margin_top(progress, text ? 4 : MARGIN);
      gtk.gtk_widget_set_vexpand(progress, Number(first === "progress"));
    }
    if (buttons) {
      gtk.gtk_widget_set_margin_top(buttons, progress ? 0 : ui && !text ? MARGIN : 8);
      gtk.gtk_widget_set_vexpand(buttons, Number(first === "buttons"));
    }
  }

  // GTK's own choice ignores wrapping inside a scroll area, and can be too narrow for a title or as large as the screen.
  #fit(): void {
    const [placement, asked] = [this.#controller.nextShow?.placement, this.#occupants.get("ui")?.size];
    const factor = this.#controller.driver.contentScale();
    const { width = asked?.width, height = asked?.height } = rescale(placement ?? {}, factor);
    this.#keepText();
    if (placement?.width !== undefined && placement.height !== undefined || this.#occupants.size === 0) return;
    // An empty window keeps the size that GTK gives it.
    if (asked && !this.#occupants.get("ui")?.inner && this.#occupants.size === 1) return;
    const size = this.#wanted({ width, height });
    gtk.gtk_window_set_default_size(this.#controller.handle.pointer, size.width, size.height);
    const fitted = rescale(size, 1 / factor);
    this.#growth = new Growth(this.#controller, {
      width: width === undefined ? fitted.width : undefined,
      height: height === undefined ? fitted.height : undefined,
    });
  }

  readonly #grow = (): void => {
    if (this.#controller.ended || this.#occupants.size === 0) return;
    this.#keepText();
    const factor = this.#controller.driver.contentScale();
    const wanted = (width?: number): Size => rescale(this.#wanted(rescale({ width }, factor)), 1 / factor, Math.ceil);
    this.#controller.unlessLost(() => this.#growth?.follow(wanted));
  };

  // A scroll area would give way to the other parts until nothing of it is left.
  #keepText(): void {
    const text = this.#occupants.get("text");
    if (!text?.lineHeight) return;
    gtk.gtk_widget_set_size_request(text.widget, -1, this.#occupants.size > 1 ? text.lineHeight() : -1);
  }

  #wanted(given: Partial<Size>): Size {
    const { handle, values, driver } = this.#controller;
    const window = handle.pointer;
    const { maxWidth } = rescale(values, driver.contentScale());
    const occupants = [...this.#occupants.values()];
    const room = largestSize();
    const wanted = Math.max(measure(window, ACROSS, -1).natural, ...occupants.map(({ width = 1 }) => width));
    let width = Math.min(given.width ?? Math.min(wanted, room.width), maxWidth ?? Infinity);
    const image = occupants.length > 1 ? this.widget("image") : null;
    const blownUp = image ? Math.max(0, naturalHeight(image, width) - naturalHeight(image, -1)) : 0;
    const extra = occupants.reduce((sum, each) => sum + (each.extraHeight?.(width) ?? 0), 0);
    const natural = naturalHeight(window, width) + extra - blownUp;
    const height = given.height ?? Math.min(natural, room.height);
    if (height < natural && [...this.#occupants.keys()].every((slot) => PICTURES.includes(slot))) {
      width = given.width ?? Math.ceil(width * height / natural);
    }
    return { width: Math.max(width, 1), height: Math.max(height, 1) };
  }
}

/**
 * Takes the input, the focus and the default from a widget that is about to go. GTK warns of an entry that goes while
 * focused.
 */
export function releaseFocus(window: Deno.PointerValue, leaving: Deno.PointerValue): void {
  closePopovers(leaving);
  if (contains(leaving, gtk.gtk_window_get_focus(window))) gtk.gtk_window_set_focus(window, null);
  if (contains(leaving, gtk.gtk_window_get_default_widget(window))) gtk.gtk_window_set_default_widget(window, null);
}

/** Gives a window a title bar, or takes it away. */
export function setTitlebar(window: Deno.PointerValue, titlebar: Deno.PointerValue): void {
  gtk.gtk_window_set_titlebar(window, titlebar);
  // GTK hides it only when `decorated` changes. Left showing, it is drawn with no size, and GTK warns.
  if (titlebar) gtk.gtk_widget_set_child_visible(titlebar, gtk.gtk_window_get_decorated(window));
}

/** Whether a widget is `outer` or inside it. */
export function contains(outer: Deno.PointerValue, widget: Deno.PointerValue): boolean {
  return widget !== null &&
    (Deno.UnsafePointer.equals(widget, outer) || gtk.gtk_widget_is_ancestor(widget, outer) !== 0);
}

// Beside our other parts a ui gets the margins that they have, as far as it has none of its own.
function padUi(holder: Deno.PointerValue, inner: Deno.PointerValue, padded: boolean): void {
  for (const side of ["start", "end", "top"] as const) {
    const own = gtkBuilder[`gtk_widget_get_margin_${side}`](inner);
    gtk[`gtk_widget_set_margin_${side}`](holder, padded ? Math.max(0, MARGIN - own) : 0);
  }
}

/** The size that a window may be given unasked, and still fit any monitor. With none, it is the greatest there is. */
export function largestSize(): Size {
  // GDK lists a monitor that has just been plugged in before it knows its size.
  const monitors = gdkMonitors().filter(({ width }) => width > 0);
  const share = (side: keyof Size): number =>
    Math.floor(LARGEST_SHARE_OF_MONITOR * Math.min(MAX_DIMENSION, ...monitors.map((monitor) => monitor[side])));
  return { width: share("width"), height: share("height") };
}
