import { gtk } from "../../../ffi/mod.ts";
import type { OwnWindow } from "../../core/own_window.ts";
import type { Changes } from "../../core/part.ts";
import { GtkwinError, invalid, quote } from "../../model/errors.ts";
import { conflict, option, optionError, words } from "../../model/wording.ts";
import { isA } from "../../runtime/c_values.ts";
import { Column, releaseFocus, setTitlebar, whenSafe } from "../column.ts";
import { Built } from "./builder.ts";
import type { Widget } from "./widget.ts";

const NAMES = ["ui", "titlebar", "focusWidget", "defaultWidget"] as const;

/** Builds and checks what some changes say about `ui` and its widgets, if they say anything. */
export function prepareUi(core: OwnWindow, changes: Changes): { loaded: Built | null; apply(): void } | undefined {
  const { titlebar, headerBar } = { ...core.values, ...changes };
  if (titlebar && headerBar) throw conflict("titlebar", "headerBar");
  if (!NAMES.some((name) => name in changes)) return undefined;
  const ui = core.use(Ui);
  using loading = new DisposableStack();
  const loaded = loading.use(changes.ui === null || changes.ui === undefined ? null : new Built(changes.ui));
  const built = "ui" in changes ? loaded : ui.built;
  const find = (id: string, name: string): Deno.PointerValue => {
    if (!built) {
      throw optionError(
        "invalid",
        words`Cannot use ${option(name)} without ${option("ui")}: it is the id of a widget there.`,
      );
    }
    const object = built.object(id);
    if (!isA(object, gtk.gtk_widget_get_type())) {
      throw optionError("invalid", words`Cannot use ${quote(id)} as ${option(name)}: it is no widget.`);
    }
    return object;
  };
  if (titlebar && find(titlebar, "titlebar") && !built?.roots.includes(titlebar)) {
    throw invalid(`Cannot use ${quote(titlebar)} as titlebar: it must be a top-level object of the ui.`);
  }
  const shown = [titlebar, built && contentOf(built, titlebar)].flatMap((id) => id && built ? [built.object(id)] : []);
  for (const name of ["focusWidget", "defaultWidget"] as const) {
    const id = changes[name];
    if (!id) continue;
    const widget = find(id, name);
    if (!shown.some((root) => Deno.UnsafePointer.equals(root, widget) || gtk.gtk_widget_is_ancestor(widget, root))) {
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
  readonly #core: OwnWindow;
  #titlebar: Deno.PointerValue = null;
  #wantedFocus: string | null | undefined;
  #syncing = false;

  constructor(core: OwnWindow) {
    this.#core = core;
    core.handle.connect("notify::focus-widget", () => {
      if (this.#syncing) return;
      this.#readFocus();
      core.properties.announce();
    });
  }

  /** The wrapper of an object. Throws `not-found`. */
  widget(id: string): Widget {
    if (!this.built) throw new GtkwinError("not-found", `There is no widget ${quote(id)}: the window has no ui.`);
    return this.built.widget(id);
  }

  /** Takes the objects over, which may be those that it has, and applies the changes. */
  apply(built: Built | null, changes: Changes): void {
    if (built !== this.built) {
      this[Symbol.dispose]();
      this.built = built;
      this.#wantedFocus = undefined;
      this.#core.values.defaultWidget = changes.defaultWidget ?? null;
    }
    if ("focusWidget" in changes) this.#wantedFocus = changes.focusWidget;
    whenSafe(this.#core, () => this.#sync());
  }

  [Symbol.dispose](): void {
    this.built?.[Symbol.dispose]();
  }

  #sync(): void {
    const core = this.#core;
    const wanted = this.#wantedFocus;
    this.#wantedFocus = undefined;
    this.#syncing = true;
    // Each step can run a widget's listener, which may destroy the window or replace the ui.
    const steps = [
      () => this.#placeRoots(),
      () => gtk.gtk_window_set_default_widget(core.handle.pointer, this.#object(core.values.defaultWidget)),
      () => wanted === null && gtk.gtk_window_set_focus(core.handle.pointer, null),
      () => wanted && gtk.gtk_widget_grab_focus(this.#object(wanted)),
      () => this.#readFocus(),
    ];
    const { built } = this;
    for (const step of steps) if (!core.ended && this.built === built) step();
    this.#syncing = false;
  }

  #placeRoots(): void {
    const { equals } = Deno.UnsafePointer;
    const { handle, values } = this.#core;
    const layout = this.#core.use(Column);
    const content = this.#object(this.built && contentOf(this.built, values.titlebar));
    const titlebar = this.#object(values.titlebar);
    const moved = !equals(layout.widget("ui"), content);
    // Out before in, since the two may be changing places.
    if (moved) layout.put("ui", null);
    if (!equals(titlebar, this.#titlebar)) {
      const ours = this.#titlebar !== null && equals(gtk.gtk_window_get_titlebar(handle.pointer), this.#titlebar);
      if (ours) releaseFocus(handle.pointer, this.#titlebar);
      if (titlebar || ours) setTitlebar(handle.pointer, titlebar);
      this.#titlebar = titlebar;
    }
    if (!moved || !content) return;
    if (!gtk.gtk_widget_get_vexpand_set(content)) gtk.gtk_widget_set_vexpand(content, 1);
    layout.put("ui", { widget: content });
  }

  #readFocus(): void {
    // An entry gives the focus to a part of itself, which has no id.
    let widget = gtk.gtk_window_get_focus(this.#core.handle.peek);
    while (widget && this.built?.idOf(widget) === undefined) widget = gtk.gtk_widget_get_parent(widget);
    this.#core.values.focusWidget = this.built?.idOf(widget) ?? null;
  }

  #object(id: string | null): Deno.PointerValue {
    return id !== null && this.built ? this.built.object(id) : null;
  }
}

function contentOf(built: Built, titlebar: string | null): string | null {
  return built.roots.find((id) => id !== titlebar) ?? null;
}

function takesFocus(widget: Deno.PointerValue): boolean {
  const usable = gtk.gtk_widget_get_visible(widget) && gtk.gtk_widget_is_sensitive(widget);
  if (!usable || !gtk.gtk_widget_get_can_focus(widget)) return false;
  for (let child = gtk.gtk_widget_get_first_child(widget); child; child = gtk.gtk_widget_get_next_sibling(child)) {
    if (takesFocus(child)) return true;
  }
  return gtk.gtk_widget_get_focusable(widget) !== 0;
}
