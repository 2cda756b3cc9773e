import { gdk, glib, structs } from "../../ffi/mod.ts";
import { isUnreachable } from "../model/errors.ts";
import type { CompositorSocket } from "./wayland_socket.ts";

// GLib's main loop runs on the JavaScript thread. Only the wait for its descriptors happens elsewhere, as one
// non-blocking call of g_poll, so nothing wakes while nothing happens.

const DRAIN_LIMIT = 1000;
// Enough for a promise that has settled to reach the code that awaits it, through a few async functions.
const MICROTASKS_BEFORE_POLL = 16;
const priority = new Int32Array(1);
const timeout = new Int32Array(1);
const deferred = new Set<() => void>();
const postponed = new Set<() => void>();

let descriptors = new Uint8Array(0);
let context: Deno.PointerValue = null;
let display: Deno.PointerValue = null;
let compositor: CompositorSocket | undefined;
let holds = 0;
let running = false;
let polling = false;
let urgent: (() => void) | undefined;
let touched = false;
let tasksRun = 0;
let inTask = false;

/** Lets the loop run on a main context that this thread has acquired. */
export function attachLoop(
  mainContext: Deno.PointerValue,
  defaultDisplay: Deno.PointerValue,
  socket?: CompositorSocket,
): void {
  [context, display, compositor] = [mainContext, defaultDisplay, socket];
}

/** Ends the loop for good. */
export function detachLoop(): void {
  if (context) glib.g_main_context_wakeup(context);
  context = null;
}

/** Keeps the loop running, and so the process alive, until the returned function is called. */
export function keepAlive(): () => void {
  let held = true;
  holds++;
  wakeLoop();
  return () => {
    if (held) holds--;
    held = false;
    wakeLoop();
  };
}

/** Notes a call into GTK or Xlib: it may have added a source or queued an event that the sleeping poll cannot see. */
export function wakeLoop(): void {
  compositor?.pace();
  if (touched) return;
  touched = true;
  queueMicrotask(afterTurn);
}

/**
 * Runs a task once GTK's code is off the stack. A task that is already waiting is not added twice. One that finds the
 * compositor away runs again when that is back, so it must go by the state that it finds.
 */
export function defer(task: () => void): void {
  deferred.add(task);
  wakeLoop();
}

/** A number that is the same for as long as one deferred task runs, and `null` outside any. */
export function runningTask(): number | null {
  return inTask ? tasksRun : null;
}

/** Keeps a task until the compositor, which is away, is next heard from. */
export function postpone(task: () => void): void {
  postponed.add(task);
}

/** Has the tasks run that are waiting for the compositor. */
export function resumePostponed(): void {
  for (const task of postponed) defer(task);
  postponed.clear();
}

/** As {@linkcode defer}, but ahead of every task that is waiting. It replaces an earlier one that has not run. */
export function deferFirst(task: () => void): void {
  urgent = task;
  wakeLoop();
}

/** Runs what GTK has ready, without waiting. */
export function drain(): void {
  for (let turns = 0; context && turns < DRAIN_LIMIT && glib.g_main_context_iteration(context, 0); turns++) {
    runDeferred();
  }
}

/** Reports an exception as uncaught, later: ending the program from inside a native callback would abort it. */
export function reportUncaught(error: unknown): void {
  queueMicrotask(() => reportError(error));
}

function afterTurn(): void {
  runDeferred();
  if (context && !running && holds === 0) drain();
  touched = false;
  if (!context) return;
  gdk.gdk_display_flush(display);
  if (polling) glib.g_main_context_wakeup(context);
  else if (!running && holds > 0) void run();
}

function runDeferred(): void {
  while (urgent || deferred.size > 0) {
    const task = urgent ?? deferred.values().next().value as () => void;
    if (urgent) urgent = undefined;
    else deferred.delete(task);
    tasksRun++;
    inTask = true;
    try {
      task();
    } catch (error) {
      if (isUnreachable(error)) postpone(task);
      else reportUncaught(error);
    }
    inTask = false;
  }
}

async function run(): Promise<void> {
  running = true;
  while (context && holds > 0) {
    const count = prepare();
    // No JavaScript may run between prepare and check: on Wayland, its first round trip would deadlock.
    const ready = glib.g_main_context_check(context, priority[0], descriptors, count);
    if (ready) {
      glib.g_main_context_dispatch(context);
      runDeferred();
    }
    // Even when there is more to do, this wait gives Deno's own events their turn.
    polling = true;
    await glib.g_poll_async(descriptors, ready ? 0 : count, ready ? 0 : timeout[0]);
    polling = false;
    if (context && !ready) compositor?.checkPoll(descriptors, count);
    if (context) glib.g_main_context_iteration(context, 0);
    runDeferred();
    // The program's next request often follows at once, and would have to interrupt the poll.
    for (let left = touched ? MICROTASKS_BEFORE_POLL : 0; left > 0; left--) await undefined;
  }
  running = false;
  wakeLoop();
}

function prepare(): number {
  glib.g_main_context_prepare(context, priority);
  while (true) {
    const capacity = descriptors.length / structs.GPollFD.size;
    const count = glib.g_main_context_query(context, priority[0], timeout, descriptors, capacity);
    if (count <= capacity) return count;
    // Native memory that is never freed: the poll writes to it as it ends, which may be after the isolate has.
    const bytes = 4 * count * structs.GPollFD.size;
    const memory = glib.g_malloc0(BigInt(bytes)) as Deno.PointerObject;
    descriptors = new Uint8Array(Deno.UnsafePointerView.getArrayBuffer(memory, bytes));
  }
}
