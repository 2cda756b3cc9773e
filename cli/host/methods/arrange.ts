import { desktop, type DesktopWindow, GtkwinError, type RequestOptions } from "../../../mod.ts";
import { ours } from "../registry.ts";
import { type Context, forEach, type Methods, within } from "./method.ts";

type Target = { window: string; all?: boolean; timeout?: number };

function request<Params extends Target>(
  act: (window: DesktopWindow, options: RequestOptions, params: Params, context: Context) => Promise<unknown>,
): (params: Params, context: Context) => Promise<void> {
  return async (params, context) => {
    await forEach(params, context, (window) => act(window, within(params.timeout), params, context));
  };
}

const PLAIN = ["raise", "lower", "maximize", "unmaximize", "minimize", "unminimize", "unfullscreen", "focus"] as const;
type Plain = typeof PLAIN[number];
type Detailed =
  | "move"
  | "resize"
  | "set-frame"
  | "center"
  | "tile"
  | "restack"
  | "switch-workspace"
  | "fullscreen"
  | "show"
  | "hide"
  | "close";

/** The methods that ask something of the window manager, and answer once it is so. */
export const arrangeMethods: Pick<Methods, Plain | Detailed> = {
  ...Object.fromEntries(PLAIN.map((name) => [name, request((window, options) => window[name](options))])) as Pick<
    Methods,
    Plain
  >,
  "move": request((window, options, { x, y, monitor, gravity }) => window.move(x, y, { ...options, monitor, gravity })),
  "resize": request((window, options, { width, height, monitor }) =>
    window.resize(width, height, { ...options, monitor })
  ),
  "set-frame": request((window, options, { frame }) => window.setFrame(frame, options)),
  "center": request((window, options, { on, monitor }) => window.center({ ...options, on, monitor })),
  "tile": request((window, options, { tile, monitor }) => window.tile(tile, { ...options, monitor })),
  "restack": request((window, options, { side, sibling }, { host }) =>
    window.restack(side, host.windows.one(sibling), options)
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
