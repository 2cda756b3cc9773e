import { dialogs, type QuestionOptions } from "../../../mod.ts";
import type { JsonObject } from "../../protocol.ts";
import { spendStartupId } from "../startup_ids.ts";
import { type Context, type Methods, within } from "./method.ts";
import { resolved } from "./open.ts";

/** The methods that ask the user something. The answer goes to the client that asked, and the window goes with it. */
export const askMethods: Pick<Methods, Extract<keyof Methods, `ask ${string}`>> = {
  "ask text": async ({ prompt, value, ...given }, context) => ({
    answer: await dialogs.text(prompt, { ...optionsOf(given, context), value }),
  }),
  "ask password": async ({ prompt, ...given }, context) => ({
    answer: await dialogs.password(prompt, optionsOf(given, context)),
  }),
  "ask confirm": async ({ prompt, ...given }, context) => ({
    answer: await dialogs.confirm(prompt, optionsOf(given, context)),
  }),
  "ask choice": async ({ prompt, items = [], multiple, ...given }, context) => {
    const options = optionsOf(given, context);
    if (multiple) return { answer: await dialogs.choice(prompt, items, { ...options, multiple }) };
    return { answer: await dialogs.choice(prompt, items, options) };
  },
  "ask file": forPath("file"),
  "ask folder": forPath("folder"),
  "ask save": forPath("save"),
};

function forPath(kind: "file" | "folder" | "save"): Methods["ask file"] {
  return async ({ prompt, value, ...given }, context) => ({
    answer: await dialogs[kind](prompt, { ...optionsOf(given, context), value }),
  });
}

// As for `open`, a timeout of 0 is none.
function optionsOf({ timeout, ...given }: JsonObject & { timeout?: number }, context: Context): QuestionOptions {
  return { ...spendStartupId(resolved(given, context)), ...within(timeout || undefined), signal: context.peer.signal };
}
