import { gtk } from "../../ffi/mod.ts";
import type { OwnController } from "../core/own_controller.ts";
import { ownControllers } from "../core/own_controllers.ts";
import { allowClosingHalfway, closeAll, openPopovers, popoversIn } from "../core/popovers.ts";
import { isA } from "../runtime/c_values.ts";
import { defer } from "../runtime/loop.ts";
import { connect } from "../runtime/signals.ts";

/** Call it before setting a property of an object or activating it, which may close a popover or put one out of reach. */
export function guardPopovers(object: Deno.PointerValue): void {
  if (isA(object, gtk.gtk_popover_get_type())) allowClosingHalfway(object);
  else if (isA(object, gtk.gtk_menu_button_get_type())) openPopovers(object).forEach(allowClosingHalfway);
  defer(closeStrandedPopovers);
}

function closeStrandedPopovers(): void {
  for (const controller of [...ownControllers]) if (!controller.ended) controller.use(PopoverGuard).check();
}

/**
 * Keeps a window's popovers shut where nobody could use them. Closing them once is not enough: a button that a key has
 * pressed opens its popover a quarter of a second later, wherever it is by then.
 */
export class PopoverGuard implements Disposable {
  readonly #controller: OwnController;
  #connections = new DisposableStack();
  #minimized = false;

  constructor(controller: OwnController) {
    this.#controller = controller;
    controller.visibility.beforeHide.add(() => this.#shut(popoversIn(controller.handle.pointer)));
    // We may know that the window is minimized before GTK has handled the last click in it.
    controller.withSurface((surface) =>
      void surface.connect("notify::state", () => void (this.#minimized && defer(this.check)))
    );
  }

  /** Takes note of whether the window is minimized. */
  setMinimized(minimized: boolean): void {
    this.#minimized = minimized;
    if (minimized) this.check();
  }

  /** Shuts the popovers that are out of reach now. */
  readonly check = (): void => {
    if (this.#controller.ended) return;
    this.#shut(popoversIn(this.#controller.handle.peek).filter((popover) => this.#minimized || !isInReach(popover)));
  };

  [Symbol.dispose](): void {
    this.#connections.dispose();
  }

  #shut(popovers: readonly Deno.PointerValue[]): void {
    this.#connections.dispose();
    this.#connections = new DisposableStack();
    for (const popover of popovers) this.#connections.use(connect(popover, "show", () => defer(this.check), true));
    closeAll(popovers);
  }
}

function isInReach(popover: Deno.PointerValue): boolean {
  const isOffScreen = gtk.gtk_widget_get_visible(popover) && !gtk.gtk_widget_get_mapped(popover);
  return !isOffScreen && gtk.gtk_widget_get_mapped(gtk.gtk_widget_get_parent(popover)) !== 0 &&
    gtk.gtk_widget_is_sensitive(popover) !== 0;
}
