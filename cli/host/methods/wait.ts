import { quote, unlessUnreachable } from "../../../api/model/errors.ts";
import { isReserved, parseSelector, selectorEvents, selectorMistake } from "../../../api/model/selector.ts";
import { desktop, type DesktopWindow, GtkwinError, type RequestOptions } from "../../../mod.ts";
import { isId, neverIssued, noSuchWindow } from "../../ids.ts";
import { isGone, ours, type Registry, type Target, unlessGone } from "../registry.ts";
import { type Context, forEach, type Methods, within } from "./method.ts";

/** Waits for something about a window. What already holds ends the wait at once, so a script cannot be too late. */
export const wait: Methods["wait"] = async ({ event = "close", timeout, ...target }, context) => {
  const { all } = target;
  const { windows } = context.host;
  const options = { ...within(timeout), signal: context.peer.signal };
  if (event === "appear") {
    const first = await waitToAppear(target, windows, options);
    const identify = (window: DesktopWindow): object => ({ id: windows.idOf(window) });
    return all ? unlessGone([...new Set([first, ...windows.matching(target)])], identify) : identify(first);
  }
  if (event === "close" || event === "closed") return await waitForClose(target, context, options);

  const events = await forEach<unknown>(target, context, (window) => {
    if (event === "button" || event === "signal" || event === "action") {
      const press = ours(window, `wait for the ${event}s of`).once(event, options);
      return press.catch((error) => isGone(error) ? undefined : Promise.reject(error));
    }
    if (event === "move" || event === "resize" || event === "title") return window.once(event, options);
    return window.waitFor(event, options);
  });
  // A wait for a state, or for a press in a window that closes first, has nothing to report.
  const payloads = events.filter((each) => typeof each === "object");
  if (payloads.length === 0) return null;
  return all ? payloads : payloads[0];
};

// A window that is not found has closed already, unless its id was never given out.
async function waitForClose(target: Target, context: Context, options: RequestOptions): Promise<null> {
  try {
    await forEach(target, context, (window) => window.waitFor("closed", options));
  } catch (error) {
    const isMissing = error instanceof GtkwinError && error.code === "not-found";
    const hasGone = isGone(error) || (isMissing && !neverIssued(context.host.address.directory, target.window));
    if (!hasGone) throw error;
  }
  return null;
}

async function waitToAppear(target: Target, windows: Registry, options: RequestOptions): Promise<DesktopWindow> {
  const { window: word, where } = target;
  // No script can know an id before its window is made.
  if (isId(word) && windows.matching({ window: word }).length === 0) throw noSuchWindow(word);
  if (!windows.isSelector(word)) return await waitForNamed(target, windows, options);
  // No window can be given a reserved word as its name.
  if (isReserved(word)) return await desktop.waitFor(word, { ...options, where });

  // A word such as `state:sticky` may also be the name of a window that is yet to be opened.
  const finished = new AbortController();
  const signal = options.signal ? AbortSignal.any([options.signal, finished.signal]) : finished.signal;
  try {
    return await Promise.race([
      desktop.waitFor(word, { ...options, signal, where }),
      waitForNamed(target, windows, { signal }),
    ]);
  } finally {
    finished.abort();
  }
}

// Waits until one of our own windows has an id or a name, is shown, and matches `where`.
async function waitForNamed(target: Target, windows: Registry, options: RequestOptions): Promise<DesktopWindow> {
  const { window: word, where } = target;
  const { timeout, signal } = options;
  const { promise, resolve, reject } = Promise.withResolvers<DesktopWindow>();
  const check = (): void => {
    // No window has this word for its name yet.
    if (windows.isSelector(word)) return;
    try {
      unlessUnreachable(() => windows.matching(target).filter(({ visible }) => visible).forEach(resolve));
    } catch (error) {
      reject(error);
    }
  };
  const abort = (): void => reject(signal?.reason);
  const expire = (): void => {
    const waited = `Waited ${timeout} ms for a window ${quote(word)} to appear, and none did.`;
    const mistake = selectorMistake(word);
    reject(new GtkwinError("timeout", mistake ? `${waited} ${mistake.message}` : waited));
  };
  using cleanup = new DisposableStack();
  if (timeout !== undefined) cleanup.adopt(setTimeout(expire, timeout), clearTimeout);
  signal?.throwIfAborted();
  signal?.addEventListener("abort", abort);
  cleanup.defer(() => signal?.removeEventListener("abort", abort));
  if (where) {
    for (const name of selectorEvents(where.map(parseSelector))) cleanup.use(desktop.on(name, check));
  }
  windows.listeners.add(check);
  cleanup.defer(() => windows.listeners.delete(check));
  check();
  return await promise;
}
