// Asks questions, and answers them with real keys, on the desktop of `useDesktop`.
import assert from "node:assert/strict";
import { activeWindow, spawnGtkwin, stackingOrder, until, xdotool, xprop } from "../support/mod.ts";

/** Types a text, and presses Enter if it ends with a newline. */
export async function type(text) {
  await xdotool("type", "--", text.trimEnd());
  if (text.endsWith("\n")) await keys("Return");
}

/** Presses keys. */
export const keys = (...names) => xdotool("key", ...names);

/** Waits for a window with a title to have the focus, and gives its id. */
export const titled = (title) =>
  until(() => xprop(activeWindow(), "_NET_WM_NAME") === title && activeWindow(), { timeout: 30_000 });

/** Asks, lets `answer` use the window once it has the focus, and gives the status and the output. */
export async function ask(desktop, words, answer, options = {}) {
  await using child = spawnGtkwin(desktop, ["ask", ...words, "--title", "Asking"], options);
  // A file chooser has no other place for the prompt.
  await answer(await titled(["file", "folder", "save"].includes(words[0]) ? `Asking: ${words[1]}` : "Asking"));
  const { code, stdout, stderr } = await child.wait();
  await until(() => stackingOrder().length === 0);
  assert.equal(stderr, "");
  return [code, stdout];
}
