import { activeWindow, stackingOrder, until, xdotool } from "../support/mod.ts";

/** Presses keys, by their names in xdotool. */
export const keys = (...names) => xdotool("key", ...names);

/** Types a text. */
export const type = (text) => xdotool("type", "--delay", 2, "--", text);

/** Clicks a point of a window. */
export const click = (xid, x, y, ...more) => xdotool("mousemove", "--window", xid, x, y, "click", ...more, 1);

/**
 * Answers a question that has just been asked, and resolves with its answer. Once it has the focus, each step runs in
 * turn: a string is the names of keys to press, and a function gets the X id of the window.
 */
export async function answer(question, ...steps) {
  const xid = await Promise.race([question, until(() => stackingOrder().includes(activeWindow()) && activeWindow())]);
  for (const step of steps) await (typeof step === "string" ? keys(...step.split(" ")) : step(xid));
  let isAnswered = false;
  question.catch(() => {}).then(() => {
    isAnswered = true;
  });
  await until(() => isAnswered && !stackingOrder().includes(xid), { message: "the question to end" });
  return await question;
}
