// The state machine against timelines in which a program answers late, rounds its size, or never answers.
import assert from "node:assert/strict";
import * as fc from "fast-check";
import { WAIT_MILLISECONDS } from "../../../api/model/confirmation/confirmation.ts";
import { COMPOSITOR, ScriptedWindow, SWAY } from "./scripted_window.ts";

const SETTINGS = { seed: 1, numRuns: 500 };
const TIMEOUT = 5000;
const width = fc.integer({ min: 100, max: 900 });
const delay = (max) => fc.integer({ min: 0, max });
const traits = fc.constantFrom({}, COMPOSITOR, SWAY);

/** A clock, and the changes that are due to happen to a window. */
class Timeline {
  now = 0;
  sends = 0;
  #due = [];

  constructor(window) {
    this.window = window;
  }

  after(milliseconds, readings) {
    this.#due.push({ time: this.now + milliseconds, readings });
    this.#due.sort((a, b) => a.time - b.time);
  }

  /** Lets time pass until the next change or a deadline, and says whether that was before the timeout. */
  pass(until = Infinity) {
    const time = Math.min(this.#due[0]?.time ?? Infinity, until);
    if (time > TIMEOUT) return false;
    this.now = time;
    if (this.#due[0]?.time === time) this.window.change(this.#due.shift().readings);
    return true;
  }

  /** Lets all that is due happen. */
  runOut() {
    let hasTimeLeft = true;
    while (hasTimeLeft) hasTimeLeft = this.pass();
  }

  /** Runs a confirmation, and says whether it finished. `answer` is the desktop's reaction to each send. */
  confirm(goal, answer = () => {}) {
    const { confirmation, noteSent } = this.window.request(goal);
    for (let steps = 0; steps < 1000; steps++) {
      const { kind, until } = confirmation.next(this.now);
      if (kind === "finish") return true;
      if (kind === "wait" && !this.pass(until)) return false;
      if (kind !== "send") continue;
      this.sends++;
      noteSent();
      answer();
    }
    assert.fail(`It goes round in circles, in the state ${confirmation.state}.`);
  }
}

function check(arbitraries, property) {
  fc.assert(fc.property(fc.record(arbitraries), property), SETTINGS);
}

Deno.test("never finishes unless the window is as was asked, and never goes round in circles", () => {
  const changes = fc.array(fc.record({ time: delay(3000), width: fc.constantFrom(300, 400, 399, 500) }));
  check({ traits, changes, supersedes: fc.boolean() }, ({ traits, changes, supersedes }) => {
    const timeline = new Timeline(new ScriptedWindow({ x: 0, width: 300 }, traits));
    for (const { time, width } of changes) timeline.after(time, { width });
    if (timeline.confirm({ width: 400, supersedes })) assert.equal(timeline.window.width, 400);
    assert.ok(timeline.sends <= (supersedes ? 4 : 1), `${timeline.sends} sends`);
  });
});

Deno.test("confirms a terminal that rounds down to whole cells, at the size that it ends with", () => {
  const cell = fc.integer({ min: 1, max: 31 });
  check({ traits, cell, asked: width, lag: delay(900) }, ({ traits, cell, asked, lag }) => {
    const timeline = new Timeline(new ScriptedWindow({ x: 0, width: 1000 }, traits));
    const rounded = asked - asked % cell;
    assert.ok(timeline.confirm({ width: asked, mayRound: true }, () => timeline.after(lag, { width: rounded })));
    assert.equal(timeline.window.width, rounded);
    assert.ok(rounded === asked || timeline.now >= WAIT_MILLISECONDS.rounding);
  });
});

Deno.test("ends at the newer request's size, though the older one is answered after it", () => {
  const lags = { newLag: delay(100), oldLag: delay(WAIT_MILLISECONDS.veto - 1) };
  check({ older: width, newer: width, ...lags }, ({ older, newer, newLag, oldLag }) => {
    const window = new ScriptedWindow({ x: 0, width: 1000 }, COMPOSITOR);
    const timeline = new Timeline(window);
    window.request({ width: older }).noteSent();
    timeline.after(oldLag, { width: older });
    assert.ok(timeline.confirm({ width: newer, supersedes: true }, () => timeline.after(newLag, { width: newer })));
    timeline.runOut();
    assert.equal(window.width, newer);
  });
});

Deno.test("keeps a move that follows the end of a snap, however late within a second the program answers", () => {
  check({ x: fc.nat(900), lag: delay(WAIT_MILLISECONDS.newSize - 1) }, ({ x, lag }) => {
    const window = new ScriptedWindow({ x: 0, width: 800 }, COMPOSITOR);
    const timeline = new Timeline(window);
    window.unanswered.noteNewState(window.size(), COMPOSITOR);
    timeline.after(lag, { x: 950, width: 300 });
    assert.ok(timeline.confirm(null));
    assert.ok(timeline.confirm({ x }, () => timeline.after(0, { x })));
    timeline.runOut();
    assert.deepEqual([window.x, window.width], [x, 300]);
  });
});

Deno.test("does not confirm a size that the program turns down in time", () => {
  check({ asked: width, lag: delay(WAIT_MILLISECONDS.veto - 1) }, ({ asked, lag }) => {
    const timeline = new Timeline(new ScriptedWindow({ x: 0, width: 1000 }, SWAY));
    const answer = () => {
      timeline.window.change({ width: asked });
      timeline.after(lag, { width: 1000 });
    };
    assert.equal(timeline.confirm({ width: asked }, answer), false);
  });
});
