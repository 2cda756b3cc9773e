import { activeWindow, screenshot, stackingOrder, until, xdotool, xwininfo } from "../support/mod.ts";

/** Presses keys, by their names in xdotool. */
export const keys = (...names) => xdotool("key", ...names);

/** Types a text. */
export const type = (text) => xdotool("type", "--delay", 2, "--", text);

/** Waits until a question's window has the theme's colour. Clicks and Tab go by where its widgets then are. */
export async function drawn(xid) {
  const { x, y, height } = xwininfo(xid);
  await until(async () => (await screenshot()).pixel(x + 5, y + height - 5).join() === "246,245,244");
}

/** Clicks a point of a question's window. */
export async function click(xid, x, y, ...clickFlags) {
  await drawn(xid);
  await xdotool("mousemove", "--window", xid, x, y, "click", ...clickFlags, 1);
}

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
