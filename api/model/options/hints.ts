import type { Gravity } from "../geometry/types.ts";
import { WINDOW_TYPES, type WindowType } from "../window_type.ts";
import { nameOrNull, otherWindow } from "./basics.ts";
import { boolean, type Kind, listOf, matching, nullable, oneOf, text } from "./kinds.ts";
import { placementOptions } from "./placement.ts";
import type { OptionSpecs, WindowRef } from "./spec.ts";

/** A part of the window manager's frame. */
export type Decoration = "border" | "resize-handle" | "title" | "menu" | "minimize" | "maximize";

/** Something that the window manager lets the user do to a window. */
export type WindowFunction = "resize" | "move" | "minimize" | "maximize" | "close";

/**
 * What a window tells the window manager about itself. The window manager may ignore any of these hints.
 * @internal
 */
export interface HintPropertiesOf<W> {
  /** What the window is for. Most window managers read it on showing. X11 only: `_NET_WM_WINDOW_TYPE`. */
  type: WindowType;
  /** Tells the window from the program's others, for session managers and rules. X11 only: `WM_WINDOW_ROLE`. */
  role: string | null;
  /** The class that rules match; `appId` if there is none. X11 only: `WM_CLASS`. */
  wmClass: string | null;
  /** The instance name that rules match; the class if there is none. X11 only: `WM_CLASS`. */
  wmInstance: string | null;
  /** Ties the window to a `.desktop` file. Sets `WM_CLASS`, or calls `gdk_wayland_toplevel_set_application_id`. */
  appId: string | null;
  /** Whether the window asks for attention. X11 only: `WM_HINTS`. */
  urgent: boolean;
  /** Whether the window takes the keyboard focus. X11 only: `WM_HINTS` and `WM_TAKE_FOCUS`. */
  acceptFocus: boolean;
  /** Whether the window takes the focus when it is shown. X11 only: `gdk_x11_surface_set_user_time`. */
  focusOnMap: boolean;
  /** The parts of the frame to draw; `null` is all. X11 only: `_MOTIF_WM_HINTS`. */
  decorations: readonly Decoration[] | null;
  /** What the user may do to the window; `null` is everything. X11 only: `_MOTIF_WM_HINTS`. */
  functions: readonly WindowFunction[] | null;
  /** Whether the window bypasses the window manager. Fixed once shown. X11 only: `XChangeWindowAttributes`. */
  overrideRedirect: boolean;
  /** The title while minimized; `null` follows `title`. X11 only: `_NET_WM_ICON_NAME`. */
  iconTitle: string | null;
  /** The window that stands for the group that this one is in. X11 only: `WM_HINTS`. */
  groupLeader: W | null;
  /** The point of the frame that stays still when the window is resized. X11 only: `WM_NORMAL_HINTS`. */
  gravity: Gravity;
}

/** Every decoration, in the order of Motif's bits. */
export const DECORATIONS: readonly Decoration[] = ["border", "resize-handle", "title", "menu", "minimize", "maximize"];
/** Every function, in the order of Motif's bits. */
export const FUNCTIONS: readonly WindowFunction[] = ["resize", "move", "minimize", "maximize", "close"];

/** The name of a `.desktop` file, without that ending. */
export const appId: Kind<string> = matching(/^[A-Za-z_][\w.-]*$/, "an id such as org.example.App", "ID");

const unset = { needs: "hints", initial: null } as const;

/** The specs of {@linkcode HintPropertiesOf}. */
export const hintOptions: OptionSpecs<HintPropertiesOf<WindowRef>> = {
  type: { kind: oneOf(WINDOW_TYPES, "TYPE"), needs: "hints", initial: "normal", help: "What the window is for" },
  role: { ...unset, kind: nameOrNull, help: "Role, for session managers and rules" },
  wmClass: { ...unset, kind: nameOrNull, help: "Class in WM_CLASS" },
  wmInstance: { ...unset, kind: nameOrNull, help: "Instance name in WM_CLASS" },
  appId: { kind: nullable(appId), initial: null, help: "Application id, which names a .desktop file" },
  urgent: { kind: boolean, needs: "hints", initial: false, foreign: true, help: "Ask for attention" },
  acceptFocus: { kind: boolean, needs: "hints", initial: true, help: "Take the keyboard focus" },
  focusOnMap: { kind: boolean, needs: "hints", initial: true, help: "Take the focus when shown" },
  decorations: { ...unset, kind: nullable(listOf(oneOf(DECORATIONS, "PART"), 16)), help: "Parts of the frame to draw" },
  functions: { ...unset, kind: nullable(listOf(oneOf(FUNCTIONS, "ACTION"), 16)), help: "What the user may do" },
  overrideRedirect: { kind: boolean, needs: "hints", initial: false, fixed: true, help: "Bypass the window manager" },
  iconTitle: { ...unset, kind: nullable(text()), help: "Title while minimized" },
  groupLeader: { ...unset, kind: otherWindow, window: true, help: "Window that leads this one's group" },
  gravity: placementOptions.gravity,
};
