import { gtk, Orientation, WidgetEnums } from "../../ffi/mod.ts";
import { gdkMonitors } from "../backend/gdk_monitors.ts";
import { measure } from "../backend/gtk_window.ts";
import { manager } from "../backend/mod.ts";
import type { OwnController } from "../core/own_controller.ts";
import { closeAll, closePopovers, openPopovers } from "../core/popovers.ts";
import { unlessUnreachable } from "../model/errors.ts";
import { rescale } from "../model/geometry/rescale.ts";
import type { Size } from "../model/geometry/types.ts";
import { MAX_DIMENSION } from "../model/limits.ts";
import { usableArea } from "../model/monitor.ts";
import { defer } from "../runtime/loop.ts";
import { outsideSignals } from "../runtime/signals.ts";
import { Frames } from "./frames.ts";
import { Growth } from "./growth.ts";
import { gtkBuilder } from "./objects.ts";
import { PopoverGuard } from "./popover_guard.ts";

const { GTK_ORIENTATION_HORIZONTAL: HORIZONTAL, GTK_ORIENTATION_VERTICAL: VERTICAL } = Orientation;
/** The parts of a window's content, from top to bottom. */
const SLOTS = ["image", "canvas", "ui", "text", "progress", "buttons"] as const;
const PICTURES: readonly Slot[] = ["image", "canvas"];
const LARGEST_SHARE_OF_MONITOR = 0.85;
/** The rest of the work area is for the window's title bar. */
const LARGEST_SHARE_OF_WORK_AREA = 0.9;
const GAP_ABOVE_PROGRESS = 4;
const GAP_ABOVE_BUTTONS = 8;

/** The space beside text, a progress bar and buttons. */
export const MARGIN = 18;

/** A place in a window's column of content. */
export type Slot = typeof SLOTS[number];

/** A widget in a slot, and the room that it would like in a window that was given no size. */
export interface ColumnItem {
  readonly widget: Deno.PointerValue;
  /** The user's own widget inside `widget`. Its margins are subtracted from those that the column adds. */
  readonly inner?: Deno.PointerValue;
  /** The default size of the window, where the options give none. Only a ui that has a window of its own sets it. */
  readonly size?: Partial<Size>;
  /** The least window width at which the widget looks right. The user can still make the window narrower. */
  readonly width?: number;
  /** The height that the widget needs at a width, beyond what GTK measures. */
  extraHeight?(width: number): number;
  /** The height that shows one line of the widget's text. */
  lineHeight?(): number;
}

/**
 * Runs a task that changes a window's widgets. GTK may be using the widgets during a signal, so the task then waits for
 * the signal to end. The task must read the current state when it runs, since later changes may have come meanwhile.
 */
export function whenSafe(controller: OwnController, task: () => void): void {
  if (!gtk.gtk_widget_get_realized(controller.handle.pointer)) task();
  else outsideSignals(() => controller.ended ? undefined : task());
}

/** A widget's natural height at a width, or at its natural width if `width` is -1. */
export function naturalHeight(widget: Deno.PointerValue, width: number): number {
  const possibleWidth = width < 0 ? width : Math.max(width, measure(widget, HORIZONTAL, -1).least);
  return measure(widget, VERTICAL, possibleWidth).natural;
}

/** The text of an error if a widget's minimum size is larger than a window can be, or else `undefined`. */
export function oversize(widget: Deno.PointerValue): string | undefined {
  const least = Math.max(measure(widget, HORIZONTAL, -1).least, measure(widget, VERTICAL, -1).least);
  return least > MAX_DIMENSION ? `a widget would need ${least} pixels; the limit is ${MAX_DIMENSION}` : undefined;
}

/** The column that holds a window's content. It owns the widgets in it. */
export class Column {
  readonly #controller: OwnController;
  readonly #box = gtk.gtk_box_new(VERTICAL, 0);
  readonly #items = new Map<Slot, ColumnItem>();
  #growth: Growth | undefined;

