import { glib, gtk } from "../../../ffi/mod.ts";
import type { OwnController } from "../../core/own_controller.ts";
import { invalid, quote } from "../../model/errors.ts";
import { Handle } from "../../runtime/handle.ts";
import { outsideSignals } from "../../runtime/signals.ts";
import { Column, releaseFocus } from "../column.ts";
import { isOneOf, objectProperty, propertyType } from "../objects.ts";
import { Actions } from "./actions.ts";
import type { Blueprint } from "./blueprint.ts";
import type { Built, Entry } from "./built.ts";
import { removalOf } from "./containers.ts";
import { childrenIn } from "./pieces.ts";
import { BuiltWidget, type Widget, type WidgetOwner } from "./widget.ts";

type Pointer = Deno.PointerValue;

/** Hands out the wrappers of a ui's objects, and adds and removes widgets for them. */
export class Editing implements WidgetOwner {
  readonly #controller: OwnController;
  readonly #built: Built;
  readonly #wrappers = new WeakMap<Entry, Widget>();
  // The addresses of the widgets whose removal waits for the current GTK signal to end.
  readonly #leaving = new Set<bigint>();

  constructor(controller: OwnController, built: Built) {
    this.#controller = controller;
    this.#built = built;
  }

  /** The one wrapper of the object with an id. Throws `not-found`. */
  widget(id: string): Widget {
    const entry = this.#built.entry(id);
    return this.#wrappers.getOrInsertComputed(entry, () => new BuiltWidget(id, entry.handle, this));
  }

  /** The wrapper of an object, or `undefined` if it has no id in this ui. */
  wrap(object: Pointer): Widget | undefined {
    const id = this.#built.idOf(object);
    return id === undefined ? undefined : this.widget(id);
  }

  /** Builds XML under a widget, and creates the actions that it names. Throws `invalid`. */
  add({ handle: parent, id, type }: Widget, xml: string | URL): void {
    const refusal = (why: string): Error => invalid(`Cannot add to the ${type} ${quote(id)}: ${why}.`);
    if (!isOneOf(parent, "GtkWidget")) throw refusal("it is no widget");
    if (isOneOf(parent, "GtkWindow")) throw refusal("a window has one child. Add to that");
    const check = (piece: Blueprint): void => {
      const children = childrenIn(piece);
      if (children.length === 0) throw piece.fail(1, "there is no widget to add");
      // A <child> with a type goes to a place of its own, such as a frame's label.
      const untypedCount = children.filter(({ top }) => !top.attributes.has("type")).length;
      const present = objectProperty(parent, "child");
      // A container for one child would silently drop its present child.
      const isTaken = present !== null && !this.#leaving.has(Deno.UnsafePointer.value(present));
      if (propertyType(parent, "child") && untypedCount + Number(isTaken) > 1) {
        throw refusal("it holds one child. Remove that first, or put a GtkBox there");
      }
    };
    // Hold a reference meanwhile: a listener may destroy the window, which would free the parent.
    using _ = new Handle(glib.g_object_ref(parent), "widget");
    const piece = this.#built.add(parent, xml, check);
    if (this.#controller.ended) return this.#built[Symbol.dispose]();
    this.#controller.use(Actions).provide(piece);
    this.#controller.use(Column).refit();
  }

  /** Ends a widget's wrapper at once, and takes the widget out when no GTK signal is running. Throws `invalid`. */
  remove({ handle: widget, id, type }: Widget): void {
    const removal = isOneOf(widget, "GtkWidget") ? removalOf(widget, (each) => this.#built.has(each)) : undefined;
    const isInternal = this.#built.entry(id).element.internal;
    if (!removal || isInternal) {
      throw invalid(
        `Cannot remove the ${type} ${
          quote(id)
        }: it is in no container that can let go of it. Hide it, or replace the ui.`,
      );
    }
    const controller = this.#controller;
    const leaving = new Handle(glib.g_object_ref(removal.leaving), "widget");
    const address = Deno.UnsafePointer.value(leaving.peek);
    const parent = gtk.gtk_widget_get_parent(leaving.peek);
    this.#leaving.add(address);
    this.#built.forget(widget);
    if (controller.values.defaultWidget !== null && !this.#built.find(controller.values.defaultWidget)) {
      controller.values.defaultWidget = null;
    }
    outsideSignals(() => {
      // Drops the reference when this callback returns.
      using _ = leaving;
      const isStillThere = (): boolean =>
        !controller.ended && Deno.UnsafePointer.equals(gtk.gtk_widget_get_parent(leaving.peek), parent);
      this.#leaving.delete(address);
      // Releasing the focus can run listeners that move the widget or destroy the window, so check twice.
      if (isStillThere()) releaseFocus(controller.handle.pointer, leaving.peek);
      if (isStillThere()) removal.run();
    });
  }
}
