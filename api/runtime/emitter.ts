import { invalid, quote } from "../model/errors.ts";
import { mustBe } from "../model/options/kinds.ts";
import { suggestion } from "../model/suggest.ts";
import { EventQueue } from "./event_queue.ts";
import { destroyed, disposable } from "./handle.ts";
import { reportUncaught } from "./loop.ts";
import { checkRequest, type RequestOptions, timedOut, waitOn } from "./waiting.ts";

/** An event as `events()` gives it: its data, with its name as `event`. */
export type NamedEvent<Events> = { [Name in keyof Events]: { event: Name } & Events[Name] }[keyof Events];

/** An object whose events can be listened to. */
export interface Listenable<Events> {
  /**
   * Calls a listener on each event of this name until the result is disposed. What it throws is reported as uncaught.
   */
  on<Name extends keyof Events & string>(name: Name, listener: (event: Events[Name]) => unknown): Disposable;
  /** The next event of this name. Rejects with `destroyed` if there can be none, or with `timeout`. */
  once<Name extends keyof Events & string>(name: Name, options?: RequestOptions): Promise<Events[Name]>;
  /**
   * The events of these names from now on; with no name, all but the frequent input events. A reader that falls 1024
   * events behind loses the oldest.
   */
  events<Name extends keyof Events & string>(...names: Name[]): AsyncIterableIterator<NamedEvent<Pick<Events, Name>>>;
}

/** Starts producing an event, when the event gets its first listener. The result is disposed when the last one goes. */
export type Source<Owner> = (owner: Owner) => Disposable | void;

/** A source for each event. */
export type Sources<Events, Owner> = { readonly [Name in keyof Events]: Source<Owner> | null };

/** The events that an emitter has, and how they come about. */
export interface EmitterOptions<Events, Owner> {
  /** Names the owner in errors, as in "window". */
  what: string;
  /** Every event, with its source or `null` if it is always produced. */
  sources: Sources<Events, Owner>;
  /** The events that `events()` gives when it is asked for none in particular; all of them if this is absent. */
  defaultEvents?: readonly (keyof Events & string)[];
}

/** One listener. Its event is `never` so that listeners of every event fit one map, which is why `emit` casts. */
interface Entry {
  readonly listener: (event: never) => unknown;
  removed: boolean;
}

/** Typed listeners, promises and iterators over one set of events. */
export class Emitter<Events> implements Listenable<Events> {
  readonly #options: EmitterOptions<Events, never>;
  readonly #owner: unknown;
  // A list of listeners is replaced, never changed, so that a listener may add and remove listeners during `emit`.
  readonly #entries = new Map<keyof Events, readonly Entry[]>();
  /** What each event's source returned, to dispose when the event's last listener goes. */
  readonly #connected = new Map<keyof Events, Disposable | void>();
  readonly #onEnd = new Set<() => void>();
  #ended = false;

  /** `owner` is what each source is called with. */
  constructor(options: EmitterOptions<Events, never>, owner?: unknown) {
    this.#options = options;
    this.#owner = owner;
  }

  /** Whether an event has a listener. */
  has(name: keyof Events): boolean {
    return this.#entries.has(name);
  }

  /** Calls the listeners of an event, in the order that they came. */
  emit<Name extends keyof Events>(name: Name, event: Events[Name]): void {
    for (const entry of this.#entries.get(name) ?? []) {
      try {
        if (!entry.removed) entry.listener(event as never);
      } catch (error) {
        reportUncaught(error);
      }
    }
  }

  on<Name extends keyof Events & string>(name: Name, listener: (event: Events[Name]) => unknown): Disposable {
    const { sources, what } = this.#options;
    if (this.#ended) throw destroyed(what);
    if (typeof name !== "string" || !Object.hasOwn(sources, name)) {
      const advice = typeof name === "string" ? suggestion(name, Object.keys(sources)) : "";
      throw invalid(`A ${what} has no event ${quote(name)}.${advice}`);
    }
    if (typeof listener !== "function") throw mustBe("The listener", "a function", listener);
    if (!this.has(name)) this.#connectSource(name);
    const entry: Entry = { listener, removed: false };
    this.#entries.set(name, [...this.#entries.get(name) ?? [], entry]);
    return disposable(() => this.#remove(name, entry));
  }

  async once<Name extends keyof Events & string>(name: Name, options?: RequestOptions): Promise<Events[Name]> {
    const checked = checkRequest(options);
    return await waitOn<Events[Name]>(
      (resolve, reject) => {
        const stack = new DisposableStack();
        stack.use(this.on(name, resolve));
        stack.use(this.onEnd(() => reject(destroyed(this.#options.what))));
        return stack;
      },
      checked,
      timedOut(`the event ${quote(name)}`, checked),
    );
  }

  events<Name extends keyof Events & string>(...names: Name[]): AsyncIterableIterator<NamedEvent<Pick<Events, Name>>> {
    const queue = new EventQueue<NamedEvent<Pick<Events, Name>>>();
    const wanted = names.length > 0 ? names : this.#options.defaultEvents ?? Object.keys(this.#options.sources);
    // If `on` refuses a name, `using` removes the listeners that were added for the names before it.
    using subscribing = new DisposableStack();
    for (const name of new Set(wanted)) {
      subscribing.use(this.on(name as Name, (event) => {
        queue.push({ event: name, ...event } as NamedEvent<Pick<Events, Name>>);
      }));
    }
    subscribing.defer(() => queue.endWaitingReads());
    const subscription = subscribing.move();
    subscription.use(this.onEnd(() => subscription.dispose()));
    return queue.iterator(subscription);
  }

  /** Calls a function when the emitter ends, unless the result is disposed first. */
  onEnd(callback: () => void): Disposable {
    this.#onEnd.add(callback);
    return disposable(() => this.#onEnd.delete(callback));
  }

  /** Drops every listener, rejects the promises that wait and ends the iterators. */
  end(): void {
    if (this.#ended) return;
    this.#ended = true;
    for (const callback of [...this.#onEnd]) callback();
    for (const [name, entries] of this.#entries) entries.forEach((entry) => this.#remove(name, entry));
  }

  #connectSource(name: keyof Events): void {
    const { sources, what } = this.#options;
    const connection = sources[name]?.(this.#owner as never);
    // A source may find that its window is gone, which ends this emitter.
    if (this.#ended) {
      connection?.[Symbol.dispose]();
      throw destroyed(what);
    }
    this.#connected.set(name, connection);
  }

  #remove(name: keyof Events, entry: Entry): void {
    if (entry.removed) return;
    entry.removed = true;
    const rest = this.#entries.get(name)?.filter((other) => other !== entry) ?? [];
    if (rest.length > 0) {
      this.#entries.set(name, rest);
      return;
    }
    this.#entries.delete(name);
    this.#connected.get(name)?.[Symbol.dispose]();
    this.#connected.delete(name);
  }
}
