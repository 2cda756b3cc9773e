import { MAX_BUFFERED_EVENTS } from "../model/limits.ts";
import { keepAlive } from "./loop.ts";

/** The events that an async iterator has yet to give. When the reader falls too far behind, the oldest are dropped. */
export class EventQueue<Item> {
  readonly #unread: Item[] = [];
  readonly #waitingReads: ((result: IteratorResult<Item>) => void)[] = [];

  /** Gives an event to the read that has waited longest, or keeps the event for a later read. */
  push(value: Item): void {
    const resolveRead = this.#waitingReads.shift();
    if (resolveRead) {
      resolveRead({ value });
      return;
    }
    this.#unread.push(value);
    if (this.#unread.length > MAX_BUFFERED_EVENTS) this.#unread.shift();
  }

  /** Tells each waiting read that no more events will come. */
  endWaitingReads(): void {
    for (const resolveRead of this.#waitingReads.splice(0)) resolveRead({ done: true, value: undefined });
  }

  /**
   * An iterator that ends once `subscription` is disposed and all is read. Leaving it early disposes `subscription`.
   */
  iterator(subscription: DisposableStack): AsyncIterableIterator<Item> {
    return {
      [Symbol.asyncIterator]() {
        return this;
      },
      next: (): Promise<IteratorResult<Item>> => {
        if (this.#unread.length > 0) return Promise.resolve({ value: this.#unread.shift() as Item });
        if (subscription.disposed) return Promise.resolve({ done: true, value: undefined });
        const read = new Promise<IteratorResult<Item>>((resolve) => this.#waitingReads.push(resolve));
        const releaseLoop = keepAlive();
        return read.finally(releaseLoop);
      },
      return: (): Promise<IteratorResult<Item>> => {
        subscription.dispose();
        this.#unread.length = 0;
        return Promise.resolve({ done: true, value: undefined });
      },
    };
  }
}
