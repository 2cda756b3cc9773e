import { gtk } from "../../ffi/mod.ts";
import { manager, missing } from "../backend/mod.ts";
import { gtkBuilder } from "../content/objects.ts";
import { Ui } from "../content/ui/ui.ts";
import type { Widget } from "../content/ui/widget.ts";
import { ownControllerOf } from "../core/own_controllers.ts";
import { GtkwinError } from "../model/errors.ts";
import { disposable } from "../runtime/handle.ts";
import { type RequestOptions, waitOn } from "../runtime/waiting.ts";
import type { WindowOptions } from "../window/types.ts";
import { Window } from "../window/window.ts";
import { closeMenus, takeKeyboard } from "./keyboard.ts";
import type { Asked } from "./options.ts";

/** Reads the answer from a dialog's widgets. It gives `undefined` while they hold none, and the dialog then stays. */
export type ReadAnswer<T> = () => T | undefined;

/** What is in a dialog. */
export interface DialogContent<T> {
  /** The options of its window, as far as the caller gives none. */
  defaults: WindowOptions;
  /** Fills in the widgets of the hidden window. */
  attach(dialog: Dialog): ReadAnswer<T>;
  /** Resolves when the window may be shown. */
  ready?(dialog: Dialog): Promise<void>;
  /** Called if the window is shown and has not got the keyboard. */
  lacksKeyboard?(dialog: Dialog): void;
}

const PLACING_OPTIONS = ["x", "y", "geometry", "center", "tile", "monitor", "transientFor"] as const;

let dialogCount = 0;

/** The window of a question, and the ways in which its widgets end the question. */
export class Dialog {
  readonly window: Window;
  readonly #ui: Ui;
  readonly #outcome = Promise.withResolvers<unknown>();
  #read: ReadAnswer<unknown> = () => undefined;

  private constructor(window: Window) {
    this.window = window;
    this.#ui = ownControllerOf(window).use(Ui);
  }

  /** Shows a dialog, and resolves with its answer, or `null` if it is cancelled. Rejects with `timeout`. */
  static async run<T>({ window: given, request }: Asked, content: DialogContent<T>): Promise<T | null> {
    using window = new Window(windowOptionsOf(given, content.defaults));
    const dialog = new Dialog(window);
    dialog.#read = content.attach(dialog);
    dialog.#listen();
    dialog.#show(given, content).catch((error) => dialog.fail(error));
    const answer = await waitOn<unknown>(
      (resolve, reject) => {
        dialog.#outcome.promise.then(resolve, reject);
        return disposable(() => dialog.cancel());
      },
      request,
      unanswered(request),
    );
    return answer as T | null;
  }

  /** The widget with an id. Unlike `window.widget`, it also works in a window that asks for a password. */
  widget(id: string): Widget {
    return this.#ui.widget(id);
  }

  /** The text in an entry. */
  textOf(id: string): string {
    return this.widget(id).get("text") as string;
  }

  /** Gives an entry the focus and selects its text, so that typing replaces it. */
  selectText(id: string): void {
    gtk.gtk_widget_grab_focus(this.widget(id).handle);
    gtkBuilder.gtk_editable_select_region(this.widget(id).handle, 0, -1);
  }

  /** Has keys call listeners while the widget with an id has the focus, before that widget sees them. */
  addShortcutsIn(id: string, listeners: Readonly<Record<string, () => void>>): void {
    let shortcuts = new DisposableStack();
    const followFocus = (): void => {
      shortcuts.dispose();
      shortcuts = new DisposableStack();
      if (this.window.focusWidget !== id) return;
      for (const [keys, listener] of Object.entries(listeners)) shortcuts.use(this.window.addShortcut(keys, listener));
    };
    this.window.on("focusWidget", followFocus);
    followFocus();
  }

  /** Has Enter press the default button from a widget to which GTK gives Enter a meaning of its own. */
  pressDefaultOnEnterIn(id: string): void {
    const press = (): void => {
      const { defaultButton, buttons } = this.window;
      if (defaultButton === null || defaultButton === buttons?.[this.#acceptIndex]) this.accept();
      else this.cancel();
    };
    this.addShortcutsIn(id, { Return: press, KP_Enter: press });
  }

  /** Ends the question with the answer in its widgets, if they hold one. */
  accept(): void {
    try {
      const answer = this.#read();
      if (answer !== undefined) this.#outcome.resolve(answer);
    } catch (error) {
      this.fail(error);
    }
  }

  /** Ends the question without an answer. */
  cancel(): void {
    this.#outcome.resolve(null);
  }

  /** Ends the question with an error. */
  fail(error: unknown): void {
    this.#outcome.reject(error);
  }

  // The position among `buttons` of the one that accepts.
  get #acceptIndex(): number {
    const { buttons, cancelButton } = this.window;
    return buttons?.findLastIndex((label) => label !== cancelButton) ?? -1;
  }

  #listen(): void {
    const { window } = this;
    window.on("closed", () => this.cancel());
    window.addShortcut("Escape", () => this.cancel());
    // Only GTK's file chooser has no `buttons`. Its own buttons fire "button" too, but it handles them itself.
    if (!window.buttons) return;
    window.on("button", ({ index }) => {
      if (index === this.#acceptIndex) this.accept();
      else this.cancel();
    });
  }

  // A dialog that cannot get the keyboard stays open: the screen may only be locked, and the user can answer later.
  async #show(given: WindowOptions, content: DialogContent<unknown>): Promise<void> {
    if (content.ready) await content.ready(this);
    closeMenus();
    await this.window.show();
    if (given.acceptFocus === false) return;
    const hasKeyboard = await takeKeyboard(this.window, given);
    if (!hasKeyboard && !this.window.destroyed) content.lacksKeyboard?.(this);
  }
}

/** An `expire` function for `waitOn` that throws the `timeout` of a question. */
export function unanswered({ timeout = 0 }: RequestOptions): () => never {
  return () => {
    throw new GtkwinError("timeout", `There was no answer in ${timeout / 1000} s.`);
  };
}

function windowOptionsOf(given: WindowOptions, defaults: WindowOptions): WindowOptions {
  const options = { ...commonDefaults(given), ...defaults, ...given };
  // A tile or a geometry string brings its own size, and is refused beside a default one.
  if (given.tile ?? given.geometry) {
    options.width = given.width;
    options.height = given.height;
  }
  return options;
}

function commonDefaults(given: WindowOptions): WindowOptions {
  const defaults: WindowOptions = {};
  // A tiling window manager lets a dialog float. Only an X11 window can have a type.
  const hasX11Hints = !missing("hints");
  if (hasX11Hints) defaults.type = "dialog";
  // GTK lets a modal window keep the keys from every other window of its group, so a question gets a group of its own.
  if (!given.modal) {
    dialogCount++;
    defaults.group = `question ${dialogCount}`;
  }
  // With several monitors, a window manager may put a new window under the pointer or on the primary monitor.
  const isPlaced = PLACING_OPTIONS.some((name) => given[name] !== undefined && given[name] !== null);
  if (!isPlaced && !missing("position") && manager().monitors().length > 1) defaults.center = true;
  return defaults;
}
