import { manager, missing, startFor } from "../backend/mod.ts";
import { Ui } from "../content/ui/ui.ts";
import type { Widget } from "../content/ui/widget.ts";
import { ownControllerOf } from "../core/own_controllers.ts";
import { GtkwinError } from "../model/errors.ts";
import { type Fields, type Kind, text } from "../model/options/kinds.ts";
import { kindsOf } from "../model/options/spec.ts";
import { checkOptions, featuresNeeded, QUESTION_CONTENT, windowOptions } from "../model/options/table.ts";
import { checkRequest, type RequestOptions, waitOn } from "../runtime/waiting.ts";
import type { WindowOptions } from "../window/types.ts";
import { Window } from "../window/window.ts";
import { closeMenus, takeKeyboard } from "./keyboard.ts";

/**
 * Options of a question: those of its window, and how long to wait, which by default is for ever. The last of `buttons`
 * accepts, and any other cancels.
 */
export interface QuestionOptions extends
  Omit<
    WindowOptions,
    "text" | "markup" | "ui" | "progress" | "titlebar" | "focusWidget" | "defaultWidget" | "hideOnClose"
  >,
  RequestOptions {}

/** The checked options of a question. */
export interface Asked<Own> {
  prompt: string;
  window: WindowOptions;
  request: RequestOptions;
  own: Own;
}

/** How one kind of question is put. */
export interface Question<T> {
  /** The options of its window, as far as the caller gives none. */
  defaults: WindowOptions;
  /** Fills the window in before it is shown, and gives what reads the answer: `undefined` while there is none yet. */
  prepare(form: Form): () => T | undefined;
  /** Resolves when the window may be shown. */
  ready?(window: Window): Promise<void>;
}

/** A question's window, for filling it in. */
export interface Form {
  window: Window;
  widget(id: string): Widget;
  /** Does what the last button does. */
  accept(): void;
  cancel(): void;
}

const NO_KEYBOARD = "This window does not have the keyboard. Click it before you type.";
const PLACING = ["x", "y", "geometry", "center", "tile", "monitor", "transientFor"] as const;

let questionCount = 0;

const windowKinds = Object.fromEntries(
  Object.entries(kindsOf(windowOptions)).filter(([name]) => !QUESTION_CONTENT.some((own) => own === name)),
);

/** Checks a prompt and options, of which `kinds` describes the question's own. Starts GTK as those need it. */
export function checkQuestion<Kinds extends Record<string, Kind>>(
  prompt: unknown,
  options: unknown,
  kinds: Kinds,
): Asked<Fields<Kinds>> {
  const checkedPrompt = text().check(prompt, "The prompt");
  const { timeout, signal, ...given } = checkRequest(options, { ...windowKinds, ...kinds });
  const part = (isOwn: boolean): object =>
    Object.fromEntries(Object.entries(given).filter(([name]) => name in kinds === isOwn));
  const window = checkOptions(part(false));
  startFor(featuresNeeded(window));
  return { prompt: checkedPrompt, window: window as WindowOptions, request: { timeout, signal }, own: part(true) };
}

/** The XML of a question: its prompt, and below that some objects. */
export function formOf(...objects: string[]): string {
  return `<object class="GtkBox"><property name="orientation">vertical</property><property name="spacing">12</property>
    <child><object class="GtkLabel" id="prompt">
      <property name="xalign">0</property><property name="wrap">true</property><property name="wrap-mode">word-char</property>
      <property name="width-chars">36</property><property name="max-width-chars">48</property>
    </object></child>
    ${objects.map((object) => `<child>${object}</child>`).join("")}
    <child><object class="GtkLabel" id="no-keyboard">
      <property name="visible">false</property><property name="label">${NO_KEYBOARD}</property>
      <property name="xalign">0</property><property name="wrap">true</property><property name="max-width-chars">36</property>
      <style><class name="error"/></style>
    </object></child></object>`;
}

/** Shows a question, and resolves with its answer, or `null` if it is cancelled. Rejects with `timeout`. */
export async function put<T>(
  { prompt, window: given, request }: Asked<unknown>,
  question: Question<T>,
): Promise<T | null> {
  const options = { ...commonDefaults(given), ...question.defaults, ...given };
  if (given.tile ?? given.geometry) { for (const side of ["width", "height"] as const) options[side] = given[side]; }
  using win = new Window(options);
  const controller = ownControllerOf(win);
  const answer = Promise.withResolvers<T | null>();
  const cancel = (): void => answer.resolve(null);
  const accept = (): void => {
    try {
      const value = read();
      if (value !== undefined) answer.resolve(value);
    } catch (error) {
      answer.reject(error);
    }
  };
  const ui = controller.use(Ui);
  if (ui.built?.find("prompt")) {
    ui.widget("prompt").set("label", prompt);
    ui.widget("prompt").set("visible", prompt !== "");
  }
  const read = question.prepare({ window: win, widget: (id) => ui.widget(id), accept, cancel });
  const count = win.buttons?.length ?? 0;
  if (count > 0) {
    win.on("button", ({ index }) => index === count - 1 ? accept() : cancel());
    win.addShortcut("Escape", cancel);
  }
  win.on("closed", cancel);
  const show = (): Promise<void> => showWithKeyboard(win, given);
  (question.ready?.(win).then(show) ?? show()).catch(answer.reject);
  return await waitOn<T | null>(
    (resolve, reject) => {
      answer.promise.then(resolve, reject);
      return { [Symbol.dispose]: cancel };
    },
    request,
    unanswered(request),
  );
}

function commonDefaults(given: WindowOptions): WindowOptions {
  const defaults: WindowOptions = {};
  // A tiling window manager lets a dialog float.
  if (!missing("hints")) defaults.type = "dialog";
  // GTK lets a modal window keep the keys from every other window of its group.
  if (!given.modal) defaults.group = `question ${++questionCount}`;
  // Left to itself, a window manager may go by the pointer, or take the primary monitor.
  const isPlaced = PLACING.some((name) => given[name] !== undefined && given[name] !== null);
  if (!isPlaced && !missing("position") && manager().monitors().length > 1) defaults.center = true;
  return defaults;
}

// A question that cannot get the keyboard stays, as it must behind a lock screen, and says so until it has it.
async function showWithKeyboard(win: Window, given: WindowOptions): Promise<void> {
  closeMenus();
  await win.show();
  if (given.acceptFocus === false || await takeKeyboard(win, given) || win.destroyed) return;
  const ui = ownControllerOf(win).use(Ui);
  if (!ui.built?.find("no-keyboard")) return;
  const notice = ui.widget("no-keyboard");
  notice.set("visible", true);
  win.on("focus", () => notice.set("visible", false));
}

/** An `expire` function that throws the `timeout` of a question. */
export function unanswered({ timeout = 0 }: RequestOptions): () => never {
  return () => {
    throw new GtkwinError("timeout", `There was no answer in ${timeout / 1000} s.`);
  };
}
