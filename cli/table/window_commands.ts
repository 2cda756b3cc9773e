import { invalid } from "../../api/model/errors.ts";
import { WINDOW_CONDITIONS } from "../../api/model/options/conditions.ts";
import { rows } from "../../api/model/options/content.ts";
import { boolean, type Kind, listOf, matching, nullable, oneOf, text } from "../../api/model/options/kinds.ts";
import { centerTarget, stateOptions, workspace } from "../../api/model/options/placement.ts";
import { commandLine, environment } from "../../api/model/program.ts";
import { TOGGLED_STATES } from "../../api/model/state.ts";
import type { JsonObject } from "../protocol.ts";
import type { Command, Invocation, WarningTime } from "./command.ts";
import { matchesMany, warnForAllMatches } from "./full_view.ts";
import { hostForWait } from "./hosts.ts";
import {
  all,
  file,
  flagOf,
  nullEnded,
  plainSelector,
  runId,
  seconds,
  shownAs,
  timeout,
  toggle,
  where,
  window,
  windowName,
} from "./params.ts";
import * as geometry from "../../api/model/options/geometry_kinds.ts";

/** The flags of each command that makes a request of the window manager. */
const request = { where, all, timeout };
const relative = toggle("By so much, which may be negative");
const monitor = {
  kind: geometry.monitor,
  help: "Monitor to go to or count from: index, name, current, primary, next or previous",
};
const onMonitor = { monitor, ...request };
const name = { kind: nullable(windowName), help: "Name to use for WIN in place of the id" };
const lifetime = { kind: seconds, help: "Close the window after this long; 0 is never" };
const waitTimeout = { kind: seconds, help: "Give up after this long (default never)" };
const widget = { kind: text(255, "ID"), help: "Id of a widget in the --ui file" };
const property = { kind: text(255, "PROPERTY"), help: "Name of one of its properties, as GTK has it" };

const actionState: Kind<string | boolean> = {
  placeholder: "STATE",
  check: (value, name) => typeof value === "boolean" ? value : text().check(value, name),
  parse: boolean.parse,
};

/** A command that takes only a window, and asks the window manager for one thing. */
function simple(
  verb: string,
  summary: string,
  description: string,
): Command & { args: { window: typeof window }; flags: typeof request } {
  return { summary, description, args: { window }, flags: request, examples: [`gtkwin ${verb} "$id"`] };
}

function checkOpen({ params, local }: Invocation): void {
  if (local.autoClose && !local.stdin) {
    throw invalid("--auto-close needs --stdin. To close after a time, use --timeout.");
  }
  if (params.fields && !(local.wait && (params.buttons ?? params.ui))) {
    throw invalid(`--fields needs --wait and a --button. To read a widget at any time, use "gtkwin widget get".`);
  }
}

function checkSet({ params }: Invocation): void {
  const onlyChoosesWindows = Object.keys(params).every((param) => ["window", "where", "all"].includes(param));
  if (onlyChoosesWindows) throw invalid(`There is nothing to set. See "gtkwin set --help".`);
}

