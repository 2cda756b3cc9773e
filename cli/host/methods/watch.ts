import { invalid, quote, unlessUnreachable } from "../../../api/model/errors.ts";
import { suggestion } from "../../../api/model/suggest.ts";
import { desktop, type DesktopWindow, Window, type WindowEvents } from "../../../mod.ts";
import type { JsonObject } from "../../protocol.ts";
import { isGone, narrowed, unlessGone } from "../registry.ts";
import type { Context, Methods } from "./method.ts";

const ANY_WINDOW = ["opened", "title", "identity", "move", "resize", "state", "focus", "blur", "closed"] as const;
const OWN_WINDOW = ["show", "hide", "close-request", "button", "signal", "action"] as const;
/** These are frequent, private or change what a window accepts, so they are sent only to a client that names them. */
const INPUT = ["key-down", "key-up", "pointer-down", "pointer-up", "pointer-move", "scroll", "drop"] as const;
const SCREEN = ["monitors", "workspace"] as const;

const WATCHABLE: readonly string[] = [...ANY_WINDOW, ...OWN_WINDOW, ...INPUT, ...SCREEN];

/** Sends events as notifications. With a `WIN` it answers when those windows have closed, and without one never. */
export const watch: Methods["watch"] = async ({ window: word, where, all, events, initial }, context) => {
  const { host: { windows }, peer } = context;
  const unknown = events?.find((name) => !WATCHABLE.includes(name));
  if (unknown !== undefined) {
    const advice = suggestion(unknown, WATCHABLE) || ` The events are ${WATCHABLE.join(", ")}.`;
    throw invalid(`There is no event ${quote(unknown)}.${advice}`);
  }
  using watcher = new Watcher(context, events ?? [...ANY_WINDOW, ...OWN_WINDOW, ...SCREEN]);
  const present = word === undefined ? windows.listed({ all, where }) : windows.select({ window: word, where, all });
  for (const window of present) watcher.follow(window);
  if (word === undefined) watcher.followNewWindows(all, where);
  if (initial) {
    peer.notify({ event: "initial", windows: unlessGone(present, (each) => windows.describe(each)) });
  }
  await watcher.finished(word !== undefined);
};

/** The listeners of one `watch`. */
class Watcher implements Disposable {
  readonly #context: Context;
  readonly #wanted: ReadonlySet<string>;
  readonly #followed = new Map<DesktopWindow, DisposableStack>();
  readonly #cleanup = new DisposableStack();
  #onEmpty?: () => void;
  #onFailure?: (error: unknown) => void;

  constructor(context: Context, wanted: readonly string[]) {
    this.#context = context;
    this.#wanted = new Set(wanted);
  }

  /** Passes on the events of a window until it closes. */
  follow(window: DesktopWindow): void {
    if (this.#followed.has(window)) return;
    using listeners = new DisposableStack();
    try {
      const id = this.#context.host.windows.idOf(window);
      const names = window instanceof Window ? [...ANY_WINDOW, ...OWN_WINDOW, ...INPUT] : ANY_WINDOW;
      for (const name of names) {
        // "opened" is an event of the desktop, which `followNewWindows` sends.
        if (name === "opened" || !this.#wanted.has(name)) continue;
        const event: keyof WindowEvents = name;
        // The cast is safe: another program's window gets only the events of `ANY_WINDOW`.
        listeners.use((window as Window).on(event, (data) => this.#send(name, { id, ...data })));
      }
      listeners.use(window.on("closed", () => {
        this.#followed.delete(window);
        if (this.#followed.size === 0) this.#onEmpty?.();
      }));
      this.#followed.set(window, listeners.move());
    } catch (error) {
      if (!isGone(error)) throw error;
    }
  }

  /** Follows our windows as they are made, and with `all` every program's, or with `where` those that match as they open. */
  followNewWindows(all?: boolean, where?: readonly string[]): void {
    const { windows } = this.#context.host;
    const follow = (window: Window): void => this.follow(window);
    if (!where) windows.listeners.add(follow);
    this.#cleanup.defer(() => windows.listeners.delete(follow));
    this.#cleanup.use(desktop.on("opened", ({ window }) => {
      const isWanted = where ? this.#matches(window, where) : all || window instanceof Window;
      if (!isWanted) return;
      this.follow(window);
      for (const about of unlessGone([window], (each) => windows.describe(each))) this.#send("opened", { ...about });
    }));
    for (const name of SCREEN) this.#cleanup.use(desktop.on(name, (data) => this.#send(name, data)));
  }

  /**
   * Resolves when the client has gone, or with `whenEmpty` when no window is left to follow. Rejects if a new window
   * cannot be matched, as when a pattern takes too long.
   */
  finished(whenEmpty: boolean): Promise<void> {
    const { signal } = this.#context.peer;
    return new Promise((resolve, reject) => {
      this.#onFailure = reject;
      const end = (): void => resolve();
      if (whenEmpty) this.#onEmpty = end;
      if (signal.aborted || (whenEmpty && this.#followed.size === 0)) end();
      signal.addEventListener("abort", end);
      this.#cleanup.defer(() => signal.removeEventListener("abort", end));
    });
  }

  [Symbol.dispose](): void {
    this.#cleanup.dispose();
    for (const listeners of this.#followed.values()) listeners.dispose();
  }

  #matches(window: DesktopWindow, where: readonly string[]): boolean {
    try {
      return unlessUnreachable(() => narrowed([window], where).length > 0) ?? false;
    } catch (error) {
      this.#onFailure?.(error);
      return false;
    }
  }

  #send(event: string, data: JsonObject): void {
    if (this.#wanted.has(event)) this.#context.peer.notify({ event, ...data });
  }
}
