import { gdk, structs, X, xlib } from "../../../ffi/mod.ts";
import { disposable } from "../../runtime/handle.ts";
import type { Steps } from "../../runtime/pending_tasks.ts";
import { connect } from "../../runtime/signals.ts";
import { onShutdown, runtime } from "../../runtime/start.ts";
import { cacheWindow, forget } from "./cache.ts";
import { display, root } from "./connection.ts";
import { configure, selectEvents } from "./windows.ts";

/** Hears of an event on a window, before GDK does. `property` is the atom of a `PropertyNotify`, and otherwise 0. */
export type EventListener = (type: number, property: number) => void;

const STRUCTURE: readonly number[] = [X.DestroyNotify, X.UnmapNotify, X.MapNotify, X.ReparentNotify, X.ConfigureNotify];
const OTHERS: readonly number[] = [X.PropertyNotify, X.FocusIn, X.FocusOut];
const LAST_TOKEN = 4096;

const listeners = new Map<number, Set<EventListener>>();
// labwc widens any window that is narrower than 100 pixels.
const LEAST_WIDTH = 128;
const roundTrips: { token: number; done(): void }[] = [];
let concealed: { window: number; first: bigint; end: bigint }[] = [];
let watchingChildren = false;
let probe = 0;
let lastToken = 1;

/** Starts to pass on the events of a `GdkX11Display`. */
export function startEvents(gdkDisplay: Deno.PointerValue): void {
  selectEvents(root, X.PropertyChangeMask | X.StructureNotifyMask);
  cacheWindow(root);
  connect(gdkDisplay, "xevent", (emission) => {
    const event = emission.pointer(1);
    return event !== null && route(new Deno.UnsafePointerView(event));
  });
}

/** Has the root's listeners also hear of its children, from now on. That is noisy, so it is only done when needed. */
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

/** A window of ours that is never shown. */
export function unseenWindow(): number {
  if (!probe) {
    probe = Number(xlib.XCreateSimpleWindow(display, BigInt(root), 0, 0, 1, 1, 0, 0n, 0n));
    selectEvents(probe, X.StructureNotifyMask);
    onShutdown(() => xlib.XDestroyWindow(display, BigInt(probe)));
  }
  return probe;
}

/** Keeps from GDK and the listeners that a window is mapped or unmapped by the requests made until this is disposed. */
export function concealMapping(window: number): Disposable {
  const span = { window, first: xlib.XNextRequest(display), end: 2n ** 63n };
  concealed.push(span);
  return disposable(() => span.end = xlib.XNextRequest(display));
}

/** Waits until the window manager has read all that we sent before. `changed` is called when the answer comes. */
export function* roundTrip(changed: () => void): Steps {
  yield startRoundTrip(changed);
}

/**
 * Resizes a window that is never shown, which every window manager passes on in its turn. The result says whether it
 * has, and `changed` is called when it does.
 */
export function startRoundTrip(changed: () => void): () => boolean {
  let answered = false;
  lastToken = lastToken % LAST_TOKEN + 1;
  const done = (): void => {
    answered = true;
    changed();
  };
  if (roundTrips.push({ token: lastToken, done }) === LAST_TOKEN) roundTrips.shift();
  configure(unseenWindow(), { width: LEAST_WIDTH + lastToken, height: 1 });
  return () => answered;
}

function route(event: Deno.UnsafePointerView): boolean {
  const type = event.getInt32(structs.XEvent.fields.type);
  const structural = STRUCTURE.includes(type);
  if (!structural && !OTHERS.includes(type)) return false;
  const window = event.getUint32(structs.XAnyEvent.fields.window);
  if (window === probe && type === X.ConfigureNotify) {
    const token = event.getInt32(structs.XConfigureEvent.fields.width) - LEAST_WIDTH;
    // A later answer also stands for earlier ones that a restarting window manager has lost.
    roundTrips.splice(0, roundTrips.findIndex((trip) => trip.token === token) + 1).forEach((trip) => trip.done());
  }
  if ((type === X.MapNotify || type === X.UnmapNotify) && isConcealed(window, event)) return true;
  const subject = structural ? event.getUint32(structs.XDestroyWindowEvent.fields.window) : window;
  const aboutChild = subject !== window;
  // Each move of any window is also told to the root, and says nothing about the root.
  if (aboutChild && (window !== root || type === X.ConfigureNotify)) return false;
  const property = type === X.PropertyNotify ? event.getUint32(structs.XPropertyEvent.fields.atom) : 0;
  if (!aboutChild) forget(window, type === X.DestroyNotify || type === X.ReparentNotify ? "all" : property);
  for (const listener of [...listeners.get(window) ?? []]) listener(type, property);
  // GDK would count a map or unmap of one of its own windows twice.
  return aboutChild && watchingChildren &&
    gdk.gdk_x11_surface_lookup_for_display(runtime().display, BigInt(subject)) !== null;
}

function isConcealed(window: number, event: Deno.UnsafePointerView): boolean {
  const serial = event.getBigUint64(structs.XAnyEvent.fields.serial);
  concealed = concealed.filter(({ end }) => serial < end);
  return concealed.some((span) => span.window === window && serial >= span.first);
}
