import { whole } from "./commands.ts";

// i3 and sway cannot minimize. A minimized window is moved to the scratchpad, with a mark that records where it belongs.
// The mark outlasts our process, so any other gtkwin process can bring the window back.

/** The prefix of our marks. A mark that starts with an underscore is not drawn in the title bar. */
export const MARK_PREFIX = "_gtkwin_";
const ORIGIN_MARK = new RegExp(`^${MARK_PREFIX}(floating|tiled)_(\\d{1,4}|none)_`);

/** How a window was before we put it in the scratchpad, which is on no workspace. */
export interface Origin {
  floating: boolean;
  workspace: number | null;
}

/** The mark that records an origin. A mark can be on only one window, so it ends with the window's number. */
export function originMark(window: number, { floating, workspace }: Origin): string {
  const place = workspace === null ? "none" : whole(workspace);
  return `${MARK_PREFIX}${floating ? "floating" : "tiled"}_${place}_${whole(window)}`;
}

/** Reads from a window's marks how it was before we put it in the scratchpad. `null` if we did not put it there. */
export function originOf(marks: readonly string[]): Origin | null {
  const [, layout, workspace] = marks.map((mark) => ORIGIN_MARK.exec(mark)).find(Boolean) ?? [];
  if (!layout) return null;
  return { floating: layout === "floating", workspace: workspace === "none" ? null : Number(workspace) };
}

/** What each of our marks on a window says. */
export function allOrigins(marks: readonly string[]): Origin[] {
  return marks.flatMap((mark) => originOf([mark]) ?? []);
}
