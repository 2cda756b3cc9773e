import { glib, gtk, Orientation } from "../../../ffi/mod.ts";
import type { OwnController } from "../../core/own_controller.ts";
import type { Changes } from "../../core/part.ts";
import { GtkwinError, invalid, quote } from "../../model/errors.ts";
import { warn } from "../../model/warnings.ts";
import { conflict, option, optionError, words } from "../../model/wording.ts";
import { isA } from "../../runtime/c_values.ts";
import { Handle } from "../../runtime/handle.ts";
import { Column, contains, releaseFocus, setTitlebar, whenSafe } from "../column.ts";
import { Buttons, takesFocus } from "../buttons.ts";
import { gtkBuilder, isOneOf } from "../objects.ts";
import { Actions } from "./actions.ts";
import { Adoption } from "./adoption.ts";
import { Built } from "./built.ts";
import { Editing } from "./editing.ts";
import type { Widget } from "./widget.ts";

type Pointer = Deno.PointerValue;

interface ShownWidgets {
  content: Handle | null;
  titlebar: Handle | null;
}

const UI_OPTIONS = ["ui", "titlebar", "focusWidget", "defaultWidget"] as const;

/**
 * Builds a new `ui` and checks the options that name its widgets. Returns `undefined` if the changes have none of them.
 */
export function prepareUi(
  controller: OwnController,
  changes: Changes,
): { loaded: Built | null; apply(): void } | undefined {
  const { titlebar, headerBar } = { ...controller.values, ...changes };
  if (titlebar && headerBar) throw conflict("titlebar", "headerBar");
  if (!UI_OPTIONS.some((name) => name in changes)) return undefined;
  const ui = controller.use(Ui);
  using loading = new DisposableStack();
  const loaded = loading.use(changes.ui === null || changes.ui === undefined ? null : new Built(changes.ui));
  const built = "ui" in changes ? loaded : ui.built;
  checkWidgetOptions(controller, built, changes, titlebar);
  // Keep the new ui from being disposed, as the caller now owns it.
  loading.move();
  return { loaded, apply: () => ui.apply(built, changes) };
}

// Throws unless `titlebar`, `focusWidget` and `defaultWidget` each name a widget of the ui that suits the option.
function checkWidgetOptions(
  controller: OwnController,
  built: Built | null,
  changes: Changes,
  titlebar: string | null,
): void {
  const find = (id: string, name: string): Pointer => {
    if (!built) {
      throw optionError(
        "invalid",
        words`Cannot use ${option(name)} without ${option("ui")}: it is the id of a widget there.`,
      );
    }
    const object = built.entry(id).handle.peek;
    if (!isA(object, gtk.gtk_widget_get_type())) {
      throw optionError("invalid", words`Cannot use ${quote(id)} as ${option(name)}: it is no widget.`);
    }
    return object;
  };
  const bar = titlebar ? find(titlebar, "titlebar") : null;
  if (titlebar && !built?.roots.includes(built.entry(titlebar))) {
    throw invalid(`Cannot use ${quote(titlebar)} as titlebar: it must be a top-level object of the ui.`);
  }
  const shown = built?.window
    ? [bar, built.window.handle.peek, controller.handle.peek]
    : [bar, contentOf(built, titlebar)];
  for (const name of ["focusWidget", "defaultWidget"] as const) {
    const id = changes[name];
    if (!id) continue;
    const widget = find(id, name);
    if (isOneOf(widget, "GtkWindow") || !shown.some((root) => root && contains(root, widget))) {
      throw optionError("invalid", words`Cannot use ${quote(id)} as ${option(name)}: it is not in the window.`);
    }
    if (name === "focusWidget" && !takesFocus(widget)) {
      throw invalid(`Cannot focus ${quote(id)}: it is hidden, insensitive or not focusable.`);
    }
  }
}

