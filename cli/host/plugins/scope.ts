import { DesktopWindow, GtkwinError } from "../../../mod.ts";
import { isObject } from "../../protocol.ts";

type Method = (...args: unknown[]) => unknown;

/**
 * Stands between a plugin and the library. The plugin gets proxies for the desktop and for each window, so that
 * every listener it adds is known here: to be removed on disposal, and to have its errors counted as the plugin's.
 */
export class Scope implements Disposable {
  readonly #report: (error: unknown) => void;
  readonly #ending = new AbortController();
  readonly #proxies = new WeakMap<object, object>();
  readonly #originals = new WeakMap<object, object>();
  /** What to undo on disposal, by the desktop, window, widget or action that it was done to. */
  readonly #undosByOwner = new Map<object, Set<() => void>>();

  /** `report` gets what the plugin's listeners throw or reject with. */
  constructor(report: (error: unknown) => void) {
    this.#report = report;
  }

  /** Aborted on disposal, with a `destroyed` error. */
  get signal(): AbortSignal {
    return this.#ending.signal;
  }

  /** The one proxy for the desktop or a window. */
  proxyOf<T extends object>(original: T): T {
    if (!this.#proxies.has(original)) {
      const proxy = new Proxy(original, {
        get: (_, name) => {
          const value: unknown = Reflect.get(original, name);
          if (typeof value !== "function" || name === "constructor") return this.#wrap(value);
          return (...args: unknown[]) => this.#call(original, name, args);
        },
        set: (_, name, value) => Reflect.set(original, name, this.#unwrap(value)),
      });
      this.#proxies.set(original, proxy);
      this.#originals.set(proxy, original);
    }
    return this.#proxies.get(original) as T;
  }

  /** Calls `undo` on disposal, unless the window `owner` closes first or the result is disposed. */
  own(owner: object, undo: () => void): Disposable {
    if (!this.#undosByOwner.has(owner)) {
      const undos = new Set<() => void>();
      if (owner instanceof DesktopWindow) {
        const closing = owner.on("closed", () => this.#undosByOwner.delete(owner));
        undos.add(() => closing[Symbol.dispose]());
      }
      this.#undosByOwner.set(owner, undos);
    }
    this.#undosByOwner.get(owner)?.add(undo);
    const dispose = (): void => {
      this.#undosByOwner.get(owner)?.delete(undo);
      undo();
    };
    return { [Symbol.dispose]: dispose };
  }

  /** The same value as the library knows it: with the original for a proxy, also in an options object. */
  original<T>(value: T): T {
    return this.#unwrap(value) as T;
  }

  [Symbol.dispose](): void {
    this.#ending.abort(new GtkwinError("destroyed", "The plugin has been unloaded."));
    const undos = [...this.#undosByOwner.values()].flatMap((each) => [...each]);
    this.#undosByOwner.clear();
    for (const undo of undos) undo();
  }

  #call(original: object, name: string | symbol, given: unknown[]): unknown {
    this.signal.throwIfAborted();
    const args = given.map((arg) => typeof arg === "function" ? this.#listener(arg as Method) : this.#unwrap(arg));
    // Unloading the plugin must end its waits. The index is that of each method's options.
    if (name === "once" || name === "waitFor") args[1] = this.#untilUnloaded(args[1]);
    if (name === "pick") args[0] = this.#untilUnloaded(args[0]);
    const result = (Reflect.get(original, name) as Method).apply(original, args);
    if (name === "events") return this.#iterate(original, result as AsyncIterableIterator<unknown>);
    // A method that takes a function and returns a disposable has added a listener or a hotkey.
    if (given.some((arg) => typeof arg === "function") && isObject(result) && Symbol.dispose in result) {
      return this.own(original, () => (result as unknown as Disposable)[Symbol.dispose]());
    }
    return name === "widget" || name === "action" ? this.proxyOf(result as object) : this.#wrap(result);
  }

  /** A wait's options, with a signal that also aborts when the plugin is unloaded. */
  #untilUnloaded(given: unknown): object {
    const options = given as { signal?: AbortSignal } | undefined;
    return { ...options, signal: options?.signal ? AbortSignal.any([options.signal, this.signal]) : this.signal };
  }

  /** The same events with a proxy for each window, which end when the plugin is unloaded. */
  #iterate(owner: object, events: AsyncIterableIterator<unknown>): AsyncIterableIterator<unknown> {
    const ending = this.own(owner, () => void events.return?.());
    return {
      [Symbol.asyncIterator]() {
        return this;
      },
      next: () =>
        events.next().then(({ done, value }) => ({ done, value: this.#wrap(value) }) as IteratorResult<unknown>),
      return() {
        ending[Symbol.dispose]();
        return Promise.resolve({ done: true, value: undefined });
      },
    };
  }

  /** A plugin's listener as the library gets it: it is given proxies, and its errors are reported and not thrown. */
  #listener(listener: Method): Method {
    return (...args) => {
      try {
        const result = listener(...args.map((arg) => this.#wrap(arg)));
        return result instanceof Promise ? result.catch(this.#report) : result;
      } catch (error) {
        this.#report(error);
      }
    };
  }

  /** A value on its way to the plugin, with a proxy for each window in it. */
  #wrap(value: unknown): unknown {
    if (value instanceof DesktopWindow) return this.proxyOf(value);
    if (value instanceof Promise) return value.then((each) => this.#wrap(each));
    if (Array.isArray(value)) return value.map((each) => this.#wrap(each));
    return isObject(value) && value.window instanceof DesktopWindow
      ? { ...value, window: this.proxyOf(value.window) }
      : value;
  }

  /** A value on its way to the library, with the original for each proxy in it. */
  #unwrap(value: unknown): unknown {
    const originalOf = (each: unknown): unknown => this.#originals.get(each as object) ?? each;
    // Only a plain object, such as options, is searched for proxies, and only one level deep.
    if (!isObject(value) || originalOf(value) !== value || Object.getPrototypeOf(value) !== Object.prototype) {
      return originalOf(value);
    }
    return Object.fromEntries(Object.entries(value).map(([key, each]) => [key, originalOf(each)]));
  }
}
