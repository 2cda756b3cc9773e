import { gtkBuilder } from "../content/objects.ts";
import { ownControllerOf, secretWindows } from "../core/own_controllers.ts";
import { longText, rows } from "../model/options/content.ts";
import { boolean, text } from "../model/options/kinds.ts";
import { choose } from "./choice.ts";
import { choosePath } from "./files.ts";
import { checkQuestion, formOf, put, type QuestionOptions } from "./question.ts";

/** Options of a question that can start with an answer. */
export interface ValueOptions extends QuestionOptions {
  /** The text to start with, selected. For a path: the folder to start in, or the file to offer. */
  value?: string;
}

/**
 * Simple questions, each in a window of its own. A prompt is literal text. Enter accepts; Cancel, Escape or closing
 * resolves with `null`; `timeout` rejects. They work on every backend, and take the keyboard focus.
 */
export interface Dialogs {
  /** Asks for a line of text. Stands for `GtkEntry`. */
  text(prompt: string, options?: ValueOptions): Promise<string | null>;
  /** Asks for a password. Its window fires no key event and hands out no widget. Stands for `GtkPasswordEntry`. */
  password(prompt: string, options?: QuestionOptions): Promise<string | null>;
  /** Asks for yes or no. Cancelling is no. */
  confirm(prompt: string, options?: QuestionOptions): Promise<boolean>;
  /** Asks for several of up to a million items. Stands for `GtkListView`. */
  choice(
    prompt: string,
    items: readonly string[],
    options: QuestionOptions & { multiple: true },
  ): Promise<string[] | null>;
  /** Asks for one of up to a million items. The first is selected, and typing filters them. Stands for `GtkListView`. */
  choice(
    prompt: string,
    items: readonly string[],
    options?: QuestionOptions & { multiple?: false },
  ): Promise<string | null>;
  /**
   * Asks for a file that is there. The desktop's own chooser, where there is one, takes no window option but `title` and
   * `transientFor`. Calls the portal's `OpenFile`, or shows a `GtkFileChooserDialog`.
   */
  file(prompt: string, options?: ValueOptions): Promise<string | null>;
  /** As `file`, for a folder. */
  folder(prompt: string, options?: ValueOptions): Promise<string | null>;
  /** As `file`, for a path to save to. It asks before it answers with a file that is there, and writes nothing. */
  save(prompt: string, options?: ValueOptions): Promise<string | null>;
}

const BUTTONS = ["Cancel", "OK"];
const path = { value: text(4095) };

/**
 * Simple questions.
 *
 * ```ts
 * import { dialogs } from "@gtkwin/gtkwin";
 *
 * const name = await dialogs.text("What is your name?");
 * if (name !== null && await dialogs.confirm(`Greet ${name}?`)) console.log(`Hello, ${name}`);
 * ```
 */
export const dialogs: Dialogs = {
  async text(prompt, options) {
    const asked = checkQuestion(prompt, options, { value: longText });
    const ui = formOf(`<object class="GtkEntry" id="answer"/>`);
    return await put(asked, {
      defaults: { title: "Question", ui, focusWidget: "answer", buttons: BUTTONS },
      prepare({ widget }) {
        widget("answer").set("text", asked.own.value ?? "");
        gtkBuilder.gtk_editable_select_region(widget("answer").handle, 0, -1);
        return () => widget("answer").get("text") as string;
      },
    });
  },

  async password(prompt, options) {
    const ui = formOf(`<object class="GtkPasswordEntry" id="answer"/>`);
    return await put(checkQuestion(prompt, options, {}), {
      defaults: { title: "Password", ui, focusWidget: "answer", buttons: BUTTONS },
      prepare({ window, widget }) {
        secretWindows.add(ownControllerOf(window));
        const entry = widget("answer");
        return () => entry.get("text") as string;
      },
    });
  },

  async confirm(prompt, options) {
    const defaults = { title: "Question", ui: formOf(), buttons: ["No", "Yes"] };
    return await put(checkQuestion(prompt, options, {}), { defaults, prepare: () => () => true }) ?? false;
  },

  choice: (async (prompt: string, given: readonly string[], options?: unknown) => {
    const [items, asked] = [rows.check(given, "items"), checkQuestion(prompt, options, { multiple: boolean })];
    const chosen = (await choose(asked, items))?.map((at) => items[at]) ?? null;
    return asked.own.multiple ? chosen : chosen && chosen[0];
  }) as Dialogs["choice"],

  file: async (prompt, options) => await choosePath("file", checkQuestion(prompt, options, path)),
  folder: async (prompt, options) => await choosePath("folder", checkQuestion(prompt, options, path)),
  save: async (prompt, options) => await choosePath("save", checkQuestion(prompt, options, path)),
};
