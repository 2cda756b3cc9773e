// The events of a day in random order, of which each is passed over where the desktop's state rules it out.

const KEYS = ["snapLeft", "snapRight", "firstWorkspace", "secondWorkspace"];
const SCALES = [1, 2, 1.25];
const pick = (list, n) => list[n % list.length];
const pause = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));

/** The names of the events. */
export const HAPPENINGS = ["lock", "stall", "monitors", "scale", "key"];

/** Makes things happen to a desktop, and keeps track of the state that they leave it in. */
export class Happenings {
  /** How often each has happened. */
  counts = {};
  #day;
  #locked = false;
  #monitors = 1;

  constructor(day) {
    this.#day = day;
  }

  /** Makes one thing happen. `meanwhile` is called while a stall lasts. */
  async happen(name, n, meanwhile) {
    if (await this[name](n, meanwhile) !== false) this.counts[name] = (this.counts[name] ?? 0) + 1;
  }

  /** Leaves the desktop as its user would to work on it: unlocked, and with a monitor. */
  async comeBack() {
    if (this.#monitors === 0) await this.#day.setMonitorCount(this.#monitors = 1);
    if (this.#locked) await this.#day.setLocked(this.#locked = false);
  }

  async lock() {
    if (!this.#day.setLocked || this.#monitors === 0) return false;
    await this.#day.setLocked(this.#locked = !this.#locked);
  }

  // One stall in three outlasts gtkwin's patience.
  async stall(n, meanwhile) {
    this.#day.setStopped(true);
    meanwhile();
    await pause(n % 3 === 0 ? 3000 : 300);
    this.#day.setStopped(false);
  }

  async monitors(n) {
    const counts = [0, 1, 2].filter((count) => count >= this.#day.fewestMonitors && count !== this.#monitors);
    await this.#day.setMonitorCount(this.#monitors = pick(counts, n));
  }

  async scale(n) {
    if (!this.#day.setScale || this.#monitors === 0) return false;
    await this.#day.setScale(pick(SCALES, n));
  }

  async key(n) {
    if (this.#locked || this.#monitors === 0) return false;
    await this.#day.press(pick(KEYS, n));
  }
}
