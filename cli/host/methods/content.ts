import { ours } from "../registry.ts";
import type { Methods } from "./method.ts";

/** The methods that reach into one of our windows. */
export const contentMethods: Pick<Methods, "append" | "widget get" | "widget set" | "screenshot" | "beep"> = {
  "append": ({ window, text }, { host }) => ours(host.windows.one(window), "add text to").appendText(text),
  "widget get": ({ window, widget, property }, { host }) =>
    ours(host.windows.one(window), "reach the widgets of").widget(widget).get(property),
  "widget set": ({ window, widget, property, value }, { host }) =>
    ours(host.windows.one(window), "reach the widgets of").widget(widget).setFromText(property, value),
  "screenshot": async ({ window, file }, { host }) => {
    await ours(host.windows.one(window), "take a screenshot of").screenshot(file);
  },
  "beep": ({ window }, { host }) => ours(host.windows.one(window), "ring the bell for").beep(),
};
