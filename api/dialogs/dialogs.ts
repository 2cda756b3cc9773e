import { longText } from "../model/options/content.ts";
import { boolean, text } from "../model/options/kinds.ts";
import { askedNumber, date, fileFilters, formFields, messageKind, startPath } from "../model/options/questions.ts";
import { choose } from "./choice/choice.ts";
import { colorControl } from "./controls/color.ts";
import { dateControl } from "./controls/date.ts";
import { formControl } from "./controls/form.ts";
import { numberControl } from "./controls/number.ts";
import { passwordControl, textControl } from "./controls/text.ts";
import { choosePaths } from "./files/files.ts";
import { ask, type Control } from "./frame.ts";
import { checkQuestion } from "./options.ts";
import type { Dialogs } from "./types.ts";

/** The id of the widget that holds the answer of a question with one value. */
const ANSWER = "answer";
const MESSAGE_TITLES = { info: "Information", warning: "Warning", error: "Error" };

/** The control of a question that its buttons alone answer. It has no widgets, and accepting always gives `true`. */
const buttonsOnly: Control<true> = { attach: () => () => true };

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
  async message(prompt, options) {
    const asked = checkQuestion(prompt, options, { kind: messageKind });
    const { kind = "info" } = asked.own;
    return await ask(asked, { title: MESSAGE_TITLES[kind], icon: kind, buttons: ["OK"] }, buttonsOnly) ?? false;
  },

  async confirm(prompt, options) {
    const asked = checkQuestion(prompt, options, {});
    return await ask(asked, { title: "Question", icon: "question", buttons: ["No", "Yes"] }, buttonsOnly) ?? false;
  },

  async text(prompt, options) {
    const asked = checkQuestion(prompt, options, { value: longText });
    return await ask(asked, { title: "Question" }, textControl(ANSWER, asked.own.value));
  },

  async password(prompt, options) {
    return await ask(checkQuestion(prompt, options, {}), { title: "Password" }, passwordControl(ANSWER));
  },

  async number(prompt, options) {
    const kinds = { min: askedNumber, max: askedNumber, step: askedNumber, value: askedNumber };
    const asked = checkQuestion(prompt, options, kinds);
    return await ask(asked, { title: "Number" }, numberControl(ANSWER, asked.own));
  },

  async date(prompt, options) {
    const asked = checkQuestion(prompt, options, { min: date, max: date, value: date });
    return await ask(asked, { title: "Date" }, dateControl(ANSWER, asked.own));
  },

  async color(prompt, options) {
    const asked = checkQuestion(prompt, options, { value: text(255) });
    return await ask(asked, { title: "Colour" }, colorControl(ANSWER, asked.own.value));
  },

  async form(prompt, fields, options) {
    const control = formControl(formFields.check(fields, "fields"));
    return await ask(checkQuestion(prompt, options, {}), { title: "Form" }, control);
  },

  choice: choose as Dialogs["choice"],
  file: chooseFiles as Dialogs["file"],

  async folder(prompt, options) {
    const paths = await choosePaths("folder", checkQuestion(prompt, options, { value: startPath }));
    return paths?.[0] ?? null;
  },

  async save(prompt, options) {
    const paths = await choosePaths("save", checkQuestion(prompt, options, { value: startPath, filters: fileFilters }));
    return paths?.[0] ?? null;
  },
};

async function chooseFiles(prompt: unknown, options: unknown): Promise<string | string[] | null> {
  const asked = checkQuestion(prompt, options, { value: startPath, filters: fileFilters, multiple: boolean });
  const paths = await choosePaths("file", asked);
  return paths === null || asked.own.multiple ? paths : paths[0];
}
