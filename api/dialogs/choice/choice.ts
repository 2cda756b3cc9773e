import { invalid } from "../../model/errors.ts";
import { rows } from "../../model/options/content.ts";
import { boolean, type Fields } from "../../model/options/kinds.ts";
import { columnTitles, pickedItems, printedPart } from "../../model/options/questions.ts";
import { conflict, option, optionError, words } from "../../model/wording.ts";
import { ask, type Control } from "../frame.ts";
import { checkQuestion } from "../options.ts";
import { Feed } from "./feed.ts";
import { Picker, PICKER_XML, type PickerSettings } from "./picker.ts";

/** The items of a choice: all at once, or as they come, each alone or in a list. */
export type ChoiceItems = readonly string[] | AsyncIterable<string | readonly string[]>;

type Answer = string | number;
type Settings = Fields<typeof kinds>;

const kinds = { multiple: boolean, other: boolean, columns: columnTitles, value: pickedItems, print: printedPart };

/** Asks for one of some items, or for a list of them. Resolves with `null` if it is cancelled. */
export async function choose(prompt: unknown, given: unknown, options: unknown): Promise<Answer | Answer[] | null> {
  const items = isAsyncIterable(given) ? given : rows.check(given, "items");
  const asked = checkQuestion(prompt, options, kinds);
  checkSettings(asked.own);
  if (!isAsyncIterable(items)) checkNotEmpty(items, asked.own);
  const answers = await ask(asked, { title: "Choose" }, choiceControl(items, asked.own));
  return answers === null || asked.own.multiple ? answers : answers[0];
}

function isAsyncIterable(value: unknown): value is AsyncIterable<unknown> {
  return typeof value === "object" && value !== null && Symbol.asyncIterator in value;
}

function checkSettings({ columns = [], print, other }: Settings): void {
  if (columns.length > 0 && !columns.some(Boolean)) {
    throw optionError("invalid", words`An empty title hides a column. Give at least one ${option("columns")} a title.`);
  }
  if (typeof print === "number" && columns.length > 0 && print > columns.length) {
    throw optionError("invalid", words`${option("print")} cannot be ${print}: the last column is ${columns.length}.`);
  }
  // Typed text has no position.
  if (print === "index" && other) throw conflict("print", "other");
}

function checkNotEmpty(items: readonly string[], { other }: Settings): void {
  if (items.length === 0 && !other) throw invalid("There is nothing to choose from: give at least one item.");
}

function choiceControl(items: readonly string[] | AsyncIterable<unknown>, settings: Settings): Control<Answer[]> {
  let enoughItems = Promise.resolve();
  return {
    xml: PICKER_XML,
    focus: "filter",
    attach(dialog) {
      const picker = new Picker(dialog, pickerSettingsOf(settings));
      if (isAsyncIterable(items)) {
        const feed = new Feed(dialog, picker);
        enoughItems = feed.enoughItems;
        feed.read(items, () => checkNotEmpty(picker.items.all, settings)).catch((error) => dialog.fail(error));
      } else {
        picker.add(items, false);
      }
      const answerOf = (picked: number | string): Answer =>
        typeof picked === "string" ? picked : partOf(picker.items.all[picked], picked, settings);
      return () => picker.read()?.map(answerOf);
    },
    ready: () => enoughItems,
  };
}

function pickerSettingsOf(settings: Settings): PickerSettings {
  const { multiple = false, other = false, columns = [], value } = settings;
  const values = new Set(value);
  // A caller can name an item in full, or by the answer that it would give.
  const isNamed = (item: string, position: number): boolean =>
    values.has(item) || values.has(String(partOf(item, position, settings)));
  return { multiple, other, columns, startsPicked: value && isNamed };
}

/** The answer for an item: all of it, or with `print` its position or its cell in that column, counted from 1. */
function partOf(item: string, position: number, { print }: Settings): Answer {
  if (print === undefined) return item;
  return print === "index" ? position : item.split("\t")[print - 1] ?? "";
}
