import { WINDOW_CONDITIONS } from "../../api/model/options/conditions.ts";
import { oneOf } from "../../api/model/options/kinds.ts";
import { TOGGLED_STATES } from "../../api/model/state.ts";
import type { JsonObject } from "../protocol.ts";
import type { Command, Invocation, WarningTime } from "./command.ts";
import { matchesMany, warnForAllMatches } from "./full_view.ts";
import { hostForWait } from "./hosts.ts";
import { all, flagOf, toggle, waitTimeout, where, window } from "./params.ts";
import { monitor, request, simple } from "./request_params.ts";

// A window that the host cannot see would never be reported, so the warning cannot wait for the answer.
function warnForWait(call: Invocation): WarningTime | false {
  const { event, window } = call.params;
  return event === "appear" && matchesMany(window) ? "while-waiting" : warnForAllMatches(call);
}

/** What `wait` prints of an event: a button's label, a handler, an action, a title, an id, or else its numbers. */
function eventValue(event: JsonObject): unknown {
  return event.label ?? event.handler ?? actionOf(event) ?? event.title ?? event.id ?? Object.values(event).join("\t");
}

function actionOf({ name, target }: JsonObject): string | undefined {
  if (name === undefined) return undefined;
  return target === null ? `${name}` : `${name}\t${target}`;
}

/** The commands that change a window's state. */
export const stateCommands = {
  maximize: simple(
    "maximize",
    "Make a window fill the work area",
    "The work area is the part of a monitor that panels leave free.",
  ),
  unmaximize: simple("unmaximize", "Undo maximize", "The window goes back to its normal size."),
  minimize: simple("minimize", "Put a window away", "The window stays open, and unminimize or focus brings it back."),
  unminimize: simple("unminimize", "Bring a minimized window back", "To give it the keyboard as well, use focus."),
  fullscreen: {
    summary: "Make a window cover a monitor",
    description: "The window covers the monitor that it is on, unless --monitor names another.",
    args: { window },
    flags: {
      monitor: { ...monitor, help: "Monitor to cover: index, name, current, primary, next, previous or all" },
      ...request,
    },
    examples: [`gtkwin fullscreen "$id" --monitor 0`],
  },
  unfullscreen: simple("unfullscreen", "Undo fullscreen", "The window goes back to the size that it had before."),
  toggle: {
    summary: "Turn a state off if it is on, and else on",
    description: "One hotkey can then switch the state both ways.",
    args: { window, state: { kind: oneOf(TOGGLED_STATES.map((each) => flagOf(each)), "STATE"), help: "The state" } },
    flags: request,
    examples: [`gtkwin toggle active maximized`, `gtkwin toggle active always-on-top`],
  },
  show: {
    summary: "Show one of our windows",
    description: "This undoes hide, and shows a window that was opened with --hidden.",
    args: { window },
    flags: {
      focus: { ...toggle("Take the keyboard focus"), initial: true },
      raise: { ...toggle("Come above the active window"), initial: true },
      ...request,
    },
    examples: [`gtkwin show "$id" --no-focus`],
  },
  hide: simple(
    "hide",
    "Take one of our windows off the screen, and keep it",
    "The window keeps its id and its content, and show brings it back.",
  ),
  focus: simple(
    "focus",
    "Give a window the keyboard focus, and go to its workspace",
    "If the window has a modal dialog, the focus on that dialog counts as the window's own.",
  ),
  close: {
    summary: "Close a window, as its close button does",
    description: "Another program may ask its user first, or refuse.",
    args: { window },
    flags: { force: toggle("End one of our windows even if it would only hide"), ...request },
    examples: [`gtkwin close "$id"`, `gtkwin close class:xclock --all`],
  },
  wait: {
    summary: "Wait for a window to appear, close or reach a state",
    description: "The command returns at once if the state already holds. For button, signal, action, move, resize " +
      "and title it waits for the next such event, and prints what that carries.",
    args: {
      window,
      event: {
        kind: oneOf(
          ["appear", "close", "button", "signal", "action", "move", "resize", "title", ...WINDOW_CONDITIONS],
          "EVENT",
        ),
        optional: true,
        help: "What to wait for (default close)",
      },
    },
    flags: { where, all, timeout: waitTimeout },
    host: hostForWait,
    needsFullView: warnForWait,
    print: (format) => format.lines(eventValue),
    nullIsNoAnswer: ({ params }) => ["button", "signal", "action"].includes(String(params.event)),
    examples: [`id=$(gtkwin wait title:Inbox appear --timeout 5)`, `gtkwin wait "$id" maximized`],
  },
} as const satisfies Record<string, Command>;
