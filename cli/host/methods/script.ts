import { quote } from "../../../api/model/errors.ts";
import { isBackgroundOrPanel } from "../../../api/model/window_type.ts";
import {
  capabilities,
  desktop,
  type DesktopWindow,
  GtkwinError,
  type LayoutWindow,
  restoreLayout,
  saveLayout,
  Window,
} from "../../../mod.ts";
import { narrowed, type Registry, unlessGone } from "../registry.ts";
import { type Methods, within } from "./method.ts";

type Name = Extract<keyof Methods, `layout ${string}` | `plugin ${string}` | "retire" | "quit">;

/** The most missing windows that an error names. */
const MAX_NAMED = 5;

/** The methods for layouts, plugins and the host itself. */
export const scriptMethods: Pick<Methods, Name> = {
  async "layout save"({ file, windows: words, where, all }, { host: { windows } }) {
    const chosen = words?.length
      ? words.flatMap((window) => windows.select({ window, where, all }))
      : narrowed(withoutBackgroundAndPanels(everyWindow(windows), windows), where);
    if (chosen.length === 0) throw noneFound("Cannot save a layout: there is no window.");
    await saveLayout(file, named(chosen, windows));
  },

  async "layout restore"({ file, timeout }, { host: { windows } }) {
    const { restored, missing } = await restoreLayout(file, named(everyWindow(windows), windows), within(timeout));
    if (restored.length === 0 && missing.length > 0) {
      const some = missing.slice(0, MAX_NAMED).map(quote).join(", ");
      throw noneFound(`None of the layout's windows is open. It has ${some}${missing[MAX_NAMED] ? ", …" : "."}`);
    }
    return { restored: unlessGone(restored, (window) => windows.idOf(window)), missing };
  },

  "plugin load": ({ file }, { host }) => host.plugins.load(file),
  "plugin unload": ({ plugin }, { host }) => host.plugins.unload(plugin),
  "plugin list": (_, { host }) => host.plugins.list(),
  "plugin configure": ({ plugin, settings }, { host }) => host.plugins.configure(plugin, settings ?? []),
  "retire": (_, { host }) => host.retire(),
  "quit": (_, { host }) => host.end("asked to quit"),
};

// Where the host sees only some programs' windows, it cannot say that there is none.
function noneFound(message: string): GtkwinError {
  const { features, reasons } = capabilities();
  if (features.allWindows || !features.foreignWindows) return new GtkwinError("not-found", message);
  return new GtkwinError("unsupported", `No window for the layout is in sight. ${reasons.allWindows}`);
}

function everyWindow(windows: Registry): DesktopWindow[] {
  const own = windows.all();
  return capabilities().features.foreignWindows ? [...own, ...desktop.windows()] : own;
}

// The background and the panels are the desktop's to place, unless a script has made and named them.
function withoutBackgroundAndPanels(all: readonly DesktopWindow[], windows: Registry): DesktopWindow[] {
  const described = unlessGone(all, (window) => ({ window, ...windows.describe(window) }));
  return described.filter(({ name, type }) => name !== null || !isBackgroundOrPanel(type)).map(({ window }) => window);
}

function named(chosen: readonly DesktopWindow[], windows: Registry): LayoutWindow[] {
  return [...new Set(chosen)].map((window) => ({
    window,
    name: (window instanceof Window && windows.entry(window).name) || undefined,
  }));
}
