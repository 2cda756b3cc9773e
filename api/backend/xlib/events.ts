import { gdk, structs, X, xlib } from "../../../ffi/mod.ts";
import { disposable } from "../../runtime/handle.ts";
import { defer } from "../../runtime/loop.ts";
import type { Steps } from "../../runtime/pending_tasks.ts";
import { connect } from "../../runtime/signals.ts";
import { onShutdown, runtime } from "../../runtime/start.ts";
import { applyEvent, cacheWindow } from "./cache.ts";
import { display, root } from "./connection.ts";
import { configure, selectEvents } from "./windows.ts";

/** Gets an event on a window, before GDK does. `property` is the atom of a `PropertyNotify`, and otherwise 0. */
export type EventListener = (type: number, property: number) => void;

/** Gets an `XEvent` of any type, before GDK does. The event's memory is valid only during the call. */
export type RawListener = (type: number, event: Deno.UnsafePointerView) => void;

const STRUCTURE_EVENTS: readonly number[] = [
  X.DestroyNotify,
  X.UnmapNotify,
  X.MapNotify,
  X.ReparentNotify,
  X.ConfigureNotify,
];
const OTHER_EVENTS: readonly number[] = [X.PropertyNotify, X.FocusIn, X.FocusOut];

// A round trip through the window manager resizes our hidden window to LEAST_WIDTH plus a token from 1 to LAST_TOKEN.
// The width in the ConfigureNotify then says which round trip has been answered.
const LAST_TOKEN = 4096;
// labwc widens any window that is narrower than 100 pixels, which would change the token.
const LEAST_WIDTH = 128;
/** A request serial that is never reached. */
const OPEN_END = 2n ** 63n;

const listeners = new Map<number, Set<EventListener>>();
const rawListeners = new Set<RawListener>();
const roundTrips: { token: number; callbacks: (() => void)[] }[] = [];
/** What to call at the answer to the round trip that is still to be sent. */
const unsentRoundTrips: (() => void)[] = [];
/** The ranges of request serials whose map and unmap events are dropped. */
let concealed: { window: number; first: bigint; end: bigint }[] = [];
let watchingChildren = false;
let hiddenWindow = 0;
let lastToken = 1;

/** Starts to pass on the events of a `GdkX11Display`. */
export function startEvents(gdkDisplay: Deno.PointerValue): void {
  selectEvents(root, X.PropertyChangeMask | X.StructureNotifyMask);
  // The root is cached for as long as the connection lasts, so the result is never disposed.
  cacheWindow(root);
  connect(gdkDisplay, "xevent", (emission) => {
    const event = emission.pointer(1);
    return event !== null && route(new Deno.UnsafePointerView(event));
  });
}

/**
 * From now on, also passes the events of the root's children to the root's listeners. There are many, so it is opt-in.
 */
export function watchChildren(): void {
  watchingChildren = true;
  selectEvents(root, X.SubstructureNotifyMask);
}

/** Calls a listener for the structure, property and focus events that this connection gets from a window. */
export function listen(window: number, listener: EventListener): Disposable {
  const set = listeners.get(window) ?? new Set();
  listeners.set(window, set.add(listener));
  return disposable(() => {
    if (set.delete(listener) && set.size === 0) listeners.delete(window);
  });
}

/** Calls a listener for every event that this connection gets. */
export function listenToAll(listener: RawListener): Disposable {
  rawListeners.add(listener);
  return disposable(() => rawListeners.delete(listener));
}

/** A window of ours that is never shown. */
export function unseenWindow(): number {
  if (!hiddenWindow) {
    hiddenWindow = Number(xlib.XCreateSimpleWindow(display, BigInt(root), 0, 0, 1, 1, 0, 0n, 0n));
    selectEvents(hiddenWindow, X.StructureNotifyMask);
    onShutdown(() => xlib.XDestroyWindow(display, BigInt(hiddenWindow)));
  }
  return hiddenWindow;
}

