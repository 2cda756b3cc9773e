import { gdk, glib, structs } from "../../ffi/mod.ts";
import { isUnreachable } from "../model/errors.ts";
import type { CompositorSocket } from "./wayland_socket.ts";

// GLib's main loop runs on the JavaScript thread. Only the wait for its descriptors happens elsewhere, as one
// non-blocking call of g_poll, so nothing wakes while nothing happens.

/** The most iterations in one `drain()`, since a GLib source may always be ready. */
const DRAIN_LIMIT = 1000;
/** The array of `GPollFD`s grows to this many times what is needed, because an outgrown array is never freed. */
const DESCRIPTOR_HEADROOM = 4;
// Enough for a promise that has settled to reach the code that awaits it, through a few async functions.
const MICROTASKS_BEFORE_POLL = 16;
// GLib writes the priority of its ready sources, and the milliseconds that the poll may wait, into these two.
const priority = new Int32Array(1);
const timeout = new Int32Array(1);
/** Tasks that wait for GTK's code to leave the stack. */
const deferred = new Set<() => void>();
/** Tasks that wait for an unreachable compositor to answer again. */
const postponed = new Set<() => void>();

let descriptors = new Uint8Array(0);
let context: Deno.PointerValue = null;
let display: Deno.PointerValue = null;
let compositor: CompositorSocket | undefined;
let keepAliveCount = 0;
let running = false;
let polling = false;
/** The task that runs before all deferred ones. */
let urgent: (() => void) | undefined;
/** Whether `wakeLoop` has queued `afterTurn`, and that has yet to finish. */
let wakeQueued = false;
let tasksRun = 0;
let inTask = false;

/** Lets the loop run on a main context that this thread has acquired. */
export function attachLoop(
  mainContext: Deno.PointerValue,
  defaultDisplay: Deno.PointerValue,
  socket?: CompositorSocket,
): void {
  context = mainContext;
  display = defaultDisplay;
  compositor = socket;
}

/** Ends the loop for good. */
export function detachLoop(): void {
  if (context) glib.g_main_context_wakeup(context);
  context = null;
}

/** Keeps the loop running, and so the process alive, until the returned function is called. */
export function keepAlive(): () => void {
  let released = false;
  keepAliveCount++;
  wakeLoop();
  return () => {
    if (!released) keepAliveCount--;
    released = true;
    wakeLoop();
  };
}

/** Wakes the loop after a call into GTK or Xlib, which may have added work that the sleeping poll cannot see. */
export function wakeLoop(): void {
  compositor?.pace();
  if (wakeQueued) return;
  wakeQueued = true;
  queueMicrotask(afterTurn);
}

/**
 * Runs a task once GTK's code is off the stack. A task that is already waiting is not added twice. A task that finds
 * the compositor unreachable runs again when the compositor answers, so a task must be safe to repeat.
 */
export function defer(task: () => void): void {
  deferred.add(task);
  wakeLoop();
}

/** A number that is the same for as long as one deferred task runs, and `null` outside any. */
export function runningTask(): number | null {
  return inTask ? tasksRun : null;
}

/** Keeps a task until the compositor, which is unreachable now, answers again. */
export function postpone(task: () => void): void {
  postponed.add(task);
}

/** Queues the postponed tasks to run, now that the compositor has answered. */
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
  for (let turns = 0; context && turns < DRAIN_LIMIT; turns++) {
    const didWork = glib.g_main_context_iteration(context, 0);
    if (!didWork) return;
    runDeferred();
  }
}

/** Reports an exception as uncaught, later: ending the program from inside a native callback would abort it. */
export function reportUncaught(error: unknown): void {
  queueMicrotask(() => reportError(error));
}

/** Runs once the code that called into GTK has returned: sends GTK's requests, and wakes or starts the loop. */
function afterTurn(): void {
  runDeferred();
  if (context && !running && keepAliveCount === 0) drain();
  wakeQueued = false;
  if (!context) return;
  gdk.gdk_display_flush(display);
  if (polling) glib.g_main_context_wakeup(context);
  else if (!running && keepAliveCount > 0) void run();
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
  while (context && keepAliveCount > 0) {
    const count = prepare();
    // No JavaScript may run between prepare and check. On Wayland, GDK has then announced that it will read the
    // socket, and a round trip to the compositor would wait for that read for ever.
    const ready = glib.g_main_context_check(context, priority[0], descriptors, count);
    if (ready) {
      glib.g_main_context_dispatch(context);
      runDeferred();
    }
    // After a dispatch the poll returns at once. It is still made, to give Deno's own events their turn.
    polling = true;
    await glib.g_poll_async(descriptors, ready ? 0 : count, ready ? 0 : timeout[0]);
    polling = false;
    if (context && !ready) compositor?.checkPoll(descriptors, count);
    if (context) glib.g_main_context_iteration(context, 0);
    runDeferred();
    // A program often makes its next request as soon as the last one resolves. Let that code run now, or else it
    // would have to interrupt the next poll.
    const microtasks = wakeQueued ? MICROTASKS_BEFORE_POLL : 0;
    for (let count = 0; count < microtasks; count++) await undefined;
  }
  running = false;
  wakeLoop();
}

/** Prepares GLib's sources, fills `descriptors` with what to poll, and returns how many descriptors there are. */
function prepare(): number {
  glib.g_main_context_prepare(context, priority);
  while (true) {
    const capacity = descriptors.length / structs.GPollFD.size;
    const count = glib.g_main_context_query(context, priority[0], timeout, descriptors, capacity);
    if (count <= capacity) return count;
    // The array is native memory that is never freed: g_poll writes to it on returning, maybe after the isolate ends.
    const bytes = DESCRIPTOR_HEADROOM * count * structs.GPollFD.size;
    const memory = glib.g_malloc0(BigInt(bytes)) as Deno.PointerObject;
    descriptors = new Uint8Array(Deno.UnsafePointerView.getArrayBuffer(memory, bytes));
  }
}
