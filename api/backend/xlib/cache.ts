import { structs, X, xlib } from "../../../ffi/mod.ts";
import type { Rect } from "../../model/geometry/types.ts";
import { display, root } from "./connection.ts";
import { peekAtNewEvents, requestCount } from "./queues.ts";

// Round trips to the X server are most of the cost of a request, so facts about a window are kept until an event says
// that they have changed. An event that is still on its way would leave them stale. So a fact is used only when the
// server has just answered all of our requests, and the events that came before that answer have been applied. Getters
// thus stay correct while the main loop is blocked.

/** The keys of the facts that are not properties. A property's key is its atom, which is never negative. */
export const Fact = {
  parent: -1,
  /** A {@linkcode BorderedRect} in the parent. */
  rect: -2,
  /** Whether the window exists, and is mapped. */
  presence: -3,
  /** Of the root: RandR's monitors. */
  outputs: -4,
} as const;

/** A window's rectangle without its X border, and the width of that border. */
export type BorderedRect = Rect & { border: number };

/**
 * How long an answer from the server counts as recent. No other program can be started and report back in less time.
 */
const JUST_NOW_MILLISECONDS = 0.5;
/** The events of extensions, RandR among them, have this type or a higher one. */
const FIRST_EXTENSION_EVENT = 64;

interface CachedWindow {
  facts: Map<number, unknown>;
  /** Whether the entry ends with the window. Otherwise its owner ends it. */
  endsWithWindow: boolean;
}

const windows = new Map<number, CachedWindow>();
let answeredAt = -Infinity;
/** `requestCount()` at the server's last answer, plus harmless requests since. Any other may have changed a window. */
let cleanCount = 0;

/** Keeps facts about a window until the result is disposed. Its structure and property events must be selected. */
export function cacheWindow(window: number): Disposable {
  const entry = { facts: new Map(), endsWithWindow: false };
  windows.set(window, entry);
  return {
    [Symbol.dispose](): void {
      if (windows.get(window) === entry) windows.delete(window);
    },
  };
}

/** As {@linkcode cacheWindow}, until the window is destroyed. It must have existed after its events were selected. */
export function cacheUntilDestroyed(window: number): void {
  windows.set(window, { facts: new Map(), endsWithWindow: true });
}

/** Whether facts about a window are kept. */
export function isCached(window: number): boolean {
  return windows.has(window);
}

/** A fact about a window: a property or a {@linkcode Fact}. `read` must get it from the server, with a round trip. */
export function cached<T>(window: number, key: number, read: () => T): T {
  const facts = windows.get(window)?.facts;
  if (!facts) return read();
  if (facts.has(key)) catchUp();
  // Catching up may have dropped the fact.
  if (facts.has(key)) return facts.get(key) as T;
  const value = read();
  facts.set(key, value);
  noteAnswer();
  return value;
}

/** Sends a request that changes nothing by itself, such as a message to the window manager, and keeps the facts valid. */
export function sendHarmless(send: () => void): void {
  const wasClean = windows.size > 0 && requestCount() === cleanCount;
  send();
  if (wasClean) cleanCount = requestCount();
}

/** Drops all facts about a window. */
export function forget(window: number): void {
  windows.get(window)?.facts.clear();
}

/** Updates the facts from an `XEvent`. Applying an event twice is safe if the events after it are applied again too. */
export function applyEvent(event: Deno.UnsafePointerView): void {
  const type = event.getInt32(structs.XEvent.fields.type);
  if (type >= FIRST_EXTENSION_EVENT) return dropFact(root, Fact.outputs);
  if (type === X.PropertyNotify) {
    return dropFact(
      event.getUint32(structs.XAnyEvent.fields.window),
      event.getUint32(structs.XPropertyEvent.fields.atom),
    );
  }
  // A structure event names the window that it is about at the same offset in each of these types.
  const window = event.getUint32(structs.XDestroyWindowEvent.fields.window);
  switch (type) {
    case X.ConfigureNotify:
      return applyConfigure(window, event);
    case X.GravityNotify:
      return dropFact(window, Fact.rect);
    case X.MapNotify:
    case X.UnmapNotify:
      return dropFact(window, Fact.presence);
    case X.ReparentNotify:
      return forget(window);
    case X.DestroyNotify:
      forget(window);
      if (windows.get(window)?.endsWithWindow) windows.delete(window);
  }
}

function applyConfigure(window: number, event: Deno.UnsafePointerView): void {
  // RandR announces each change of the monitors with this event on the root.
  if (window === root) return forget(root);
  // A synthetic event comes from the window manager, not the server, and its position is relative to the root.
  if (event.getInt32(structs.XAnyEvent.fields.send_event)) return;
  const { x, y, width, height, border_width } = structs.XConfigureEvent.fields;
  const rect: BorderedRect = {
    x: event.getInt32(x),
    y: event.getInt32(y),
    width: event.getInt32(width),
    height: event.getInt32(height),
    border: event.getInt32(border_width),
  };
  windows.get(window)?.facts.set(Fact.rect, rect);
}

function dropFact(window: number, key: number): void {
  windows.get(window)?.facts.delete(key);
}

// Waits for the server unless it has just answered, and then applies the events that have come.
function catchUp(): void {
  const isRecent = performance.now() - answeredAt < JUST_NOW_MILLISECONDS;
  if (!isRecent || requestCount() !== cleanCount) {
    xlib.XSync(display, 0);
    noteAnswer();
  }
  peekAtNewEvents(applyEvent);
}

function noteAnswer(): void {
  answeredAt = performance.now();
  cleanCount = requestCount();
}
