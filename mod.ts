/**
 * Opens and controls native GTK 4 windows. Importing has no side effect; the first use starts GTK.
 *
 * ```ts
 * import { Window } from "@gtkwin/gtkwin";
 *
 * await using win = await Window.open({ title: "Hello", width: 400, height: 300, x: 40, y: 40, text: "Hi" });
 * await win.move(200, 120);
 * await win.closed;
 * ```
 *
 * "Bare Wayland", in these comments, is a compositor that gtkwin has no way to ask: weston, say, or GNOME before
 * `gtkwin setup`. docs/platforms.md says what each desktop can do.
 *
 * @module
 */

export { gnomeExtension as _gnomeExtension } from "./api/backend/mod.ts";
export * from "./api/content/mod.ts";
export { type Capabilities, capabilities } from "./api/desktop/capabilities.ts";
export { type Desktop, desktop, monitors } from "./api/desktop/desktop.ts";
export type { ChoiceItems } from "./api/dialogs/choice/choice.ts";
export type { FormValues } from "./api/dialogs/controls/form.ts";
export { dialogs } from "./api/dialogs/dialogs.ts";
export type { QuestionOptions } from "./api/dialogs/options.ts";
export type {
  ChoiceOptions,
  Dialogs,
  FileOptions,
  MessageOptions,
  RangeOptions,
  ValueOptions,
} from "./api/dialogs/types.ts";
export type { FileFilter, FormField } from "./api/model/options/questions.ts";
export type { JumpOptions } from "./api/desktop/jump.ts";
export type { Surroundings } from "./api/desktop/program.ts";
export type { RunOptions, StartOptions } from "./api/desktop/run.ts";
export type { FindOptions, WindowMatch } from "./api/desktop/windows.ts";
export type { Monitor } from "./api/model/monitor.ts";
export type { AboutWindow, DesktopEvents } from "./api/desktop/tracker.ts";
export { type ErrorCode, GtkwinError } from "./api/model/errors.ts";
export type { Feature } from "./api/model/features.ts";
export type { AspectRange, Constraints, Gravity, Length, Point, Rect, Size, Tile } from "./api/model/geometry/types.ts";
export * from "./api/input/mod.ts";
export { type LayoutWindow, type RestoredLayout, restoreLayout, saveLayout } from "./api/layout/layout.ts";
export type { WindowCondition } from "./api/model/options/conditions.ts";
export { constrainSize } from "./api/model/options/constraints.ts";
export type { Decoration, WindowFunction } from "./api/model/options/hints.ts";
export type { WindowType } from "./api/model/window_type.ts";
export type { Cursor, LookProperties } from "./api/model/options/look.ts";
export type { CenterTarget, MonitorRef, PlacementOptions, StateOptions } from "./api/model/options/placement.ts";
export type { DesktopWindowOptions } from "./api/model/options/table.ts";
export type { Listenable, NamedEvent } from "./api/runtime/emitter.ts";
export { type BackendName, init, type InitOptions } from "./api/runtime/start.ts";
export type { RequestOptions } from "./api/runtime/waiting.ts";
export * from "./api/surface/mod.ts";
export type {
  BasicProperties,
  ContentMembers,
  HintProperties,
  InteractionMembers,
  Popup,
  PropertyEvents,
  WindowEvents,
  WindowOptions,
  WindowProperties,
} from "./api/window/types.ts";
export { version } from "./api/model/version.ts";
export {
  type CenterOptions,
  DesktopWindow,
  type MonitorOptions,
  type MoveOptions,
  type ResizeOptions,
  type TileOptions,
} from "./api/window/desktop_window.ts";
export type { CloseRequest, DesktopWindowEvents, NoData } from "./api/model/events.ts";
export type { Edge, ToggledState, WindowInfo, WindowState } from "./api/model/state.ts";
export type { ShowOptions } from "./api/core/visibility.ts";
export { Window } from "./api/window/window.ts";
export type { WindowView } from "./api/window/window_view.ts";
