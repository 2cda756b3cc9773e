import { GtkwinError, invalid, quote } from "../errors.ts";
import type { Rect, Size } from "../geometry/types.ts";
import { parseJson } from "../json.ts";
import { MAX_DIMENSION } from "../limits.ts";
import { rect } from "../options/geometry_kinds.ts";
import { boolean, integer, type Kind, listOf, mustBe, nullable, oneOf, text } from "../options/kinds.ts";
import { workspaceNumber } from "../options/placement.ts";
import type { Axis } from "../state.ts";
import { WINDOW_TYPES, type WindowType } from "../window_type.ts";

/** The version that is written, and the newest that can be read. */
const LAYOUT_VERSION = 1;
/** The largest layout file that is read. */
export const MAX_LAYOUT_BYTES = 8 * 1024 * 1024;
/** The most windows in one layout. */
export const MAX_LAYOUT_WINDOWS = 4096;

const FORMAT = "gtkwin-layout";

/** One window in a layout file. */
export interface SavedWindow {
  /** The name that it was saved under. Without one, it is known by its class, role and title. */
  name: string | null;
  wmClass: string | null;
  /** This, `type`, `sizeUnknown` and `maximizedAlong` may be absent: gtkwin 0.1.0 does not write them. */
  wmInstance?: string | null;
  role: string | null;
  type?: WindowType;
  title: string;
  /** Its own area when neither maximized nor fullscreen. */
  size: Size;
  /** Its frame when neither maximized nor fullscreen, if that was known. */
  frame: Rect | null;
  /** Set if the normal geometry could not be learnt. `size` and `frame` are then the maximized or fullscreen ones. */
  sizeUnknown?: boolean;
  /** The monitor that it was on. */
  monitor: (Rect & { name: string }) | null;
  maximized: boolean;
  maximizedAlong?: Axis | null;
  minimized: boolean;
  fullscreen: boolean;
  alwaysOnTop: boolean;
  keepBelow: boolean;
  sticky: boolean;
  workspace: number | null;
}

/**
 * An object with these fields, each required unless its kind is `optional`. Unknown fields are ignored, so that a
 * field can be added to the format without a new version.
 */
function record<T>(kinds: { [Name in keyof T]-?: Kind }): Kind<T> {
  return {
    check(value, name) {
      if (typeof value !== "object" || value === null || Array.isArray(value)) throw mustBe(name, "an object", value);
      const checked: Record<string, unknown> = {};
      for (const [key, kind] of Object.entries<Kind>(kinds)) {
        const field = kind.check(Reflect.get(value, key), `${name}.${key}`);
        if (field !== undefined) checked[key] = field;
      }
      return checked as T;
    },
    parse: (word) => word,
  };
}

function optional(kind: Kind): Kind {
  return { ...kind, check: (value, name) => value === undefined ? value : kind.check(value, name) };
}

const side = integer(1, MAX_DIMENSION);
const label = nullable(text());
const namedRect: Kind = {
  ...rect,
  check: (value, name) => ({
    ...record<{ name: string }>({ name: text() }).check(value, name),
    ...rect.check(value, name),
  }),
};
const savedWindows = listOf(
  record<SavedWindow>({
    name: label,
    wmClass: label,
    wmInstance: optional(label),
    role: label,
    type: optional(oneOf(WINDOW_TYPES, "TYPE")),
    title: text(),
    size: record<Size>({ width: side, height: side }),
    frame: nullable(rect),
    sizeUnknown: optional(boolean),
    monitor: nullable(namedRect),
    maximized: boolean,
    minimized: boolean,
    fullscreen: boolean,
    alwaysOnTop: boolean,
    keepBelow: boolean,
    sticky: boolean,
    maximizedAlong: optional(nullable(oneOf(["horizontal", "vertical"], "AXIS"))),
    workspace: nullable(workspaceNumber),
  }),
  MAX_LAYOUT_WINDOWS,
);

/** The text of a layout file. Throws `invalid` for what could not be read back. */
export function formatLayout(windows: readonly SavedWindow[]): string {
  const layout = { format: FORMAT, version: LAYOUT_VERSION, windows: savedWindows.check(windows, "windows") };
  return JSON.stringify(layout, null, 2) + "\n";
}

/** The windows in the text of a layout file. Throws `invalid`, naming `source` and the cause. */
export function parseLayout(content: string, source: string): readonly SavedWindow[] {
  const layout = parseJson(content, `The layout ${source} is damaged: it`) as Record<string, unknown> | null;
  if (layout?.format !== FORMAT) throw invalid(`${source} is not a layout file: its "format" is not "${FORMAT}".`);
  const { version, windows } = layout;
  if (typeof version === "number" && version > LAYOUT_VERSION) {
    throw invalid(
      `The layout ${source} has version ${version}, and this gtkwin reads up to ${LAYOUT_VERSION}. Upgrade gtkwin.`,
    );
  }
  if (version !== LAYOUT_VERSION) throw invalid(`The layout ${source} is damaged: its version is ${quote(version)}.`);
  try {
    return savedWindows.check(windows, "windows");
  } catch (error) {
    throw error instanceof GtkwinError ? invalid(`The layout ${source} is damaged: ${error.message}`) : error;
  }
}
