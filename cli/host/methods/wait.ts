import { looksLikeSelector } from "../../../api/desktop/selector.ts";
import { quote } from "../../../api/errors.ts";
import { desktop, type DesktopWindow, GtkwinError, type RequestOptions } from "../../../mod.ts";
import { isId, neverIssued, noSuchWindow } from "../../ids.ts";
import { isGone, ours, type Registry } from "../registry.ts";
import { forEach, type Methods, within } from "./method.ts";

/** Waits for something about a window. What already holds ends the wait at once, so a script cannot be too late. */
export const wait: Methods["wait"] = async ({ window: word, event = "close", all, timeout }, context) => {
  const { windows, address } = context.host;
  const options = { ...within(timeout), signal: context.peer.signal };
  if (event === "appear") return { id: windows.idOf(await appearance(word, windows, options)) };
  const closing = event === "close" || event === "closed";
  if (closing && windows.matching(word).length === 0 && !neverIssued(address.directory, word)) return null;

  const events = await forEach<unknown>({ window: word, all }, context, (window) => {
    if (closing) return window.waitFor("closed", options).catch((error) => isGone(error) || Promise.reject(error));
    if (event === "button") return ours(window, "wait for a button of").once(event, options);
    if (event === "move" || event === "resize" || event === "title") return window.once(event, options);
    return window.waitFor(event, options);
  });
  return typeof events[0] !== "object" ? null : all ? events : events[0];
};

async function appearance(word: string, windows: Registry, options: RequestOptions): Promise<DesktopWindow> {
  if (looksLikeSelector(word)) return await desktop.waitFor(word, options);
  // No script can know an id before its window is made.
  if (isId(word) && windows.matching(word).length === 0) throw noSuchWindow(word);

  const { timeout, signal } = options;
  const { promise, resolve, reject } = Promise.withResolvers<DesktopWindow>();
  const look = (): void => windows.matching(word).filter(({ visible }) => visible).forEach(resolve);
  const abort = (): void => reject(signal?.reason);
  const expire = (): void =>
    reject(new GtkwinError("timeout", `Waited ${timeout} ms for a window ${quote(word)} to appear, and none did.`));
  using cleanup = new DisposableStack();
  if (timeout !== undefined) cleanup.adopt(setTimeout(expire, timeout), clearTimeout);
  signal?.throwIfAborted();
  signal?.addEventListener("abort", abort);
  cleanup.defer(() => signal?.removeEventListener("abort", abort));
  windows.listeners.add(look);
  cleanup.defer(() => windows.listeners.delete(look));
  look();
  return await promise;
}
