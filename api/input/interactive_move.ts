import { gdk, SurfaceEdge } from "../../ffi/mod.ts";
import { display, requireFeature } from "../backend/mod.ts";
import { gtkReaders } from "../core/gtk_properties.ts";
import type { OwnController } from "../core/own_controller.ts";
import { GtkwinError, invalid } from "../model/errors.ts";
import { boolean, oneOf } from "../model/options/kinds.ts";
import type { Edge } from "../model/state.ts";
import { destroyed } from "../runtime/handle.ts";
import { checkRequest, DEFAULT_TIMEOUT, type RequestOptions, waitOn } from "../runtime/waiting.ts";
import { shownSurface } from "./coordinates.ts";
import { pointerState, positionOf } from "./gdk_events.ts";
import { WindowInput } from "./window_input.ts";

// Interactive moves, resizes and the window menu, in which the window manager takes over the pointer. Neither X11 nor
// Wayland answers these requests, so success is inferred from the window losing the pointer or the keyboard to a grab.

/** A side or a corner of a window. */
export type ResizeEdge = Edge | "top-left" | "top-right" | "bottom-left" | "bottom-right";

/** Options of `beginMove` and `beginResize`. */
export interface BeginOptions extends RequestOptions {
  /** Lets the arrow keys do it, with no button held. The window must have the focus. X11 only. */
  keyboard?: boolean;
}

const EDGES: Record<ResizeEdge, number> = {
  "top-left": SurfaceEdge.GDK_SURFACE_EDGE_NORTH_WEST,
  top: SurfaceEdge.GDK_SURFACE_EDGE_NORTH,
  "top-right": SurfaceEdge.GDK_SURFACE_EDGE_NORTH_EAST,
  left: SurfaceEdge.GDK_SURFACE_EDGE_WEST,
  right: SurfaceEdge.GDK_SURFACE_EDGE_EAST,
  "bottom-left": SurfaceEdge.GDK_SURFACE_EDGE_SOUTH_WEST,
  bottom: SurfaceEdge.GDK_SURFACE_EDGE_SOUTH,
  "bottom-right": SurfaceEdge.GDK_SURFACE_EDGE_SOUTH_EAST,
};

/** Starts an interactive resize from an edge. */
export function beginResize(controller: OwnController, edge: unknown, options: unknown): Promise<boolean> {
  const checked = oneOf(Object.keys(EDGES) as ResizeEdge[], "EDGE").check(edge, "The edge");
  if (!gtkReaders.resizable(controller.handle.peek)) {
    throw invalid("Cannot start to resize a window that is not resizable.");
  }
  return beginDrag(controller, EDGES[checked], options);
}

/** Starts an interactive resize from a `GdkSurfaceEdge`, or with `null` a move. */
export async function beginDrag(controller: OwnController, edge: number | null, options: unknown): Promise<boolean> {
  const { keyboard = false, ...request } = checkRequest(options, { keyboard: boolean });
  const verb = `start to ${edge === null ? "move" : "resize"}`;
  requireFeature("interactiveMove", controller.driver);
  const surface = shownSurface(controller, verb).pointer;
  if (keyboard && !display().offers("keyboardMove")) {
    throw new GtkwinError("unsupported", `Cannot ${verb} a window by keyboard on Wayland. Use --backend x11.`);
  }
  if (keyboard && !controller.state().focused) {
    throw invalid(`Cannot ${verb} a window by keyboard unless it has the focus.`);
  }
  const pointer = pointerState(surface);
  if (!pointer) throw new GtkwinError("unsupported", `Cannot ${verb} a window: this desktop has no pointer.`);
  // GDK takes button 0 to mean the keyboard. With the pointer, there is no drag to start unless a button is held.
  const [button] = keyboard ? [0] : pointer.buttons;
  if (button === undefined) return false;

  // The pointer may have moved since the press. Start from the press, so that the grabbed point stays under the
  // pointer.
  const { current } = controller.use(WindowInput);
  const pressed = !keyboard && current?.name === "pointer-down";
  const { x, y } = pressed ? positionOf(current.event) : pointer;
  // The window manager gets the release, so a widget that got the press would stay pressed.
  if (pressed) current.prevented = true;
  const send = (stack: DisposableStack, resolve: (taken: boolean) => void): void => {
    stack.use(controller.emitter.on(edge === null ? "move" : "resize", () => resolve(true)));
    if (!keyboard) {
      stack.use(controller.emitter.on("pointer-up", (up) => {
        if (up.button === button) resolve(false);
      }));
    }
    // The last argument is the time of the event, where 0 is GDK_CURRENT_TIME.
    if (edge === null) gdk.gdk_toplevel_begin_move(surface, pointer.device, button, x, y, 0);
    else gdk.gdk_toplevel_begin_resize(surface, edge, pointer.device, button, x, y, 0);
  };
  const isReleased = (): boolean => !keyboard && !pointerState(surface)?.buttons.includes(button);
  return await handOver(controller, verb, request, send, isReleased);
}

/** Shows the window manager's menu for the button event that is being delivered. */
export async function showWindowMenu(controller: OwnController, options: unknown): Promise<void> {
  const request = checkRequest(options);
  const verb = "show the menu of";
  requireFeature("windowMenu", controller.driver);
  const surface = shownSurface(controller, verb).pointer;
  const { current } = controller.use(WindowInput);
  if (current?.name !== "pointer-down" && current?.name !== "pointer-up") {
    throw invalid(`Cannot show the window menu except from a "pointer-down" or "pointer-up" listener: it opens there.`);
  }
  await handOver(controller, verb, request, () => {
    if (!gdk.gdk_toplevel_show_window_menu(surface, current.event)) {
      throw new GtkwinError("unsupported", "Cannot show the window menu: this desktop has none.");
    }
    if (current.name === "pointer-down") current.prevented = true;
  });
}

// Calls `send`, and resolves with true once the window manager has taken over. At the timeout it resolves with false if
// `isOver` says that the drag has already ended, and otherwise rejects with `refused`.
function handOver(
  controller: OwnController,
  verb: string,
  { timeout = DEFAULT_TIMEOUT, signal }: RequestOptions,
  send: (stack: DisposableStack, resolve: (taken: boolean) => void) => void,
  isOver: () => boolean = () => false,
): Promise<boolean> {
  const subscribe = (resolve: (taken: boolean) => void, reject: (reason: unknown) => void): Disposable => {
    using stack = new DisposableStack();
    const { emitter } = controller;
    stack.use(emitter.onEnd(() => reject(controller.interruption ?? destroyed("window"))));
    stack.use(emitter.on("pointer-leave", () => resolve(true)));
    stack.use(
      display().watchSurface(
        shownSurface(controller, verb).pointer,
        (change) => {
          if (change === "lost-keyboard") resolve(true);
        },
      ),
    );
    send(stack, resolve);
    return stack.move();
  };
  return waitOn(subscribe, { timeout, signal }, () => {
    if (isOver()) return false;
    throw new GtkwinError(
      "refused",
      `Cannot ${verb} the window: asked the window manager to take over, and after ${timeout} ms it has not.`,
    );
  });
}
