import { gtk } from "../../ffi/mod.ts";
import type { OwnController } from "../core/own_controller.ts";
import { ownControllers } from "../core/own_controllers.ts";
import { allowClosingHalfway, closeAll, openPopovers, popoversIn } from "../core/popovers.ts";
import { isA } from "../runtime/c_values.ts";
import { defer } from "../runtime/loop.ts";
import { connect } from "../runtime/signals.ts";

/** Call this before activating an object or setting its property: either may close a popover or make one unusable. */
export function guardPopovers(object: Deno.PointerValue): void {
  if (isA(object, gtk.gtk_popover_get_type())) allowClosingHalfway(object);
  else if (isA(object, gtk.gtk_menu_button_get_type())) openPopovers(object).forEach(allowClosingHalfway);
  defer(closeStrandedPopovers);
}

function closeStrandedPopovers(): void {
  for (const controller of [...ownControllers]) if (!controller.ended) controller.use(PopoverGuard).check();
}

/**
 * Keeps a window's popovers closed while the user could not reach them, as when the window is hidden or minimized.
 * Closing them once is not enough: GTK opens a button's popover a quarter of a second after a key press, even if it is
 * hidden by then.
 */
export class PopoverGuard implements Disposable {
  readonly #controller: OwnController;
  #connections = new DisposableStack();
  #minimized = false;

  constructor(controller: OwnController) {
    this.#controller = controller;
    controller.visibility.beforeHide.add(() => this.#keepClosed(popoversIn(controller.handle.pointer)));
    // The event for minimizing can arrive before GTK has handled the last click, which may open a popover. So check
    // again when GTK's own state changes.
    controller.withSurface((surface) => {
      surface.connect("notify::state", () => {
        if (this.#minimized) defer(this.check);
      });
    });
  }

  /** Takes note of whether the window is minimized. */
  setMinimized(minimized: boolean): void {
    this.#minimized = minimized;
    if (minimized) this.check();
  }

  /** Closes the popovers that the user cannot reach now. */
  readonly check = (): void => {
    if (this.#controller.ended) return;
    this.#keepClosed(
      popoversIn(this.#controller.handle.peek).filter((popover) => this.#minimized || !isInReach(popover)),
    );
  };

  [Symbol.dispose](): void {
    this.#connections.dispose();
  }

  #keepClosed(popovers: readonly Deno.PointerValue[]): void {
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
