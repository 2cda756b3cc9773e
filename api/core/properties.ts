import { cString, glib, gtk } from "../../ffi/mod.ts";
import { scratchString } from "../../ffi/strings.ts";
import { requireFeature } from "../backend/mod.ts";
import type { OptionSpec } from "../model/options/spec.ts";
import { propertyOptions, type PropertyValues } from "../model/options/table.ts";
import { sameData } from "../model/same_data.ts";
import { option, optionError, words } from "../model/wording.ts";
import { createClosure } from "../runtime/signals.ts";
import { gtkReaders } from "./gtk_properties.ts";
import type { OwnController } from "./own_controller.ts";
import type { Changes, Part, Prepared } from "./part.ts";

/** The name of a window's property. */
export type PropertyName = keyof PropertyValues;

/** The name of every property. */
export const PROPERTY_NAMES: readonly PropertyName[] = Object.keys(propertyOptions) as PropertyName[];

/** The properties of a new window. */
export const INITIAL_VALUES: Readonly<PropertyValues> = Object.fromEntries(
  Object.entries(propertyOptions).map(([name, spec]) => [name, spec.initial]),
) as unknown as PropertyValues;

/** Reads and changes the properties of one window, and announces each change by emitting the property's event. */
export class Properties {
  readonly #controller: OwnController;
  readonly #parts: readonly Part[];
  // The last value that the listeners of each property were told.
  readonly #announced = new Map<PropertyName, unknown>();
  // True during a commit, whose events are emitted together at its end and not at each of GTK's signals.
  #assigning = false;
  // The id of our handler of notify::title, while the title has a listener.
  #titleHandler: bigint | undefined;

  constructor(controller: OwnController, parts: readonly Part[]) {
    this.#controller = controller;
    this.#parts = parts;
  }

  /** A property's value. */
  read(name: PropertyName): unknown {
    const window = this.#controller.handle.peek;
    return name in gtkReaders ? gtkReaders[name as keyof typeof gtkReaders](window) : this.#controller.values[name];
  }

  /** Does all that can fail about some changes. `commit` then applies all of them and fires their events. */
  prepare(changes: Changes): Prepared & Disposable {
    const controller = this.#controller;
    for (const [name, value] of Object.entries(changes)) {
      const { needs, initial, fixed }: OptionSpec = propertyOptions[name as PropertyName];
      // The initial value asks nothing of the desktop, so it is accepted even where the feature is missing.
      if (needs && value !== initial) requireFeature(needs);
      if (fixed && controller.surface && value !== controller.values[name as PropertyName]) {
        throw optionError(
          "invalid",
          words`Cannot change ${option(name)} once the window has been shown. Give it when the window is made.`,
        );
      }
    }
    // If one part throws, this frees what the earlier parts have loaded.
    using loading = new DisposableStack();
    const names = Object.keys(changes);
    const affected = this.#parts.filter((part) => names.some((name) => name in part.options));
    const steps = affected.map((part) =>
      loading.adopt(part.prepare(controller, changes), (prepared) => prepared[Symbol.dispose]?.())
    );
    const loaded = loading.move();
    return {
      commit: () => {
        Object.assign(controller.values, changes);
        this.#assigning = true;
        try {
          // Replacing content can run a listener, which may destroy the window.
          for (const step of steps) if (!controller.ended) step.commit();
        } finally {
          this.#assigning = false;
        }
        if (!controller.ended) controller.driver.applyHints();
        this.emitChanges();
      },
      [Symbol.dispose]: () => loaded.dispose(),
    };
  }

  /** Sets the title. Programs change it more often than any other property, so it skips `prepare` for speed. */
  setTitle(title: string): void {
    const window = this.#controller.handle.pointer;
    const handler = this.#titleHandler;
    if (handler === undefined) return gtk.gtk_window_set_title(window, scratchString(title));
    // GTK's notify::title would call back into JavaScript, which costs more than the rest. The event is emitted below.
    glib.g_signal_handler_block(window, handler);
    gtk.gtk_window_set_title(window, scratchString(title));
    glib.g_signal_handler_unblock(window, handler);
    if (this.#announced.get("title") === title) return;
    this.#announced.set("title", title);
    this.#controller.emitter.emit("title", { title });
  }

  /** Fires the event of each property that has a listener and has changed. */
  emitChanges(): void {
    for (const [name, before] of this.#announced) {
      if (this.#controller.ended) return;
      const value = this.read(name);
      if (value === before || (isPlainData(value) && sameData(value, before))) continue;
      this.#announced.set(name, value);
      this.#controller.emitter.emit(name, { [name]: value } as never);
    }
  }

  /** Starts to announce a property's changes, also those that GTK or the raw layer make, until disposed. */
  follow(name: PropertyName): Disposable {
    this.#announced.set(name, this.read(name));
    const stack = new DisposableStack();
    stack.defer(() => this.#announced.delete(name));
    if (!(name in gtkReaders)) return stack;

    // GTK spells `hideOnClose` as "hide-on-close".
    const signal = `notify::${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
    const closure = createClosure(() => {
      if (!this.#assigning) this.emitChanges();
    });
    stack.use(this.#controller.handle.own(closure));
    const handler = glib.g_signal_connect_closure(this.#controller.handle.peek, cString(signal), closure.pointer, 0);
    if (name === "title") {
      this.#titleHandler = handler;
      stack.defer(() => {
        this.#titleHandler = undefined;
      });
    }
    return stack;
  }
}

// Checking a list or a range makes a new frozen object each time, so such values are compared by content.
function isPlainData(value: unknown): boolean {
  return typeof value === "object" && value !== null && Object.isFrozen(value);
}
