import { startFor } from "../backend/mod.ts";
import { checkMarkup } from "../content/text/markup.ts";
import { boolean, type Fields, type Kind, text } from "../model/options/kinds.ts";
import { kindsOf } from "../model/options/spec.ts";
import { checkOptions, featuresNeeded, QUESTION_CONTENT, windowOptions } from "../model/options/table.ts";
import { checkRequest, type RequestOptions } from "../runtime/waiting.ts";
import type { WindowOptions } from "../window/types.ts";

/**
 * Options of a question: those of its window, and how long to wait, which by default is for ever. The last of `buttons`
 * that is not the `cancelButton` accepts, and any other cancels.
 */
export interface QuestionOptions extends
  Omit<
    WindowOptions,
    "text" | "markup" | "ui" | "progress" | "titlebar" | "focusWidget" | "defaultWidget" | "hideOnClose"
  >,
  RequestOptions {
  /** Whether the prompt is Pango markup. Items, labels and values are always literal. */
  markup?: boolean;
}

/** The checked arguments of a question. */
export interface Asked<Own = unknown> {
  prompt: string;
  /** Whether the prompt is Pango markup. */
  markup: boolean;
  window: WindowOptions;
  request: RequestOptions;
  /** The options that only this kind of question has. */
  own: Own;
}

const contentNames: readonly string[] = QUESTION_CONTENT;
const windowKinds = Object.fromEntries(
  Object.entries(kindsOf(windowOptions)).filter(([name]) => !contentNames.includes(name)),
);

/** Checks a prompt and options, of which `ownKinds` describes the question's own. Starts GTK as the options need it. */
export function checkQuestion<Kinds extends Record<string, Kind>>(
  prompt: unknown,
  options: unknown,
  ownKinds: Kinds,
): Asked<Fields<Kinds>> {
  const checkedPrompt = text().check(prompt, "The prompt");
  const { timeout, signal, markup, ...others } = checkRequest(options, {
    ...windowKinds,
    ...ownKinds,
    markup: boolean,
  });
  const entries = Object.entries(others);
  const own = Object.fromEntries(entries.filter(([name]) => name in ownKinds));
  const window = checkOptions(Object.fromEntries(entries.filter(([name]) => !(name in ownKinds))));
  startFor(featuresNeeded(window));
  if (markup) checkMarkup(checkedPrompt);
  return {
    prompt: checkedPrompt,
    markup: markup === true,
    window: window as WindowOptions,
    request: { timeout, signal },
    own: own as Fields<Kinds>,
  };
}
