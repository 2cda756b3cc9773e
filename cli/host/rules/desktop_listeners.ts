import { POLLS_FOR_MOVES } from "../../../api/model/polling.ts";
import { type Selector, type SelectorEvent, selectorEvents } from "../../../api/model/selector.ts";
import { desktop, type DesktopWindow } from "../../../mod.ts";

/** A method that `desktop` has and its public type leaves out. */
interface PollingDesktop {
  [POLLS_FOR_MOVES](): boolean;
}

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
  // Polling for moves and resizes, as on sway, would keep the host awake for as long as a rule lasts. A window that
  // changes monitor there also changes workspace, and the "state" event tells of that.
  if (!events.includes("moved") || !(desktop as typeof desktop & PollingDesktop)[POLLS_FOR_MOVES]()) return events;
  return events.filter((name) => name !== "moved" && name !== "resized");
}
