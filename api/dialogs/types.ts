import type { FileFilter, FormField } from "../model/options/questions.ts";
import type { ChoiceItems } from "./choice/choice.ts";
import type { FormValues } from "./controls/form.ts";
import type { QuestionOptions } from "./options.ts";

/** Options of a question that can start with an answer. */
export interface ValueOptions extends QuestionOptions {
  /** The text or colour to start with. For a path: the folder to start in, or the file to offer. */
  value?: string;
}

/** Options of a message. */
export interface MessageOptions extends QuestionOptions {
  /** What it is about, which decides its icon and its default title. By default `"info"`. */
  kind?: "info" | "warning" | "error";
}

/** Options of a question for a number, or for a date as `YYYY-MM-DD`. */
export interface RangeOptions<T> extends QuestionOptions {
  /** The least answer. */
  min?: T;
  /** The greatest answer. */
  max?: T;
  /** What it starts with. By default 0 or today, or else the nearest limit. */
  value?: T;
}

/** Options of a choice. */
export interface ChoiceOptions extends QuestionOptions {
  /** The titles of up to 32 columns. An item then has tabs between its cells. An empty title hides its column. */
  columns?: readonly string[];
  /** The item that starts highlighted, or the items that start ticked: each in full, or as it would be answered. */
  value?: string | readonly string[];
  /** Whether typed text may be the answer: with Enter if no item matches it, and always with Shift+Enter. */
  other?: boolean;
}

/** Options of a question for files. */
export interface FileOptions extends ValueOptions {
  /** The types of file that the chooser offers to show. It starts with the first. */
  filters?: readonly FileFilter[];
}

/**
 * Simple questions, each in a window of its own. A prompt is literal text. Enter accepts; Cancel, Escape or closing
 * resolves with `null`; `timeout` rejects. They work on every backend, and take the keyboard focus.
 */
export interface Dialogs {
  /** Shows a text with an icon and OK. Resolves with whether the user pressed that. Stands for `GtkMessageDialog`. */
  message(text: string, options?: MessageOptions): Promise<boolean>;
  /** Asks for yes or no. Cancelling is no. */
  confirm(prompt: string, options?: QuestionOptions): Promise<boolean>;
  /** Asks for a line of text. Stands for `GtkEntry`. */
  text(prompt: string, options?: ValueOptions): Promise<string | null>;
  /** Asks for a password. Its window fires no key event and hands out no widget. Stands for `GtkPasswordEntry`. */
  password(prompt: string, options?: QuestionOptions): Promise<string | null>;
  /**
   * Asks for a number, with a slider if it has both limits. The arrow keys change it by `step`, which is 1 by default.
   * The answer has no more decimal places than the options have. Stands for `GtkSpinButton`.
   */
  number(prompt: string, options?: RangeOptions<number> & { step?: number }): Promise<number | null>;
  /** Asks for a day, and resolves with `YYYY-MM-DD`. Stands for `GtkCalendar`. */
  date(prompt: string, options?: RangeOptions<string>): Promise<string | null>;
  /** Asks for a colour, and resolves with `#rrggbb`. Stands for `GtkColorChooserWidget`. */
  color(prompt: string, options?: ValueOptions): Promise<string | null>;
  /** Asks for up to 100 values at once. A form with a password is as secret as `password`. */
  form(prompt: string, fields: readonly FormField[], options?: QuestionOptions): Promise<FormValues | null>;
  /** As for several items, but resolves with their positions, from 0. */
  choice(
    prompt: string,
    items: ChoiceItems,
    options: ChoiceOptions & { multiple: true; print: "index" },
  ): Promise<number[] | null>;
  /** As for one item, but resolves with its position, from 0. */
  choice(
    prompt: string,
    items: ChoiceItems,
    options: ChoiceOptions & { multiple?: false; print: "index" },
  ): Promise<number | null>;
  /** Asks for several items, with check boxes. The list is empty if the user has taken every tick away. */
  choice(
    prompt: string,
    items: ChoiceItems,
    options: ChoiceOptions & { multiple: true; print?: number },
  ): Promise<string[] | null>;
  /**
   * Asks for one of up to a million items, which may still be coming while it is shown. Typing filters them. With
   * `print`, it resolves with the item's cell in that column, from 1. Stands for `GtkListBox`.
   */
  choice(
    prompt: string,
    items: ChoiceItems,
    options?: ChoiceOptions & { multiple?: false; print?: number },
  ): Promise<string | null>;
  /** Asks for several files that are there. */
  file(prompt: string, options: FileOptions & { multiple: true }): Promise<string[] | null>;
  /**
   * Asks for a file that is there. The desktop's own chooser, where there is one, takes no window option but `title` and
   * `transientFor`. Calls the portal's `OpenFile`, or shows a `GtkFileChooserDialog`.
   */
  file(prompt: string, options?: FileOptions & { multiple?: false }): Promise<string | null>;
  /** As `file`, for a folder. */
  folder(prompt: string, options?: ValueOptions): Promise<string | null>;
  /** As `file`, for a path to save to. It asks before it answers with a file that is there, and writes nothing. */
  save(prompt: string, options?: FileOptions): Promise<string | null>;
}
