import { invalid } from "../../api/model/errors.ts";
import { rows } from "../../api/model/options/content.ts";
import { boolean, type Kind, listOf, matching, nullable, text } from "../../api/model/options/kinds.ts";
import type { Command, Invocation } from "./command.ts";
import { all, file, nullEnded, seconds, shownAs, toggle, waitTimeout, where, window, windowName } from "./params.ts";

const name = { kind: nullable(windowName), help: "Name to use for WIN in place of the id" };
const lifetime = { kind: seconds, help: "Close the window after this long; 0 is never" };
const widget = { kind: text(255, "ID"), help: "Id of a widget in the --ui file" };
const property = { kind: text(255, "PROPERTY"), help: "Name of one of its properties, as GTK has it" };

const actionState: Kind<string | boolean> = {
  placeholder: "STATE",
  check: (value, name) => typeof value === "boolean" ? value : text().check(value, name),
  parse: boolean.parse,
};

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
