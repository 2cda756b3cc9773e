import { TOGGLED_STATES } from "../../../api/model/state.ts";
import { desktop, type DesktopWindow, GtkwinError, type RequestOptions } from "../../../mod.ts";
import { flagOf } from "../../table/params.ts";
import { ours, type Target } from "../registry.ts";
import { type Context, forEach, type Methods, within } from "./method.ts";

/** A method that makes one request of each window that its params pick out. */
function request<Params extends Target & { timeout?: number }>(
  act: (window: DesktopWindow, options: RequestOptions, params: Params, context: Context) => Promise<unknown>,
): (params: Params, context: Context) => Promise<void> {
  return async (params, context) => {
    await forEach(params, context, (window) => act(window, within(params.timeout), params, context));
  };
}

/** The methods that call the window's method of the same name, with nothing but a timeout. */
const PLAIN = ["raise", "lower", "maximize", "unmaximize", "minimize", "unminimize", "unfullscreen", "focus"] as const;
type Plain = typeof PLAIN[number];
type Detailed =
  | "move"
  | "resize"
  | "move-to-monitor"
  | "toggle"
  | "set-frame"
  | "center"
  | "tile"
  | "restack"
  | "switch-workspace"
  | "fullscreen"
  | "show"
  | "hide"
  | "close";

const plainEntries = PLAIN.map((name) => [name, request((window, options) => window[name](options))]);
const plainMethods = Object.fromEntries(plainEntries) as Pick<Methods, Plain>;

/** The methods that ask something of the window manager, and answer once it is so. */
export const arrangeMethods: Pick<Methods, Plain | Detailed> = {
  ...plainMethods,
  "move": request((window, options, { x, y, monitor, gravity, relative }) =>
    window.move(x, y, { ...options, monitor, gravity, relative })
  ),
  "resize": request((window, options, { width, height, monitor, relative }) =>
    window.resize(width, height, { ...options, monitor, relative })
  ),
  "move-to-monitor": request((window, options, { monitor }) => window.moveToMonitor(monitor, options)),
  "toggle": request((window, options, { state }) =>
    // The command spells a state as a flag, as in always-on-top, and the library as an option.
    window.toggle(TOGGLED_STATES.filter((name) => flagOf(name) === state)[0], options)
  ),
  "set-frame": request((window, options, { frame }) => window.setFrame(frame, options)),
  "center": request((window, options, { on, monitor }) => window.center({ ...options, on, monitor })),
  "tile": request((window, options, { tile, gap, monitor }) => window.tile(tile, { ...options, gap, monitor })),
  "restack": request((window, options, { side, sibling }, { host }) =>
    window.restack(side, host.windows.one({ window: sibling }), options)
  ),
  "switch-workspace": ({ workspace, timeout }) => desktop.setWorkspace(workspace, within(timeout)),
  "fullscreen": request((window, options, { monitor }) => window.fullscreen({ ...options, monitor })),
  "show": request((window, options, { focus, raise }) => ours(window, "show").show({ ...options, focus, raise })),
  "hide": request((window, options) => ours(window, "hide").hide(options)),
  "close": request(async (window, options, { force }) => {
    if (force) return ours(window, "force the end of").destroy();
    if (await window.close(options)) return;
    throw new GtkwinError("refused", "Cannot close the window: a plugin keeps it open. Give --force.");
  }),
};
