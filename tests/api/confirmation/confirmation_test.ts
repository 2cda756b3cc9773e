// The confirmation state machine, tested as a table. Each row has a change to the window or to the time, and then the
// action and the state that must follow.
import assert from "node:assert/strict";
import { COMPOSITOR, ScriptedWindow, SWAY } from "./scripted_window.ts";

const START = { x: 0, width: 300 };
const COMES_TO_REST = [[{}, "flush", "flushing"], [{}, "redraw", "redrawing"]];

const CASES = {
  "finishes at once, and sends nothing, if the window is already so": {
    goal: { x: 0 },
    rows: [[{}, "finish", "done"]],
  },
  "confirms a move with the first event that shows it": {
    goal: { x: 50 },
    rows: [[{}, "send", "awaitingChange"], [{}, "wait", "awaitingChange"], [{ x: 50 }, "finish", "done"]],
  },
  "goes on waiting while the window is somewhere else": {
    goal: { x: 50 },
    rows: [
      [{}, "send", "awaitingChange"],
      [{ x: 49 }, "wait", "awaitingMatch"],
      [{ time: 60_000 }, "wait", "awaitingMatch"],
    ],
  },
  "lets a resized window come to rest": {
    goal: { width: 400 },
    rows: [
      [{}, "send", "awaitingChange"],
      [{ width: 400 }, "flush", "flushing"],
      [{}, "redraw", "redrawing"],
      [{}, "finish", "done"],
    ],
  },
  "does not confirm a size that is lost while the window comes to rest": {
    goal: { width: 400 },
    rows: [
      [{}, "send", "awaitingChange"],
      [{ width: 400 }, "flush", "flushing"],
      [{ width: 380 }, "redraw", "redrawing"],
      ...COMES_TO_REST,
      [{}, "wait", "awaitingMatch"],
    ],
  },
  "accepts a terminal's rounded size, but only after 300 ms": {
    goal: { width: 400, mayRound: true },
    rows: [
      [{}, "send", "awaitingChange"],
      [{ width: 393, time: 10 }, "wait until 300", "awaitingMatch"],
      [{ time: 299 }, "wait until 300", "awaitingMatch"],
      [{ time: 300 }, "flush", "flushing"],
      [{}, "redraw", "redrawing"],
      [{}, "finish", "done"],
    ],
  },
  "does not take a terminal's unchanged size for its rounding": {
    goal: { width: 305, mayRound: true },
    rows: [[{}, "send", "awaitingChange"], [{ x: 0, time: 5000 }, "wait", "awaitingMatch"]],
  },
  "sends a size that is one pixel from the present one, and then accepts that pixel": {
    goal: { width: 301, slack: 1 },
    rows: [[{}, "send", "awaitingChange"], [{ x: 0 }, "flush", "flushing"]],
  },
  "sends a newer request even if the window is already so": {
    goal: { x: 0, supersedes: true },
    rows: [[{}, "send", "unsettled"], ...COMES_TO_REST, [{}, "finish", "done"]],
  },
  "overrules a late answer to an older request once, and takes it for a refusal the second time": {
    goal: { width: 400, supersedes: true },
    rows: [
      [{ width: 350 }, "send", "unsettled"],
      ...COMES_TO_REST,
      [{}, "send", "awaitingMatch"],
      [{ width: 350 }, "wait", "awaitingMatch"],
      [{ width: 400 }, "flush", "flushing"],
    ],
  },
  "waits for an unsnapped window's program, whose answer brings the old place back": {
    goal: null,
    before: (window) => window.unanswered.noteNewState(window.size(), COMPOSITOR),
    rows: [
      [{}, "flush", "flushing"],
      [{}, "wait until 1000", "awaitingNewSize"],
      [{ x: 500, width: 200, time: 400 }, "redraw", "redrawing"],
      ...COMES_TO_REST,
      [{}, "finish", "done"],
    ],
  },
  "stops waiting for a new size after a second, as it may be the same": {
    goal: null,
    before: (window) => window.unanswered.noteNewState(window.size(), COMPOSITOR),
    rows: [
      [{}, "flush", "flushing"],
      [{}, "wait until 1000", "awaitingNewSize"],
      [{ time: 1000 }, "redraw", "redrawing"],
      [{}, "finish", "done"],
    ],
  },
  "watches a size that the program can turn down until it has lasted 200 ms": {
    goal: { width: 400 },
    traits: SWAY,
    rows: [
      [{}, "send", "awaitingChange"],
      [{ width: 400 }, "flush", "flushing"],
      [{}, "wait until 200", "awaitingVeto"],
      [{ width: 450, time: 200 }, "wait until 400", "awaitingVeto"],
      [{ time: 400 }, "redraw", "redrawing"],
      ...COMES_TO_REST,
      [{}, "wait", "awaitingMatch"],
    ],
  },
  "sends again if the program draws a superseded size before the compositor has heard of it": {
    traits: SWAY,
    goal: { width: 300, supersedes: true },
    rows: [
      [{ drawn: true }, "send", "unsettled"],
      ...COMES_TO_REST,
      [{ drawn: false }, "flush", "flushing"],
      [{ width: 400, drawn: true }, "redraw", "redrawing"],
      ...COMES_TO_REST,
      [{}, "send", "awaitingMatch"],
    ],
  },
  "does not watch for a veto once the program is known to have drawn the size": {
    goal: { width: 400 },
    traits: SWAY,
    rows: [
      [{ drawn: false }, "send", "awaitingChange"],
      [{ width: 400 }, "flush", "flushing"],
      [{}, "wait until 1000", "awaitingVeto"],
      [{ drawn: true }, "redraw", "redrawing"],
      [{}, "finish", "done"],
    ],
  },
  "has a window given its normal geometry back, and lets it come to rest again": {
    goal: null,
    rows: [
      [{ unrestored: true }, "flush", "flushing"],
      [{}, "redraw", "redrawing"],
      [{}, "restore", "unsettled"],
      [{ unrestored: false }, "flush", "flushing"],
      [{}, "redraw", "redrawing"],
      [{}, "finish", "done"],
    ],
  },
};

function describe({ kind, until }) {
  return kind === "wait" && until !== Infinity ? `wait until ${until}` : kind;
}

for (const [name, { goal, traits, before, rows }] of Object.entries(CASES)) {
  Deno.test(name, () => {
    const window = new ScriptedWindow(START, traits);
    before?.(window);
    const request = window.request(goal);
    let now = 0;
    const outcomes = rows.map(([{ time = now, ...change }]) => {
      now = time;
      window.change(change);
      const action = request.confirmation.next(now);
      if (action.kind === "send") request.noteSent();
      return [describe(action), request.confirmation.state];
    });
    assert.deepEqual(outcomes, rows.map(([, action, state]) => [action, state]));
  });
}
