import { quote } from "../../../api/model/errors.ts";
import { desktop, type DesktopWindow, GtkwinError, type RequestOptions } from "../../../mod.ts";
import { isId, neverIssued, noSuchWindow } from "../../ids.ts";
import { isGone, ours, type Registry, requireSight, type Target, unlessGone } from "../registry.ts";
import { forEach, type Methods, within } from "./method.ts";

const NARROWING_EVENTS = ["renamed", "identity", "state", "workspace"] as const;

/** Waits for something about a window. What already holds ends the wait at once, so a script cannot be too late. */
export const wait: Methods["wait"] = async ({ event = "close", timeout, ...target }, context) => {
  const { window: word, all } = target;
  const { windows, address } = context.host;
  const options = { ...within(timeout), signal: context.peer.signal };
  if (event === "appear") {
    const first = await appearance(target, windows, options);
    const identify = (window: DesktopWindow): object => ({ id: windows.idOf(window) });
    return all ? unlessGone([...new Set([first, ...windows.matching(target)])], identify) : identify(first);
  }
  const closing = event === "close" || event === "closed";
  if (closing && windows.matching(target).length === 0 && !neverIssued(address.directory, word)) {
    requireSight(word);
    return null;
  }

  const events = await forEach<unknown>(target, context, (window) => {
    if (closing) return window.waitFor("closed", options).catch((error) => isGone(error) || Promise.reject(error));
    if (event === "button" || event === "signal" || event === "action") {
      const press = ours(window, `wait for the ${event}s of`).once(event, options);
      return press.catch((error) => isGone(error) ? undefined : Promise.reject(error));
    }
    if (event === "move" || event === "resize" || event === "title") return window.once(event, options);
    return window.waitFor(event, options);
  });
  const carried = events.filter((each) => typeof each === "object");
  return carried.length === 0 ? null : all ? carried : carried[0];
};

async function appearance(target: Target, windows: Registry, options: RequestOptions): Promise<DesktopWindow> {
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
  for (const name of where ? NARROWING_EVENTS : []) cleanup.use(desktop.on(name, look));
  windows.listeners.add(look);
  cleanup.defer(() => windows.listeners.delete(look));
  look();
  return await promise;
}
