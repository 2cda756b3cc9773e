import { quote } from "../../../api/model/errors.ts";
import { desktop, type DesktopWindow, GtkwinError, type RequestOptions } from "../../../mod.ts";
import { isId, neverIssued, noSuchWindow } from "../../ids.ts";
import { isGone, ours, type Registry, type Target, unlessGone } from "../registry.ts";
import { type Context, forEach, type Methods, within } from "./method.ts";

/** The events after which a window may newly match a `--where`. */
const NARROWING_EVENTS = ["renamed", "identity", "state", "workspace"] as const;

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
  const payloads = events.filter((each) => typeof each === "object");
  if (payloads.length === 0) return null;
  return all ? payloads : payloads[0];
};

// The windows are looked for once only: one that goes between two looks would be reported as missing.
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
  if (windows.isSelector(word)) return await desktop.waitFor(word, { ...options, where });
  // No script can know an id before its window is made.
  if (isId(word) && windows.matching({ window: word }).length === 0) throw noSuchWindow(word);

  const { timeout, signal } = options;
  const { promise, resolve, reject } = Promise.withResolvers<DesktopWindow>();
  const look = (): void => windows.matching(target).filter(({ visible }) => visible).forEach(resolve);
  const abort = (): void => reject(signal?.reason);
  const expire = (): void =>
    reject(new GtkwinError("timeout", `Waited ${timeout} ms for a window ${quote(word)} to appear, and none did.`));
  using cleanup = new DisposableStack();
  if (timeout !== undefined) cleanup.adopt(setTimeout(expire, timeout), clearTimeout);
  signal?.throwIfAborted();
  signal?.addEventListener("abort", abort);
  cleanup.defer(() => signal?.removeEventListener("abort", abort));
  if (where) {
    for (const name of NARROWING_EVENTS) cleanup.use(desktop.on(name, look));
  }
  windows.listeners.add(look);
  cleanup.defer(() => windows.listeners.delete(look));
  look();
  return await promise;
}
