// Whether a list of gtkwin's says what the compositor, or on X11 the X server, says.
import assert from "node:assert/strict";
import { activeWindow, i3Windows, netState, visibleFrame, xprop, xpropNumbers, xwininfo } from "../../support/mod.ts";

/** The desktop's windows, as it has them itself. */
export function trueWindows(desktop) {
  if (desktop.backend === "wayland") return desktop.compositor.windows();
  if (desktop.name === "i3") return i3Windows(desktop).map(asItIsSeen);
  const active = activeWindow(desktop);
  return (xpropNumbers("root", "_NET_CLIENT_LIST", desktop) ?? []).map((xid) => {
    const state = String(netState(xid, desktop)).toUpperCase();
    const [workspace] = xpropNumbers(xid, "_NET_WM_DESKTOP", desktop);
    return {
      title: String(xprop(xid, "_NET_WM_NAME", desktop) ?? xprop(xid, "WM_NAME", desktop)),
      frame: visibleFrame(xid, desktop),
      focused: xid === active,
      minimized: state.includes("HIDDEN"),
      fullscreen: state.includes("FULLSCREEN"),
      workspace: workspace >= 0 && workspace < 1000 ? workspace : null,
    };
  });
}

// i3's tree can have the focus on a window behind a fullscreen one, but the X server gives such a window no keys. And i3
// lays a tile out only while it is seen, so the frame that it has for any other is no verdict.
function asItIsSeen(window) {
  if (xwininfo(window.xid).mapState === "IsViewable") return window;
  const isTile = !window.floating || window.fullscreen;
  return { ...window, focused: false, frame: isTile ? { width: 0 } : window.frame };
}

function summary({ title, frame, focused, minimized, fullscreen, workspace }) {
  const states = Object.entries({ focused, minimized, fullscreen }).filter(([, on]) => on).map(([name]) => name);
  // sway's scratchpad is on no workspace, a named one has no number, and a tile behind a fullscreen window has no size.
  const where = minimized ? "" : `on ${workspace === null || workspace < 0 ? "none" : workspace}`;
  return { key: `${title} ${states} ${where}`, frame: minimized || frame.width <= 0 ? null : frame };
}

/** Asserts that a list has each of the desktop's windows once, in its place and state, and no other. */
export function assertAgrees(listed, desktop) {
  assert.ok(Array.isArray(listed), String(listed));
  const truth = trueWindows(desktop).map(summary);
  const rest = listed.filter(({ visible }) => visible).map(summary);
  const both = `gtkwin: ${Deno.inspect(rest)}\n${desktop.name}: ${Deno.inspect(truth)}`;
  // Windows with no frame go last, or they could take the match of one that has.
  for (const { key, frame } of truth.toSorted((a, b) => Number(!a.frame) - Number(!b.frame))) {
    const isThere = (each) => !frame || Object.keys(frame).every((side) => each.frame?.[side] === frame[side]);
    const at = rest.findIndex((each) => each.key === key && isThere(each));
    assert.ok(at >= 0, `"${key}" at ${Deno.inspect(frame)} is not listed.\n${both}`);
    rest.splice(at, 1);
  }
  assert.deepEqual(rest, [], both);
}
