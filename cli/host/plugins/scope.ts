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
  readonly #connected = new Map<object, Set<() => void>>();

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
    if (!this.#connected.has(owner)) {
      const undos = new Set<() => void>();
      if (owner instanceof DesktopWindow) {
        const closing = owner.on("closed", () => this.#connected.delete(owner));
        undos.add(() => closing[Symbol.dispose]());
      }
      this.#connected.set(owner, undos);
    }
    this.#connected.get(owner)?.add(undo);
    const dispose = (): void => {
      this.#connected.get(owner)?.delete(undo);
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
    const undos = [...this.#connected.values()].flatMap((each) => [...each]);
    this.#connected.clear();
    for (const undo of undos) undo();
  }

  #call(original: object, name: string | symbol, given: unknown[]): unknown {
    this.signal.throwIfAborted();
    const args = given.map((arg) => typeof arg === "function" ? this.#listener(arg as Method) : this.#unwrap(arg));
    // Unloading the plugin must end its waits.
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
    const plain = (each: unknown): unknown => this.#originals.get(each as object) ?? each;
    if (!isObject(value) || plain(value) !== value || Object.getPrototypeOf(value) !== Object.prototype) {
      return plain(value);
    }
    return Object.fromEntries(Object.entries(value).map(([key, each]) => [key, plain(each)]));
  }
}
