import { optionError, wordingOf } from "../../../api/model/wording.ts";
import { type DesktopWindow, GtkwinError, type RequestOptions } from "../../../mod.ts";
import type { Address } from "../../address.ts";
import type { HostCommandName, ParamsOf } from "../../table/commands.ts";
import type { JsonObject, Retirement } from "../../protocol.ts";
import type { Bindings } from "../keys/bindings.ts";
import type { Plugins } from "../plugins/plugins.ts";
import { isGone, type Registry, type Target, unlessGone } from "../registry.ts";
import type { Rules } from "../rules/rules.ts";
import type { Startup } from "../startup/startup.ts";

/** What a method can use of the host. */
export interface HostServices {
  readonly address: Address;
  readonly windows: Registry;
  readonly plugins: Plugins;
  readonly rules: Rules;
  readonly bindings: Bindings;
  readonly startup: Startup;
  /** Keeps the host running from now on, even when nothing needs it. */
  stay(): void;
  /** Ends the host if nothing needs it, to make way for another version. */
  retire(): Retirement;
  /** Closes everything and ends the process. The reason goes in the log. */
  end(reason: string): Promise<void>;
}

/** One client of the host, as a method sees it. */
export interface Client {
  /** How many of its requests are being carried out. */
  pending: number;
  /** Aborted when the client has gone. */
  readonly signal: AbortSignal;
  /** Sends the client an event. */
  notify(event: JsonObject): void;
}

/** Who asks, and of which host. */
export interface Context {
  host: HostServices;
  peer: Client;
}

/** What carries out each command. It gets checked params, and gives the result as JSON. */
export type Methods = { [Name in HostCommandName]: (params: ParamsOf<Name>, context: Context) => unknown };

/** The library's request options for a timeout in seconds. */
export function within(seconds: number | undefined): RequestOptions {
  return { timeout: seconds === undefined ? undefined : Math.round(seconds * 1000) };
}

/**
 * Acts on the window that `window` picks out, or with `all` on each. With several, one that fails does not stop the
 * others, and one that closes meanwhile is left out.
 */
export async function forEach<T>(
  target: Target,
  { host }: Context,
  act: (window: DesktopWindow) => T | Promise<T>,
): Promise<T[]> {
  const windows = host.windows.select(target);
  if (windows.length === 1) return [await act(windows[0])];
  const targets = unlessGone(windows, (each) => ({ each, id: host.windows.idOf(each) }));
  const outcomes = await Promise.allSettled(targets.map(({ each }) => Promise.try(act, each)));
  const results: T[] = [];
  for (const [index, outcome] of outcomes.entries()) {
    if (outcome.status === "fulfilled") results.push(outcome.value);
    else if (!isGone(outcome.reason)) throw withWindowId(outcome.reason, targets[index].id);
  }
  return results;
}

function withWindowId(error: unknown, id: number | string): unknown {
  if (!(error instanceof GtkwinError)) return error;
  const wording = wordingOf(error) ?? [error.message];
  return optionError(error.code, [`Window ${id}: `, ...wording]);
}