  constructor(controller: OwnController) {
    this.#controller = controller;
    // A window manager can force a window narrower than its content. GTK warns if the column is the window's direct
    // child, but a horizontal box around the column just clips it.
    const row = gtk.gtk_box_new(HORIZONTAL, 0);
    gtk.gtk_widget_set_hexpand(this.#box, 1);
    gtk.gtk_box_append(row, this.#box);
    gtk.gtk_window_set_child(controller.handle.pointer, row);
    const guard = controller.use(PopoverGuard);
    controller.emitter.on("state", ({ minimized }) => guard.setMinimized(minimized));
    controller.emitter.on("hide", () => guard.setMinimized(false));
    // A window has no surface until its first show, and only that show chooses its size.
    if (!controller.surface) controller.withSurface(() => this.#fit());
  }

  /** The widget in a slot. */
  widget(slot: Slot): Deno.PointerValue {
    return this.#items.get(slot)?.widget ?? null;
  }

  /** Whether an image is scaled up to fill the window. An image beside other content, such as a caption, is not. */
  get enlargesImage(): boolean {
    return this.#items.size === 1;
  }

  /** Replaces what is in a slot. Call it through {@linkcode whenSafe}. */
  put(slot: Slot, item: ColumnItem | null): void {
    const old = this.widget(slot);
    this.#items.delete(slot);
    if (old) {
      releaseFocus(this.#controller.handle.pointer, old);
      gtk.gtk_box_remove(this.#box, old);
    }
    if (item) {
      const above = SLOTS.slice(0, SLOTS.indexOf(slot)).map((each) => this.widget(each)).findLast(Boolean);
      gtk.gtk_box_insert_child_after(this.#box, item.widget, above ?? null);
      this.#items.set(slot, item);
      if (!old) this.#closePopoversBelow(slot);
    }
    this.#adjustParts();
    const { width = -1, height = -1 } = item?.size ?? {};
    if (item?.size && !this.#controller.surface) {
      gtk.gtk_window_set_default_size(this.#controller.handle.pointer, width, height);
    }
    this.refit();
  }

  /** Enlarges a shown window for changed content. All calls in one turn of the event loop cause one resize. */
  refit(): void {
    if (this.#controller.surface) defer(this.#grow);
  }

  // A new widget pushes the widgets below it down, and GTK moves their open popovers in several steps. Between steps a
  // popover may be on no monitor, for which GTK 4.8 on X11 logs a critical. So close those popovers, and do it just
  // before the next layout, because a click can open one until then.
  #closePopoversBelow(slot: Slot): void {
    const below = SLOTS.slice(SLOTS.indexOf(slot) + 1);
    if (!gtk.gtk_widget_get_mapped(this.#box) || !below.some((each) => this.#items.has(each))) return;
    this.#controller.use(Frames).request(() =>
      closeAll(below.map((each) => this.widget(each)).filter(Boolean).flatMap(openPopovers))
    );
  }

  // Sets the margins, expansion and focusability of each part, which depend on what other parts the window has.
  #adjustParts(): void {
    const [first] = SLOTS.filter((slot) => this.#items.has(slot));
    const hasPicture = PICTURES.includes(first);
    const image = this.widget("image");
    const text = this.widget("text");
    const progress = this.widget("progress");
    const buttons = this.widget("buttons");
    const fit = this.enlargesImage ? WidgetEnums.GTK_CONTENT_FIT_CONTAIN : WidgetEnums.GTK_CONTENT_FIT_SCALE_DOWN;
    if (image) gtk.gtk_picture_set_content_fit(image, fit);
    const ui = this.#items.get("ui");
    if (ui?.inner) padUi(ui.widget, ui.inner, Boolean(buttons ?? text ?? progress));
    if (text) {
      gtk.gtk_widget_set_vexpand(text, Number(!hasPicture));
      // The text's scroll area must not take the focus, or Enter would not reach the buttons or the ui.
      gtk.gtk_widget_set_can_focus(text, Number(!buttons && !this.#items.has("ui")));
    }
    if (progress) {
      gtk.gtk_widget_set_margin_top(progress, text ? GAP_ABOVE_PROGRESS : MARGIN);
      gtk.gtk_widget_set_vexpand(progress, Number(first === "progress"));
    }
    if (buttons) {
      const gap = ui && !text ? MARGIN : GAP_ABOVE_BUTTONS;
      // A progress bar has a bottom margin of its own.
      gtk.gtk_widget_set_margin_top(buttons, progress ? 0 : gap);
      gtk.gtk_widget_set_vexpand(buttons, Number(first === "buttons"));
    }
  }

  // Chooses the window's size for its first show. GTK's own choice ignores the wrapping of text in a scroll area, and
  // can be too narrow for the title or as large as the screen.
  #fit(): void {
    const placement = this.#controller.nextShow?.placement;
    const uiSize = this.#items.get("ui")?.size;
    const factor = this.#controller.driver.contentScale();
    const { width = uiSize?.width, height = uiSize?.height } = rescale(placement ?? {}, factor);
    this.#reserveTextLine();
    const isSizeGiven = placement?.width !== undefined && placement.height !== undefined;
    if (isSizeGiven || this.#items.size === 0) return;
    // A ui that is only an empty window keeps the size that GTK gives it.
    const isEmptyUiWindow = uiSize && !this.#items.get("ui")?.inner && this.#items.size === 1;
    if (isEmptyUiWindow) return;
    const size = this.#preferredSize({ width, height });
    gtk.gtk_window_set_default_size(this.#controller.handle.pointer, size.width, size.height);
    const fitted = rescale(size, 1 / factor);
    this.#growth = new Growth(this.#controller, {
      width: width === undefined ? fitted.width : undefined,
      height: height === undefined ? fitted.height : undefined,
    }, () => this.refit());
  }

  readonly #grow = (): void => {
    if (this.#controller.ended || this.#items.size === 0) return;
    this.#reserveTextLine();
    const factor = this.#controller.driver.contentScale();
    const wanted = (width?: number): Size =>
      rescale(this.#preferredSize(rescale({ width }, factor)), 1 / factor, Math.ceil);
    this.#controller.unlessEnded(() => this.#growth?.follow(wanted));
  };

  // Keeps one line of text visible. In a low window GTK would shrink the text's scroll area to nothing for the other
  // parts.
  #reserveTextLine(): void {
    const text = this.#items.get("text");
    if (!text?.lineHeight) return;
    gtk.gtk_widget_set_size_request(text.widget, -1, this.#items.size > 1 ? text.lineHeight() : -1);
  }

  // The window size that suits the content, in GTK's units. A side in `given` is kept, within the `maxWidth` option.
  #preferredSize(given: Partial<Size>): Size {
    const { handle, values, driver } = this.#controller;
    const window = handle.pointer;
    const { maxWidth } = rescale(values, driver.contentScale());
    const items = [...this.#items.values()];
    const room = largestSize();
    const wanted = Math.max(measure(window, HORIZONTAL, -1).natural, ...items.map(({ width = 1 }) => width));
    let width = Math.min(given.width ?? Math.min(wanted, room.width), maxWidth ?? Infinity);
    const image = items.length > 1 ? this.widget("image") : null;
    // GTK measures an image as if scaled up to the window's width, but beside other content it keeps its own size.
    const enlargement = image ? Math.max(0, naturalHeight(image, width) - naturalHeight(image, -1)) : 0;
    const extra = items.reduce((sum, each) => sum + (each.extraHeight?.(width) ?? 0), 0);
    const natural = naturalHeight(window, width) + extra - enlargement;
    const height = given.height ?? heightThatFits(natural);
    // A picture that is too tall is scaled down, so narrow the window in proportion.
    if (height < natural && [...this.#items.keys()].every((slot) => PICTURES.includes(slot))) {
      width = given.width ?? Math.ceil(width * height / natural);
    }
    return { width: Math.max(width, 1), height: Math.max(height, 1) };
  }
}

/**
 * Prepares a widget for removal: closes its popovers, and unsets the window's focus and default widget if they are
 * inside it. GTK warns when an entry is removed while it has the focus.
 */
export function releaseFocus(window: Deno.PointerValue, leaving: Deno.PointerValue): void {
  closePopovers(leaving);
  if (contains(leaving, gtk.gtk_window_get_focus(window))) gtk.gtk_window_set_focus(window, null);
  if (contains(leaving, gtk.gtk_window_get_default_widget(window))) gtk.gtk_window_set_default_widget(window, null);
}

/** Gives a window a title bar, or takes it away. */
export function setTitlebar(window: Deno.PointerValue, titlebar: Deno.PointerValue): void {
  gtk.gtk_window_set_titlebar(window, titlebar);
  // GTK hides a title bar only when `decorated` changes. In an undecorated window a new bar would be drawn with no
  // size, and GTK would warn.
  if (titlebar) gtk.gtk_widget_set_child_visible(titlebar, gtk.gtk_window_get_decorated(window));
}

/** Whether a widget is `outer` or inside it. */
export function contains(outer: Deno.PointerValue, widget: Deno.PointerValue): boolean {
  return widget !== null &&
    (Deno.UnsafePointer.equals(widget, outer) || gtk.gtk_widget_is_ancestor(widget, outer) !== 0);
}

// Beside text, a progress bar or buttons, a ui gets the same margins as they have, less the margins that it has itself.
function padUi(holder: Deno.PointerValue, inner: Deno.PointerValue, padded: boolean): void {
  for (const side of ["start", "end", "top"] as const) {
    const own = gtkBuilder[`gtk_widget_get_margin_${side}`](inner);
    gtk[`gtk_widget_set_margin_${side}`](holder, padded ? Math.max(0, MARGIN - own) : 0);
  }
}

/**
 * The largest size that gtkwin chooses for a window by itself. It fits on every monitor, and is huge if there is none.
 */
export function largestSize(): Size {
  // GDK lists a monitor that has just been plugged in before it knows its size.
  const monitors = gdkMonitors().filter(({ width }) => width > 0);
  const share = (side: keyof Size): number =>
    Math.floor(LARGEST_SHARE_OF_MONITOR * Math.min(MAX_DIMENSION, ...monitors.map((monitor) => monitor[side])));
  return { width: share("width"), height: share("height") };
}

/** A height for a window, cut to what {@linkcode largestSize} and every monitor's work area have room for. */
export function heightThatFits(wanted: number): number {
  const largest = largestSize().height;
  // Asking for the work areas can take an exchange with the compositor, which a low window need not wait for.
  if (wanted <= largest / 2) return wanted;
  const monitors = unlessUnreachable(() => manager().monitors()) ?? [];
  // Work areas are in the desktop's pixels, which may differ from GTK's, so take each as a share of its monitor.
  const freeShare = Math.min(1, ...monitors.map((monitor) => usableArea(monitor).height / monitor.height || 1));
  const workArea = largest / LARGEST_SHARE_OF_MONITOR * freeShare;
  return Math.min(wanted, largest, Math.floor(workArea * LARGEST_SHARE_OF_WORK_AREA));
}