/** The commands that make windows and fill them. */
export const contentCommands = {
  "open": {
    summary: "Open a window and print its id",
    description: "The window stays after the command has returned, until it is closed. With --wait or --stdin the " +
      "command stays with the window, and ending the command closes it.",
    windowOptions: true,
    flags: {
      name,
      timeout: lifetime,
      hidden: toggle("Make the window without showing it"),
      wait: { ...toggle("Wait for the window to end, and print the chosen button instead of the id"), local: true },
      fields: {
        kind: listOf(shownAs("FIELD", matching(/^.+\.[\w-]+$/, "a widget's id and a property, as in name.text")), 256),
        help: "With --wait: print these properties of --ui widgets after the button, each as ID.PROPERTY",
      },
      null: nullEnded,
      stdin: { ...toggle("Show the lines of standard input; with --progress, let them drive the bar"), local: true },
      autoClose: { ...toggle("With --stdin: close at the end of input, or at 100 percent"), local: true },
      attached: { ...toggle("Close the window when this connection ends"), flag: false },
      closeOnEscape: { ...toggle("Close the window when Escape is pressed"), flag: false },
      log: { ...toggle("Size the window for text that is yet to be appended"), flag: false },
    },
    check: checkOpen,
    readsStdin: ({ local }) => Boolean(local.stdin),
    step: async () => (await import("../client/open.ts")).open,
    examples: [
      `id=$(gtkwin open --title Build --size 400x120 --position 40,40 --always-on-top --text "Compiling")`,
      `gtkwin open --text "Deploy now?" --cancel-button Cancel --button Deploy --wait --timeout 30`,
      `make 2>&1 | gtkwin open --stdin --title make --tile right`,
    ],
  },
  "set": {
    summary: "Change a window's options, all or none",
    description: "Options that are not given stay as they are, and --no-FLAG turns one off or clears it. Another " +
      "program's window takes only some of them.",
    windowOptions: true,
    args: { window },
    flags: { name, timeout: lifetime, where, all },
    check: checkSet,
    warnings: ({ warning }) => [String(warning)],
    examples: [`gtkwin set "$id" --text "Linking" --no-always-on-top`, `gtkwin set class:xterm --all --workspace 1`],
  },
  "append": {
    summary: "Add to the end of a window's text",
    description: "The window must be one of ours. It keeps the last 100,000 characters.",
    args: { window, text: { kind: text(1 << 20), help: "Text to add, with no line break of its own" } },
    flags: { where },
    examples: [`gtkwin append "$id" " done"`],
  },
  "widget get": {
    summary: "Print a property of a widget",
    description: "The widget is one from the window's --ui file.",
    args: { window, widget, property },
    flags: { null: nullEnded, where },
    print: (format) => format.text(format.result ?? ""),
    printsOneValue: true,
    examples: [`gtkwin widget get "$id" name_entry text`, `gtkwin widget get "$id" list selected-text`],
  },
  "widget set": {
    summary: "Set a property of a widget",
    description: "The widget is one from the window's --ui file.",
    args: { window, widget, property, value: { kind: text(1 << 20, "VALUE"), help: "Value, as a .ui file writes it" } },
    flags: { where },
    examples: [`gtkwin widget set "$id" ok_button sensitive false`],
  },
  "widget wait": {
    summary: "Wait for a signal of a widget",
    description: "The command returns when the widget next emits the signal.",
    args: { window, widget, signal: { kind: text(255, "SIGNAL"), help: "Name of the signal, as GTK has it" } },
    flags: { where, timeout: waitTimeout },
    examples: [`gtkwin widget wait "$id" ok_button clicked`],
  },
  "widget rows": {
    summary: "Replace the rows of a list or drop-down",
    description: "Each argument is the text of one row. With none, the widget is emptied.",
    args: { window, widget, rows: { kind: rows, optional: true, repeatable: true, help: "Text of a row" } },
    flags: { where },
    examples: [`gtkwin widget rows "$id" list Apples Pears`],
  },
  "widget add": {
    summary: "Add the widgets of a GtkBuilder file under a widget",
    description: "The new widgets can then be named by their ids, like those of the --ui file.",
    args: { window, widget, file: file("File with the new widgets") },
    flags: { where },
    examples: [`gtkwin widget add "$id" box row.ui`],
  },
  "widget remove": {
    summary: "Remove a widget",
    description: "The widgets inside it go too.",
    args: { window, widget },
    flags: { where },
    examples: [`gtkwin widget remove "$id" ok_button`],
  },
  "action": {
    summary: "Enable or disable an action of the --ui file, or set its state",
    description: "The menu items and buttons that use the action follow the change.",
    args: { window, action: { kind: text(255, "ACTION"), help: "Its name, as in win.save" } },
    flags: {
      enabled: { ...toggle("Let menu items and buttons use it"), initial: true },
      state: { kind: actionState, help: "true or false for a check mark, or the chosen target" },
      where,
    },
    examples: [`gtkwin action "$id" win.save --no-enabled`],
  },
  "screenshot": {
    summary: "Save a picture of one of our windows",
    description: "The picture is written as a PNG file.",
    args: { window, file: file("PNG file to write") },
    flags: { where },
    examples: [`gtkwin screenshot "$id" window.png`],
  },
  "beep": {
    summary: "Ring the bell for one of our windows",
    description: "The desktop's settings decide whether the bell is heard.",
    args: { window },
    flags: { where },
    examples: [`gtkwin beep "$id"`],
  },
} as const satisfies Record<string, Command>;

