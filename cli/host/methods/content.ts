import type { Widget, WidgetValue } from "../../../mod.ts";
import { ours } from "../registry.ts";
import { type Context, type Methods, within } from "./method.ts";

/** The methods that reach into one of our windows. */
export const contentMethods: Pick<Methods, "append" | `widget ${"get" | "set" | "wait"}` | "screenshot" | "beep"> = {
  "append": ({ window, text }, { host }) => ours(host.windows.one(window), "add text to").appendText(text),
  "widget get": (params, context) => asJson(widgetOf(params, context).get(params.property)),
  "widget set": (params, context) => widgetOf(params, context).setFromText(params.property, params.value),
  "widget wait": async (params, context) => {
    const options = { ...within(params.timeout), signal: context.peer.signal };
    return (await widgetOf(params, context).once(params.signal, options)).map(asJson);
  },
  "screenshot": async ({ window, file }, { host }) => {
    await ours(host.windows.one(window), "take a screenshot of").screenshot(file);
  },
  "beep": ({ window }, { host }) => ours(host.windows.one(window), "ring the bell for").beep(),
};

function widgetOf({ window, widget }: { window: string; widget: string }, { host }: Context): Widget {
  return ours(host.windows.one(window), "reach the widgets of").widget(widget);
}

/** The value of a property as JSON, in which a widget is its id. */
export function asJson(value: WidgetValue): unknown {
  return typeof value === "object" && value !== null && "id" in value ? value.id : value;
}
