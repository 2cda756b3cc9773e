import type { Widget, WidgetValue } from "../../../mod.ts";
import { ours, type Target } from "../registry.ts";
import { type Context, type Methods, within } from "./method.ts";

type Name = Extract<keyof Methods, `widget ${string}` | "append" | "action" | "screenshot" | "beep">;

/** The methods that reach into one of our windows. */
export const contentMethods: Pick<Methods, Name> = {
  "append": (params, { host }) => ours(host.windows.one(params), "add text to").appendText(params.text),
  "widget get": (params, context) => asJson(widgetOf(params, context).get(params.property)),
  "widget set": (params, context) => widgetOf(params, context).setFromText(params.property, params.value),
  "widget wait": async (params, context) => {
    const options = { ...within(params.timeout), signal: context.peer.signal };
    return (await widgetOf(params, context).once(params.signal, options)).map(asJson);
  },
  "widget rows": (params, context) => widgetOf(params, context).setRows(params.rows ?? []),
  "widget add": (params, context) => widgetOf(params, context).add(params.file),
  "widget remove": (params, context) => widgetOf(params, context).remove(),
  "action": (params, { host }) => {
    const action = ours(host.windows.one(params), "reach the actions of").action(params.action);
    if (params.state !== undefined) action.state = params.state;
    if (params.enabled !== undefined) action.enabled = params.enabled;
    return { enabled: action.enabled, state: action.state };
  },
  "screenshot": async (params, { host }) => {
    await ours(host.windows.one(params), "take a screenshot of").screenshot(params.file);
  },
  "beep": (params, { host }) => ours(host.windows.one(params), "ring the bell for").beep(),
};

function widgetOf(params: Target & { widget: string }, { host }: Context): Widget {
  return ours(host.windows.one(params), "reach the widgets of").widget(params.widget);
}

/** The value of a property as JSON, in which a widget is its id. */
export function asJson(value: WidgetValue): unknown {
  return typeof value === "object" && value !== null && "id" in value ? value.id : value;
}
