import assert from "node:assert/strict";
import { capabilities, Window } from "../../mod.ts";
import { recordOutcome, visibleFrame, xprop, xwininfo } from "../support/mod.ts";

/** Generous, since the machine may be busy. Only a request that is expected to be refused waits to the end. */
export const PATIENT = { timeout: 20_000 };

/** A small window with something in it. On i3 it floats, since it has a size. */
export function open(options = {}) {
  return Window.open({ title: "test", width: 300, height: 200, text: "Hello", ...options }, { timeout: 30_000 });
}

/** Has GTK choose a window's size anew, and waits some frames, so that the desktop has heard of any change. */
export async function layOutAgain(win) {
  for (let frame = 0; frame < 5; frame++) {
    win.text = `Frame ${frame}`;
    await new Promise((resolve) => win.requestAnimationFrame(resolve));
  }
}

/** The size of a window's own area in device pixels, as the X server has it. */
export function ownSize(xid) {
  const { width, height } = xwininfo(xid);
  const [left, right, top, bottom] = xprop(xid, "_GTK_FRAME_EXTENTS") ?? [0, 0, 0, 0];
  return { width: width - left - right, height: height - top - bottom };
}

/** The top-left corner of a window's visible frame, as the X server has it. */
export function corner(xid) {
  const { x, y } = visibleFrame(xid);
  return { x, y };
}

/**
 * Makes a request and holds the library to its word. If it resolves, `happened` must pass. If this desktop is listed in
 * `refused` or `unsupported`, it must reject so and `happened` must fail. A desktop in `either` may comply or refuse.
 * Returns whether it worked.
 */
export async function attempt(desktop, feature, { request, happened, refused = [], unsupported = [], either = [] }) {
  const expected = unsupported.includes(desktop.name)
    ? "unsupported"
    : refused.includes(desktop.name)
    ? "refused"
    : "works";
  const lenient = either.includes(desktop.name);
  let error;
  try {
    await request(expected === "refused" ? { timeout: 400 } : lenient ? { timeout: 2000 } : PATIENT);
  } catch (caught) {
    error = caught;
  }
  if (error && expected === "works" && !(lenient && error.code === "refused")) throw error;
  const outcome = error?.code ?? "works";
  if (!lenient) assert.equal(outcome, expected, `${feature} on ${desktop.name}: ${error?.message ?? "it resolved"}`);
  if (outcome === "works") await happened();
  else if (outcome === "refused") {
    assert.match(error.message, /asked .*, and after \d+ ms it is /);
    if (capabilities().backend === "x11") {
      await assert.rejects(async () => await happened(), "it was refused, yet it happened");
    }
  } else assert.match(error.message, /^Cannot .*\. (Use|Start) /);
  recordOutcome(feature, outcome);
  return outcome === "works";
}

/** Declares tests that only run where they mean something. */
export function testsFor(desktop, ...names) {
  return (name, body) => {
    if (names.includes(desktop.name)) Deno.test(name, body);
  };
}

/** The window managers that let windows float, and do as EWMH says. */
export const FLOATING = ["openbox", "xfwm4", "mutter", "icewm", "kwin_x11", "cinnamon"];
/** Those, and i3, where a window floats once it is placed, and has no maximized state or stacking. */
export const PLACING = [...FLOATING, "i3"];
/** Every desktop with an X server. */
export const X11 = [...PLACING, "none", "xwayland"];
