import { rows } from "../../model/options/content.ts";
import type { Dialog } from "../dialog.ts";
import { MOST_ROWS } from "./list.ts";
import type { Picker } from "./picker.ts";

/** How long the window waits for enough items to choose its size by, in milliseconds. */
const FIRST_ITEMS_TIMEOUT = 150;
/** How long a source that never waits may keep GTK from handling keys and drawing, in milliseconds. */
const TIME_SLICE = 8;

/** Adds items to a choice as they come. Those that come in one turn of the event loop are added together. */
export class Feed {
  readonly #dialog: Dialog;
  readonly #picker: Picker;
  readonly #enough = Promise.withResolvers<void>();
  readonly #waiting: string[] = [];
  // The turn at whose end the waiting items are added.
  #turn: { started: number; ended: Promise<void> } | undefined;

  constructor(dialog: Dialog, picker: Picker) {
    this.#dialog = dialog;
    this.#picker = picker;
    const timer = setTimeout(this.#enough.resolve, FIRST_ITEMS_TIMEOUT);
    dialog.window.on("closed", () => clearTimeout(timer));
  }

  /** Resolves when the window should wait no longer for items. */
  get enoughItems(): Promise<void> {
    return this.#enough.promise;
  }

  /** Reads a source until it or the dialog ends. `checkAll` runs once all items are there, and may throw. */
  async read(source: AsyncIterable<unknown>, checkAll: () => void): Promise<void> {
    const { window } = this.#dialog;
    for await (const next of source) {
      if (window.destroyed) return;
      for (const item of rows.check(typeof next === "string" ? [next] : next, "items")) this.#waiting.push(item);
      this.#turn ??= { started: performance.now(), ended: this.#addAfterTurn() };
      if (performance.now() - this.#turn.started > TIME_SLICE) await this.#turn.ended;
    }
    if (window.destroyed) return;
    this.#picker.add(this.#waiting.splice(0), false);
    checkAll();
    this.#enough.resolve();
  }

  async #addAfterTurn(): Promise<void> {
    await new Promise((resolve) => setTimeout(resolve));
    this.#turn = undefined;
    if (this.#dialog.window.destroyed || this.#waiting.length === 0) return;
    try {
      this.#picker.add(this.#waiting.splice(0), true);
    } catch (error) {
      this.#dialog.fail(error);
    }
    if (this.#picker.items.all.length >= MOST_ROWS) this.#enough.resolve();
  }
}
