import { glib, gtk, Orientation } from "../../../ffi/mod.ts";
import type { OwnController } from "../../core/own_controller.ts";
import type { Changes } from "../../core/part.ts";
import { GtkwinError, invalid, quote } from "../../model/errors.ts";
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

const NAMES = ["ui", "titlebar", "focusWidget", "defaultWidget"] as const;

/** Builds and checks what some changes say about `ui` and its widgets, if they say anything. */
export function prepareUi(
  controller: OwnController,
  changes: Changes,
): { loaded: Built | null; apply(): void } | undefined {
  const { titlebar, headerBar } = { ...controller.values, ...changes };
  if (titlebar && headerBar) throw conflict("titlebar", "headerBar");
  if (!NAMES.some((name) => name in changes)) return undefined;
  const ui = controller.use(Ui);
  using loading = new DisposableStack();
  const loaded = loading.use(changes.ui === null || changes.ui === undefined ? null : new Built(changes.ui));
  const built = "ui" in changes ? loaded : ui.built;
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
  loading.move();
  return { loaded, apply: () => ui.apply(built, changes) };
}

/** Shows a window's `ui`, with its title bar, focus and default widget. */
export class Ui implements Disposable {
  /** The objects of the present `ui`. */
  built: Built | null = null;
  readonly #controller: OwnController;
  #editing: Editing | undefined;
  #adoption: Adoption | undefined;
  // What is in the window. Each is held, as its ui may have ended before it can be taken out.
  #shown: { content: Handle | null; titlebar: Handle | null } = { content: null, titlebar: null };
  #wantedFocus: string | Pointer | undefined;
  #syncing = false;

  constructor(controller: OwnController) {
    this.#controller = controller;
    controller.handle.connect("notify::focus-widget", () => {
      if (this.#syncing) return;
      this.#readFocus();
      controller.properties.announce();
    });
  }

  /** The wrapper of an object. Throws `not-found`. */
  widget(id: string): Widget {
    if (!this.#editing) throw new GtkwinError("not-found", `There is no widget ${quote(id)}: the window has no ui.`);
    return this.#editing.widget(id);
  }

  /** Takes the objects over, which may be those that it has, and applies the changes. */
  apply(built: Built | null, changes: Changes): void {
    if (built !== this.built) this.#replace(built, changes);
    if (this.#controller.ended) return;
    if ("focusWidget" in changes) this.#wantedFocus = changes.focusWidget;
    whenSafe(this.#controller, () => this.#sync());
  }

  [Symbol.dispose](): void {
    this.#dropObjects();
    for (const handle of Object.values(this.#shown)) handle?.[Symbol.dispose]();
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
    const adoption = this.#adoption = built?.window && new Adoption(controller, built.window, this.#adoption);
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
      () => controller.use(Buttons).yieldDefault(this.#widget(controller.values.defaultWidget)),
      () => wanted === null && gtk.gtk_window_set_focus(controller.handle.pointer, null),
      () => wanted && this.#focus(typeof wanted === "string" ? this.#widget(wanted) : wanted),
      () => this.#readFocus(),
    ];
    const { built } = this;
    for (const step of steps) if (!controller.ended && this.built === built) step();
    this.#syncing = false;
  }

  #placeRoots(): void {
    const { equals } = Deno.UnsafePointer;
    const { handle, values, surface } = this.#controller;
    const [layout, adoption, before] = [this.#controller.use(Column), this.#adoption, this.#shown];
    const content = adoption ? adoption.content : contentOf(this.built, values.titlebar);
    const bar = this.#widget(values.titlebar) ?? adoption?.titlebar ?? null;
    if (equals(before.content?.peek ?? null, content) && equals(before.titlebar?.peek ?? null, bar) && content) return;
    this.#shown = { content: held(content), titlebar: held(bar) };
    // Out before in, since the two may be changing places.
    const old = held(layout.widget("ui"));
    layout.put("ui", null);
    for (let child; old && (child = gtk.gtk_widget_get_first_child(old.peek));) gtk.gtk_box_remove(old.peek, child);
    old?.[Symbol.dispose]();
    if (handle.disposed) return void Object.values(before).forEach((each) => each?.[Symbol.dispose]());
    const present = gtk.gtk_window_get_titlebar(handle.pointer);
    const wasOurs = before.titlebar !== null && equals(present, before.titlebar.peek);
    // Whether a window draws its own title bar is fixed once it is shown.
    const hasPlace = !surface || present !== null;
    if (wasOurs && !equals(present, bar)) releaseFocus(handle.pointer, present);
    if (bar && hasPlace && !equals(present, bar)) setTitlebar(handle.pointer, bar);
    else if (!bar && wasOurs) {
      setTitlebar(handle.pointer, surface || values.headerBar ? gtk.gtk_header_bar_new() : null);
    }
    for (const each of Object.values(before)) each?.[Symbol.dispose]();
    if (!content && !adoption) return;
    const holder = gtk.gtk_box_new(Orientation.GTK_ORIENTATION_VERTICAL, 0);
    if (content && (adoption || !gtk.gtk_widget_get_vexpand_set(content))) gtk.gtk_widget_set_vexpand(content, 1);
    for (const widget of [hasPlace ? null : bar, inList(content)]) if (widget) gtk.gtk_box_append(holder, widget);
    layout.put("ui", { widget: holder, inner: content, size: adoption && { ...adoption.size } });
  }

  #focus(widget: Pointer): void {
    if (widget && contains(this.#controller.handle.peek, widget)) gtk.gtk_widget_grab_focus(widget);
  }

  #readFocus(): void {
    // An entry gives the focus to a part of itself, which has no id.
    let widget = gtk.gtk_window_get_focus(this.#controller.handle.peek);
    while (widget && this.built?.idOf(widget) === undefined) widget = gtk.gtk_widget_get_parent(widget);
    this.#controller.values.focusWidget = this.built?.idOf(widget) ?? null;
  }

  #widget(id: string | null): Pointer {
    const object = (id !== null && this.built?.find(id)?.handle.peek) || null;
    return isOneOf(object, "GtkWidget") ? object : null;
  }
}

function contentOf(built: Built | null, titlebar: string | null): Pointer {
  return built?.roots.find(({ element }) => element.id !== titlebar)?.handle.peek ?? null;
}

// A file of one row is common, and a row can have the focus only in a list.
function inList(widget: Pointer): Pointer {
  if (!isOneOf(widget, "GtkListBoxRow")) return widget;
  const list = gtkBuilder.gtk_list_box_new();
  gtkBuilder.gtk_list_box_append(list, widget);
  return list;
}

function held(widget: Pointer): Handle | null {
  return widget && new Handle(glib.g_object_ref(widget), "widget");
}
