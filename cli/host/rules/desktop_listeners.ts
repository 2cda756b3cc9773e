import { type Selector, type SelectorEvent, selectorEvents } from "../../../api/model/selector.ts";
import { capabilities, desktop, type DesktopWindow } from "../../../mod.ts";

/** Gets an event of the desktop, with its window if it is about one. */
export type OnEvent = (name: SelectorEvent, window: DesktopWindow | undefined) => void;

/** The listeners that notice when a window may have come to match some selectors. */
export class DesktopListeners {
  readonly #onEvent: OnEvent;
  readonly #listeners = new Map<SelectorEvent, Disposable>();

  constructor(onEvent: OnEvent) {
    this.#onEvent = onEvent;
  }

  /** Listens to just the events that these selectors need. Throws `unavailable`, and may then be called again. */
  listenFor(selectors: readonly Selector[]): void {
    const wanted = eventsFor(selectors);
    for (const [name, listener] of this.#listeners) {
      if (wanted.includes(name)) continue;
      listener[Symbol.dispose]();
      this.#listeners.delete(name);
    }
    for (const name of wanted) {
      if (!this.#listeners.has(name)) this.#listeners.set(name, this.#listen(name));
    }
  }

  #listen(name: SelectorEvent): Disposable {
    return desktop.on(name, (event) => this.#onEvent(name, "window" in event ? event.window : undefined));
  }
}

function eventsFor(selectors: readonly Selector[]): SelectorEvent[] {
  if (selectors.length === 0) return [];
  const events = selectorEvents(selectors);
  // sway has to be polled for moves and resizes, which would keep the host awake for as long as a rule lasts. A window
  // that changes monitor on sway also changes workspace, and the "state" event tells of that.
  if (!events.includes("moved") || capabilities().windowManager !== "sway") return events;
  return events.filter((name) => name !== "moved" && name !== "resized");
}