/** The commands that place windows. */
export const placeCommands = {
  "move": {
    summary: "Move a window's frame",
    description: "X and Y are the top-left corner of the visible frame, unless --gravity names another point.",
    args: {
      window,
      x: { kind: shownAs("X", geometry.coordinate), help: "Left edge, in pixels or percent of the work area" },
      y: { kind: shownAs("Y", geometry.coordinate), help: "Top edge, in pixels or percent of the work area" },
    },
    flags: {
      gravity: { kind: geometry.gravity, help: "Point of the frame that goes to X, Y" },
      relative,
      ...onMonitor,
    },
    examples: [
      `gtkwin move "$id" 200 120`,
      `gtkwin move active 100% 0 --gravity north-east`,
      `gtkwin move active -20 0 --relative`,
    ],
  },
  "resize": {
    summary: "Resize a window's own area",
    description: "The size leaves out the title bar and the border. To include them, use set-frame.",
    args: {
      window,
      width: {
        kind: shownAs("W", geometry.extent),
        relativeKind: geometry.growth,
        help: "Width, in pixels or percent of the work area",
      },
      height: {
        kind: shownAs("H", geometry.extent),
        relativeKind: geometry.growth,
        help: "Height, in pixels or percent of the work area",
      },
    },
    flags: { relative, ...onMonitor },
    examples: [
      `gtkwin resize "$id" 640 480`,
      `gtkwin resize class:xterm 50% 80%`,
      `gtkwin resize active 40 0 --relative`,
    ],
  },
  "move-to-monitor": {
    summary: "Take a window to the same place on another monitor, in the same state",
    description: "The words next and previous count from the window's monitor, from left to right and round again.",
    args: { window, monitor: { ...monitor, help: "Index, name, current, primary, next or previous" } },
    flags: request,
    examples: [`gtkwin move-to-monitor active next`],
  },
  "set-frame": {
    summary: "Move and resize a window so that its frame is a rectangle",
    description: "The rectangle includes the title bar and the border.",
    args: { window, frame: { kind: geometry.rect, help: "The whole visible rectangle, decorations included" } },
    flags: request,
    examples: [`gtkwin set-frame "$id" 640x480+0+0`],
  },
  "center": {
    summary: "Centre a window",
    description: "The window goes to the middle of its monitor, unless --on or --monitor says otherwise.",
    args: { window },
    flags: { on: { kind: centerTarget, help: "What to centre on" }, ...onMonitor },
    examples: [`gtkwin center "$id" --monitor primary`, `gtkwin center active --on pointer`],
  },
  "tile": {
    summary: "Fill a part of the work area, or the next of several",
    description: "The work area is the part of a monitor that panels leave free. The cells of a grid count from 1, " +
      "row by row. With several tiles, the window takes the one after that which it fills, or else the first.",
    args: {
      window,
      tile: { kind: geometry.tileOrTiles, repeatable: true, help: `Part to fill: ${geometry.TILE_FORMS}` },
    },
    flags: { gap: { kind: geometry.gap, help: "Pixels to leave between tiles and at the edges" }, ...onMonitor },
    examples: [`gtkwin tile title:README left`, `gtkwin tile active left 3x1:1 3x1:1-2 --gap 8`],
  },
  "raise": simple("raise", "Put a window above the others", "To give it the keyboard as well, use focus."),
  "lower": simple("lower", "Put a window below the others", "To keep it there, use set with --keep-below."),
  "restack": {
    summary: "Put a window directly above or below another",
    description: "The first window is the one that changes its place in the stack.",
    args: {
      window,
      side: { kind: oneOf(["above", "below"], "SIDE"), help: "Where it goes" },
      sibling: { ...window, help: "The other window" },
    },
    flags: request,
    examples: [`gtkwin restack "$id" below active`],
  },
  "switch-workspace": {
    summary: "Put a workspace on screen",
    description: "To send a window to a workspace, use set with --workspace.",
    args: {
      workspace: { kind: workspace, help: stateOptions.workspace.help },
    },
    flags: { timeout },
    examples: [`gtkwin switch-workspace 1`],
  },
} as const satisfies Record<string, Command>;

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

const program = { kind: commandLine, repeatable: true, help: "Program and its arguments, after --" } as const;
/** The flags of each command that may start a program. Those with `flag: false` are only for the protocol. */
const start = {
  where,
  timeout: { kind: seconds, help: "How long the program's window may take to come (default 30)" },
  cwd: { ...file("The program's directory"), flag: false },
  env: { kind: environment, flag: false, help: "The program's whole environment" },
  runId: { ...runId, flag: false },
} as const;

/** The commands that start other programs. */
export const programCommands = {
  run: {
    summary: "Start a program, place its new window and print the id",
    description: "The program goes through no shell, and outlives the command. One that hands over to a running " +
      "instance needs --match.",
    windowOptions: "foreign",
    args: { program },
    flags: {
      match: { kind: plainSelector, help: "Take the first new window that matches, whichever process has it" },
      ...start,
    },
    startsProgram: true,
    print: (format) => format.field("id"),
    examples: [
      `id=$(gtkwin run --tile left -- xterm -e top)`,
      `gtkwin run --match class:firefox --workspace 1 -- firefox`,
    ],
  },
  jump: {
    summary: "Focus the match used last, or the next one, or else start the program",
    description: "This suits a hotkey: pressing it again goes through the matching windows. The window's id is " +
      "printed. The window options are for the program's new window, and --here repeats their placement when the " +
      "window changes monitor.",
    windowOptions: "foreign",
    args: { window, program: { ...program, optional: true } },
    flags: {
      here: toggle("Bring the window to this workspace and monitor"),
      hide: toggle("Minimize the window if it has the focus"),
      ...start,
    },
    startsProgram: ({ params }) => Boolean(params.program),
    print: (format) => format.field("id"),
    examples: [
      `gtkwin jump class:firefox -- firefox`,
      `gtkwin jump class:drop --here --hide --tile top -- xterm -class drop`,
    ],
  },
} as const satisfies Record<string, Command>;