/**
 * Until the result is disposed, the map and unmap events that our requests cause on a window reach no listener, nor
 * GDK.
 */
export function concealMapping(window: number): Disposable {
  const span = { window, first: xlib.XNextRequest(display), end: OPEN_END };
  concealed.push(span);
  return disposable(() => {
    span.end = xlib.XNextRequest(display);
  });
}

/** Waits until the window manager has read all that we sent before. `changed` is called when the answer comes. */
export function* roundTrip(changed: () => void): Steps {
  // What is yielded is the condition to wait for: that the answer has come.
  yield startRoundTrip(changed);
}

/**
 * Starts a round trip through the window manager, by resizing our hidden window. Every window manager handles requests
 * in order, so its answer shows that it has read the earlier ones. The returned function says whether the answer has
 * come, and `changed` is called when it comes.
 */
export function startRoundTrip(changed: () => void): () => boolean {
  let answered = false;
  unsentRoundTrips.push(() => {
    answered = true;
    changed();
  });
  defer(sendRoundTrip);
  return () => answered;
}

// The round trips that were started in one turn share one request, which goes after all that they are to wait for.
function sendRoundTrip(): void {
  lastToken = lastToken % LAST_TOKEN + 1;
  roundTrips.push({ token: lastToken, callbacks: unsentRoundTrips.splice(0) });
  // Tokens are reused, so drop the oldest unanswered round trip before its token comes round again.
  if (roundTrips.length === LAST_TOKEN) roundTrips.shift();
  configure(unseenWindow(), { width: LEAST_WIDTH + lastToken, height: 1 });
}

// Passes an XEvent to our listeners. Returns true to keep the event from GDK.
function route(event: Deno.UnsafePointerView): boolean {
  const type = event.getInt32(structs.XEvent.fields.type);
  applyEvent(event);
  for (const listener of rawListeners) listener(type, event);
  const structural = STRUCTURE_EVENTS.includes(type);
  if (!structural && !OTHER_EVENTS.includes(type)) return false;
  const window = event.getUint32(structs.XAnyEvent.fields.window);
  if (window === hiddenWindow && type === X.ConfigureNotify) finishRoundTrips(event);
  if ((type === X.MapNotify || type === X.UnmapNotify) && isConcealed(window, event)) return true;
  // A structure event also names the window that it is about, at the same offset in each of these event types.
  const subject = structural ? event.getUint32(structs.XDestroyWindowEvent.fields.window) : window;
  const aboutChild = subject !== window;
  // The root also gets a ConfigureNotify whenever one of its children moves, which its listeners do not need.
  if (aboutChild && (window !== root || type === X.ConfigureNotify)) return false;
  const property = type === X.PropertyNotify ? event.getUint32(structs.XPropertyEvent.fields.atom) : 0;
  for (const listener of [...listeners.get(window) ?? []]) listener(type, property);
  // GDK gets the map and unmap of its own windows directly, and would count the root's copy of the event as a second
  // one.
  return aboutChild && watchingChildren &&
    gdk.gdk_x11_surface_lookup_for_display(runtime().display, BigInt(subject)) !== null;
}

function finishRoundTrips(event: Deno.UnsafePointerView): void {
  const token = event.getInt32(structs.XConfigureEvent.fields.width) - LEAST_WIDTH;
  // A window manager that restarts loses requests, so an answer also finishes all earlier round trips.
  const answered = roundTrips.findIndex((trip) => trip.token === token) + 1;
  for (const done of roundTrips.splice(0, answered).flatMap(({ callbacks }) => callbacks)) done();
}

function isConcealed(window: number, event: Deno.UnsafePointerView): boolean {
  const serial = event.getBigUint64(structs.XAnyEvent.fields.serial);
  concealed = concealed.filter(({ end }) => serial < end);
  return concealed.some((span) => span.window === window && serial >= span.first);
}
