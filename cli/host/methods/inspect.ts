import { invalid, quote } from "../../../api/model/errors.ts";
import { propertyOptions } from "../../../api/model/options/table.ts";
import { suggestion } from "../../../api/model/suggest.ts";
import { capabilities, desktop, type DesktopWindow, GtkwinError, monitors, version, Window } from "../../../mod.ts";
import { hostFile } from "../../address.ts";
import type { Greeting, JsonObject } from "../../protocol.ts";
import { type Registry, unlessGone } from "../registry.ts";
import { type Methods, within } from "./method.ts";

/** The methods that only read. */
export const inspectMethods: Pick<
  Methods,
  "hello" | "list" | "info" | "monitors" | "workspaces" | "pointer" | "pick" | "doctor"
> = {
  hello: (): Greeting => ({ version, pid: Deno.pid }),

  list({ window, where, all, fields }, { host: { windows } }) {
    const found = window === undefined ? windows.listed({ all, where }) : windows.matching({ window, where });
    return unlessGone(found, (each) => described(each, windows, fields));
  },

  info({ window, where, all, fields }, { host: { windows } }) {
    const found = windows.select({ window, where, all });
    return all ? unlessGone(found, (each) => described(each, windows, fields)) : described(found[0], windows, fields);
  },

  monitors: ({ fields }) => monitors().map((monitor) => fields ? onlyFields(monitor, fields) : monitor),

  workspaces() {
    const found = desktop.workspaces();
    if (found) return found;
    throw new GtkwinError("unsupported", capabilities().reasons.workspaces ?? "This desktop has no workspaces.");
  },

  pointer: () => desktop.pointer(),

  async pick({ timeout }, { host: { windows }, peer }) {
    const window = await desktop.pick({ ...within(timeout), signal: peer.signal });
    return window && { id: windows.idOf(window) };
  },

  doctor: (_, { host: { address, startup } }) => ({
    ...capabilities(),
    pid: Deno.pid,
    socket: hostFile(address, "sock"),
    log: hostFile(address, "log"),
    startup: startup.report(),
  }),
};

// A window's options can be large, so they are given only when they are asked for by name.
function described(window: DesktopWindow, windows: Registry, fields?: readonly string[]): object {
  const description = windows.describe(window);
  if (!fields) return description;
  const values: JsonObject = { ...description };
  for (const name of Object.keys(propertyOptions).filter((name) => !(name in values))) {
    const get = (): unknown => {
      const value = window instanceof Window ? Reflect.get(window, name) : null;
      return value instanceof Window ? windows.idOf(value) : value;
    };
    // A getter, so that only the options in `fields` are read.
    Object.defineProperty(values, name, { get, enumerable: true });
  }
  return onlyFields(values, fields);
}

function onlyFields(values: object, fields: readonly string[]): JsonObject {
  return Object.fromEntries(fields.map((field) => {
    const name = field.replace(/-([a-z])/g, (_, letter) => letter.toUpperCase());
    if (Object.hasOwn(values, name)) return [name, Reflect.get(values, name)];
    throw invalid(`There is no field ${quote(field)}.${suggestion(name, Object.keys(values))}`);
  }));
}
