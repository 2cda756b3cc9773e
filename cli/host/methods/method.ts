import { type DesktopWindow, GtkwinError, type RequestOptions } from "../../../mod.ts";
import type { HostCommandName, ParamsOf } from "../../table/commands.ts";
import type { Host } from "../host.ts";
import type { Peer } from "../peer.ts";
import { isGone, unlessGone } from "../registry.ts";

/** Who asks, and of which host. */
export interface Context {
  host: Host;
  peer: Peer;
}

/** What carries out each command. It gets checked params, and gives the result as JSON. */
export type Methods = { [Name in HostCommandName]: (params: ParamsOf<Name>, context: Context) => unknown };

/** The library's request options for a timeout in seconds. */
export function within(seconds: number | undefined): RequestOptions {
  return { timeout: seconds === undefined ? undefined : Math.round(seconds * 1000) };
}

/**
 * Acts on the window that `window` picks out, or with `all` on each. Then one that fails does not stop the others, and
 * one that goes meanwhile is passed over.
 */
export async function forEach<T>(
  { window, all }: { window: string; all?: boolean },
  { host }: Context,
  act: (window: DesktopWindow) => T | Promise<T>,
): Promise<T[]> {
  const windows = host.windows.select(window, all);
  if (windows.length === 1) return [await act(windows[0])];
  const targets = unlessGone(windows, (each) => ({ each, id: host.windows.idOf(each) }));
  const outcomes = await Promise.allSettled(targets.map(({ each }) => Promise.try(act, each)));
  return outcomes.flatMap((outcome, index) => {
    if (outcome.status === "fulfilled") return [outcome.value];
    if (isGone(outcome.reason)) return [];
    if (!(outcome.reason instanceof GtkwinError)) throw outcome.reason;
    throw new GtkwinError(outcome.reason.code, `Window ${targets[index].id}: ${outcome.reason.message}`);
  });
}