/** Shows a window's `ui`, with its title bar, focus and default widget. */
export class Ui implements Disposable {
  /** The objects of the present `ui`. */
  built: Built | null = null;
  readonly #controller: OwnController;
  #editing: Editing | undefined;
  #adoption: Adoption | undefined;
  // The widgets that are in the window. Each has a reference of its own, as its ui may end before it can be removed.
  #shown: ShownWidgets = { content: null, titlebar: null };
  #wantedFocus: string | Pointer | undefined;
  // True while `#sync` runs, whose own changes of the focus are read once at its end.
  #syncing = false;

  constructor(controller: OwnController) {
    this.#controller = controller;
    controller.handle.connect("notify::focus-widget", () => {
      if (this.#syncing) return;
      this.#readFocus();
      controller.properties.emitChanges();
    });
  }

  /** The wrapper of an object. Throws `not-found`. */
  widget(id: string): Widget {
    if (!this.#editing) throw new GtkwinError("not-found", `There is no widget ${quote(id)}: the window has no ui.`);
    return this.#editing.widget(id);
  }

  /** Takes ownership of a ui's objects, unless they are the present ones, and applies the changes. */
  apply(built: Built | null, changes: Changes): void {
    if (built !== this.built) this.#replace(built, changes);
    if (this.#controller.ended) return;
    if ("focusWidget" in changes) this.#wantedFocus = changes.focusWidget;
    whenSafe(this.#controller, () => this.#sync());
  }

  [Symbol.dispose](): void {
    this.#dropObjects();
    release(this.#shown);
  }

  #dropObjects(): void {
    this.#adoption?.[Symbol.dispose]();
    this.built?.[Symbol.dispose]();
  }

  #replace(built: Built | null, changes: Changes): void {
    const controller = this.#controller;
    const focused = controller.values.focusWidget;
    this.#dropObjects();
    this.built = built;
    this.#editing = built ? new Editing(controller, built) : undefined;
    const warning = built?.unshownWarning(controller.values.titlebar);
    if (warning) warn(warning);
    const adoption = built?.window && new Adoption(controller, built.window, this.#adoption);
    this.#adoption = adoption;
    controller.values.defaultWidget = changes.defaultWidget ?? built?.idOf(adoption?.defaultWidget ?? null) ?? null;
    this.#wantedFocus = focused !== null && built?.find(focused) ? focused : adoption?.focusWidget ?? undefined;
    if (!built) return;
    built.onSignal = (event) => controller.emitter.emit("signal", event);
    controller.use(Actions).provide(built.blueprint);
    if (built.window) adoption?.apply(built, built.window, changes);
  }

  #sync(): void {
    const controller = this.#controller;
    const wanted = this.#wantedFocus;
    this.#wantedFocus = undefined;
    this.#syncing = true;
    // Each step can run a widget's listener, which may destroy the window or replace the ui.
    const steps = [
      () => this.#placeRoots(),
      () => controller.use(Buttons).setUiDefault(this.#widget(controller.values.defaultWidget)),
      () => this.#moveFocus(wanted),
      () => this.#readFocus(),
    ];
    const { built } = this;
    for (const step of steps) if (!controller.ended && this.built === built) step();
    this.#syncing = false;
  }

  #placeRoots(): void {
    const { equals } = Deno.UnsafePointer;
    const { handle, values, surface } = this.#controller;
    const column = this.#controller.use(Column);
    const adoption = this.#adoption;
    const before = this.#shown;
    const content = adoption ? adoption.content : contentOf(this.built, values.titlebar);
    const bar = this.#widget(values.titlebar) ?? adoption?.titlebar ?? null;
    if (equals(before.content?.peek ?? null, content) && equals(before.titlebar?.peek ?? null, bar) && content) return;
    this.#shown = { content: referenceTo(content), titlebar: referenceTo(bar) };
    // Remove the old content before adding anything, since the content and the title bar may be changing places.
    this.#removeContent();
    if (handle.disposed) return release(before);
    // GTK fixes at the first show whether a window draws its own title bar. A later bar goes above the content instead.
    const canSetTitlebar = !surface || gtk.gtk_window_get_titlebar(handle.pointer) !== null;
    this.#placeTitlebar(bar, before.titlebar, canSetTitlebar);
    release(before);
    if (!content && !adoption) return;
    const holder = gtk.gtk_box_new(Orientation.GTK_ORIENTATION_VERTICAL, 0);
    if (content && (adoption || !gtk.gtk_widget_get_vexpand_set(content))) gtk.gtk_widget_set_vexpand(content, 1);
    for (const widget of [canSetTitlebar ? null : bar, inList(content)]) if (widget) gtk.gtk_box_append(holder, widget);
    column.put("ui", { widget: holder, inner: content, size: adoption && { ...adoption.size } });
  }

  #removeContent(): void {
    const column = this.#controller.use(Column);
    using holder = referenceTo(column.widget("ui"));
    column.put("ui", null);
    if (!holder) return;
    let child = gtk.gtk_widget_get_first_child(holder.peek);
    while (child) {
      gtk.gtk_box_remove(holder.peek, child);
      child = gtk.gtk_widget_get_first_child(holder.peek);
    }
  }

  #placeTitlebar(bar: Pointer, previous: Handle | null, canSetTitlebar: boolean): void {
    const { equals } = Deno.UnsafePointer;
    const { handle, values, surface } = this.#controller;
    const present = gtk.gtk_window_get_titlebar(handle.pointer);
    const wasOurs = previous !== null && equals(present, previous.peek);
    if (wasOurs && !equals(present, bar)) releaseFocus(handle.pointer, present);
    if (bar && canSetTitlebar && !equals(present, bar)) setTitlebar(handle.pointer, bar);
    else if (!bar && wasOurs) {
      setTitlebar(handle.pointer, surface || values.headerBar ? gtk.gtk_header_bar_new() : null);
    }
  }

  // `wanted` is a widget or its id, `null` to clear the focus, or `undefined` to leave the focus alone.
  #moveFocus(wanted: string | Pointer | undefined): void {
    if (wanted === null) gtk.gtk_window_set_focus(this.#controller.handle.pointer, null);
    if (!wanted) return;
    const widget = typeof wanted === "string" ? this.#widget(wanted) : wanted;
    if (widget && contains(this.#controller.handle.peek, widget)) gtk.gtk_widget_grab_focus(widget);
  }

  #readFocus(): void {
    // A GtkEntry gives the focus to an inner widget that has no id, so report the nearest ancestor that has one.
    let widget = gtk.gtk_window_get_focus(this.#controller.handle.peek);
    while (widget && this.built?.idOf(widget) === undefined) widget = gtk.gtk_widget_get_parent(widget);
    this.#controller.values.focusWidget = this.built?.idOf(widget) ?? null;
  }

  #widget(id: string | null): Pointer {
    const object = (id !== null && this.built?.find(id)?.handle.peek) || null;
    return isOneOf(object, "GtkWidget") ? object : null;
  }
}

function release({ content, titlebar }: ShownWidgets): void {
  content?.[Symbol.dispose]();
  titlebar?.[Symbol.dispose]();
}

function contentOf(built: Built | null, titlebar: string | null): Pointer {
  return built?.roots.find(({ element }) => element.id !== titlebar)?.handle.peek ?? null;
}

// Many files hold just one GtkListBoxRow, and GTK can focus a row only inside a GtkListBox, so wrap the row in one.
function inList(widget: Pointer): Pointer {
  if (!isOneOf(widget, "GtkListBoxRow")) return widget;
  const list = gtkBuilder.gtk_list_box_new();
  gtkBuilder.gtk_list_box_append(list, widget);
  return list;
}

function referenceTo(widget: Pointer): Handle | null {
  return widget && new Handle(glib.g_object_ref(widget), "widget");
}
