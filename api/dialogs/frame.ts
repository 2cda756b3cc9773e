import { glib, gtk, Orientation, WidgetEnums } from "../../ffi/mod.ts";
import { measure } from "../backend/gtk_window.ts";
import { heightThatFits, largestSize, naturalHeight } from "../content/column.ts";
import { Handle } from "../runtime/handle.ts";
import { adaptButtons } from "./buttons.ts";
import { Dialog, type ReadAnswer } from "./dialog.ts";
import { type IconName, showIcon } from "./icons.ts";
import type { Asked } from "./options.ts";
import { columnXml, gtkDialogs, objectXml, rowXml } from "./widgets.ts";

// The frame is the layout that every question but a file chooser has: an icon and a prompt, the control that takes the
// answer, and buttons.

/** Widgets that take one answer. A question has one control, and a form one for each field. */
export interface Control<T> {
  /** The XML of its widgets. */
  xml?: string;
  /** The id of the widget that takes the keys. */
  focus?: string;
  /** Fills in its widgets, once they are built. */
  attach(dialog: Dialog): ReadAnswer<T>;
  /** Resolves when the window may be shown. */
  ready?(): Promise<void>;
}

/** The title, icon and buttons of one kind of question. The caller's options overrule the title and the buttons. */
export interface Look {
  title: string;
  icon?: IconName;
  /** By default, Cancel and OK. */
  buttons?: readonly string[];
}

const NO_KEYBOARD = "This window does not have the keyboard. Click it before you type.";
const ICON_SIZE = 48;
const SPACING = 12;
/** A prompt scrolls once it is taller than this share of the tallest window. */
const TALL_PROMPT_SHARE = 1 / 4;

/** Asks a question in the frame. Resolves with the answer, or `null` if it is cancelled. Rejects with `timeout`. */
export function ask<T>(asked: Asked, look: Look, control: Control<T>): Promise<T | null> {
  const { title, icon, buttons = ["Cancel", "OK"] } = look;
  // The caller's `cancelButton` replaces Cancel or No, so keep only the last button, which accepts.
  const ownButtons = asked.window.cancelButton ? buttons.slice(-1) : buttons;
  return Dialog.run(asked, {
    defaults: { title, buttons: ownButtons, ui: frameXml(look, control), focusWidget: control.focus },
    attach(dialog) {
      showPrompt(dialog, asked);
      if (icon) showIcon(dialog.widget("icon"), icon);
      else if (asked.prompt === "") dialog.widget("heading").set("visible", false);
      adaptButtons(dialog.window);
      const read = control.attach(dialog);
      keepOnScreen(dialog, control);
      return read;
    },
    ready: control.ready,
    lacksKeyboard: showKeyboardNotice,
  });
}

function frameXml({ icon }: Look, { xml }: Control<unknown>): string {
  const wrapping = { "xalign": 0, "wrap": true, "wrap-mode": "word-char" };
  const prompt = objectXml("GtkLabel", { id: "prompt", ...wrapping, "width-chars": 36, "max-width-chars": 48 });
  const heading = [rowXml({ id: "prompt-holder", hexpand: true, homogeneous: true }, prompt)];
  if (icon) heading.unshift(objectXml("GtkImage", { "id": "icon", "pixel-size": ICON_SIZE, "valign": "start" }));
  const notice = { id: "no-keyboard", class: "error", label: NO_KEYBOARD, visible: false };
  return columnXml(
    { spacing: SPACING },
    rowXml({ id: "heading", spacing: 18 }, ...heading),
    xml ? columnXml({ id: "control-holder" }, xml) : "",
    objectXml("GtkLabel", { ...notice, ...wrapping, "max-width-chars": 36 }),
  );
}

function showPrompt(dialog: Dialog, { prompt, markup }: Asked): void {
  const label = dialog.widget("prompt");
  label.set("use-markup", markup);
  label.set("label", prompt);
}

function showKeyboardNotice(dialog: Dialog): void {
  const notice = dialog.widget("no-keyboard");
  notice.set("visible", true);
  dialog.window.on("focus", () => notice.set("visible", false));
}

// GTK never makes a window smaller than its widgets need, so whatever could push the buttons off the screen must scroll.
function keepOnScreen(dialog: Dialog, control: Control<unknown>): void {
  const promptHolder = dialog.widget("prompt-holder").handle;
  const promptWidth = measure(promptHolder, Orientation.GTK_ORIENTATION_HORIZONTAL, -1).least;
  if (naturalHeight(promptHolder, promptWidth) > largestSize().height * TALL_PROMPT_SHARE) makeScrollable(promptHolder);
  if (!control.xml) return;
  const leastHeight = measure(dialog.window.handle, Orientation.GTK_ORIENTATION_VERTICAL, -1).least;
  if (heightThatFits(leastHeight) < leastHeight) makeScrollable(dialog.widget("control-holder").handle);
}

/** Puts the only child of a box into a scroll area, which is as large as that child where there is room. */
function makeScrollable(box: Deno.PointerValue): void {
  using child = new Handle(glib.g_object_ref(gtk.gtk_widget_get_first_child(box)), "widget");
  const window = gtk.gtk_widget_get_root(box);
  const focus = gtk.gtk_window_get_focus(window);
  gtk.gtk_window_set_focus(window, null);
  gtk.gtk_box_remove(box, child.peek);
  const area = gtk.gtk_scrolled_window_new();
  gtk.gtk_scrolled_window_set_child(area, child.peek);
  gtk.gtk_scrolled_window_set_policy(area, WidgetEnums.GTK_POLICY_NEVER, WidgetEnums.GTK_POLICY_AUTOMATIC);
  gtk.gtk_scrolled_window_set_propagate_natural_width(area, 1);
  gtk.gtk_scrolled_window_set_propagate_natural_height(area, 1);
  // A scroll bar that is always in sight shows that there is more to read.
  gtkDialogs.gtk_scrolled_window_set_overlay_scrolling(area, 0);
  gtkDialogs.gtk_viewport_set_scroll_to_focus(gtkDialogs.gtk_scrolled_window_get_child(area), 1);
  gtk.gtk_box_append(box, area);
  gtk.gtk_window_set_focus(window, focus);
}
