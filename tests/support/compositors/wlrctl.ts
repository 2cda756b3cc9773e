// What a compositor tells through wlr-foreign-toplevel.
import { type Place, query } from "../tool.ts";

/** The titles of the windows that wlrctl lists, in a state such as "maximized" or "active" if one is given. */
export function toplevels(place: Place, state?: string): string[] {
  if (state === "maximized") return maximized(place);
  const listing = query(
    ["sh", "-c", 'wlrctl toplevel list "$@" || :', "sh", ...state ? [`state:${state}`] : []],
    place,
  );
  return listing.split("\n").filter(Boolean).map((line) => line.replace(/^[^:]*: /, "")).sort();
}

// wlrctl 0.2 finds no window by that state. The trace of its connection shows how many states each window has.
function maximized(place: Place): string[] {
  const trace = query(["sh", "-c", "WAYLAND_DEBUG=1 wlrctl toplevel list 2>&1"], place);
  const others = ["active", "minimized", "fullscreen"].flatMap((state) => toplevels(place, state));
  return [...trace.matchAll(/(#\d+)\.title\("(.*)"\)/g)].filter(([, handle, title]) => {
    const bytes = Number(new RegExp(`${handle}\\.state\\(array\\[(\\d+)`).exec(trace)?.[1]);
    return bytes / 4 > others.filter((each) => each === title).length;
  }).map(([, , title]) => title).sort();
}
