import { cString, glib, gtk, readString } from "../../ffi/mod.ts";
import { invalid } from "../errors.ts";
import { basicOptions } from "../options/basics.ts";
import { checkConsistent, constraintOptions } from "../options/constraints.ts";
import { hintOptions } from "../options/hints.ts";
import type { WindowCore } from "./core.ts";
import type { Changes, Part } from "./part.ts";
import { coreOf, ownWindows } from "./registry.ts";

type Pointer = Deno.PointerValue;

/** The properties that GTK holds, and may change itself: how each is read. The others are only ever set by us. */
export const gtkReaders = {
  title: (window: Pointer): string => readString(gtk.gtk_window_get_title(window)) ?? "",
  resizable: (window: Pointer): boolean => gtk.gtk_window_get_resizable(window) !== 0,
  decorated: (window: Pointer): boolean => gtk.gtk_window_get_decorated(window) !== 0,
  deletable: (window: Pointer): boolean => gtk.gtk_window_get_deletable(window) !== 0,
  modal: (window: Pointer): boolean => gtk.gtk_window_get_modal(window) !== 0,
  destroyWithParent: (window: Pointer): boolean => gtk.gtk_window_get_destroy_with_parent(window) !== 0,
  hideOnClose: (window: Pointer): boolean => gtk.gtk_window_get_hide_on_close(window) !== 0,
  iconName: (window: Pointer): string | null => readString(gtk.gtk_window_get_icon_name(window)),
  focusVisible: (window: Pointer): boolean => gtk.gtk_window_get_focus_visible(window) !== 0,
  mnemonicsVisible: (window: Pointer): boolean => gtk.gtk_window_get_mnemonics_visible(window) !== 0,
  handleMenubarAccel: (window: Pointer): boolean => gtk.gtk_window_get_handle_menubar_accel(window) !== 0,
};

const FLAG_SETTERS = {
  resizable: "gtk_window_set_resizable",
  decorated: "gtk_window_set_decorated",
  deletable: "gtk_window_set_deletable",
  modal: "gtk_window_set_modal",
  destroyWithParent: "gtk_window_set_destroy_with_parent",
  hideOnClose: "gtk_window_set_hide_on_close",
  focusVisible: "gtk_window_set_focus_visible",
  mnemonicsVisible: "gtk_window_set_mnemonics_visible",
  handleMenubarAccel: "gtk_window_set_handle_menubar_accel",
} as const;

const TEXT_SETTERS = {
  title: "gtk_window_set_title",
  iconName: "gtk_window_set_icon_name",
  startupId: "gtk_window_set_startup_id",
} as const;

/** Applies the properties of `GtkWindow` itself. */
export const basicsPart: Part = {
  options: basicOptions,
  prepare(core, changes) {
    const parent = changes.transientFor ? coreOf(changes.transientFor, "transientFor") : null;
    for (let above = parent; above; above = above.values.transientFor && coreOf(above.values.transientFor)) {
      if (above === core) {
        throw invalid("Cannot make a window transient for itself, or for a window that belongs to it.");
      }
    }
    return { commit: () => commitBasics(core, changes) };
  },
};

/** Checks constraints, and applies the only ones that GTK knows. The driver applies the rest. */
export const constraintsPart: Part = {
  options: constraintOptions,
  prepare(core, changes) {
    checkConsistent({ ...core.values, ...changes });
    const { values, handle } = core;
    const commit = (): void => {
      // GTK gives an empty window a size only if both sides would be 0, and GDK warns of one side that is.
      const unset = values.minWidth || values.minHeight ? 1 : -1;
      gtk.gtk_widget_set_size_request(handle.pointer, values.minWidth || unset, values.minHeight || unset);
    };
    return { commit };
  },
};

/** Checks hints. The driver applies them. */
export const hintsPart: Part = {
  options: hintOptions,
  prepare(_core, { groupLeader }) {
    if (groupLeader && coreOf(groupLeader, "groupLeader").driver.xid === null) {
      throw invalid("Cannot use a window that has never been shown as groupLeader. Show it first.");
    }
    return { commit() {} };
  },
};

function commitBasics(core: WindowCore, changes: Changes): void {
  const window = core.handle.pointer;
  for (const name of Object.keys(FLAG_SETTERS) as (keyof typeof FLAG_SETTERS)[]) {
    if (name in changes) gtk[FLAG_SETTERS[name]](window, Number(changes[name]));
  }
  for (const name of Object.keys(TEXT_SETTERS) as (keyof typeof TEXT_SETTERS)[]) {
    const text = changes[name];
    // GTK reads a start-up id without checking that there is one.
    if (text !== undefined && (text !== null || name !== "startupId")) gtk[TEXT_SETTERS[name]](window, cString(text));
  }
  if ("transientFor" in changes || "group" in changes) relate(core);
}

/** Gives a window the parent and the group in its `values`. They go together, as a parent brings its own group. */
export function relate(core: WindowCore): void {
  const [window, { transientFor, group: name }] = [core.handle.pointer, core.values];
  // GTK takes a window out of its group when it loses its parent, and complains if it is in none by then.
  gtk.gtk_window_set_transient_for(window, null);
  if (gtk.gtk_window_has_group(window)) gtk.gtk_window_group_remove_window(gtk.gtk_window_get_group(window), window);
  if (transientFor) gtk.gtk_window_set_transient_for(window, transientFor.handle);
  if (name === null) return;
  // The members own a GtkWindowGroup, so it is found through one of them and goes with the last.
  const member = [...ownWindows].find((other) => other !== core && other.values.group === name);
  const group = member
    ? glib.g_object_ref(gtk.gtk_window_get_group(member.handle.pointer))
    : gtk.gtk_window_group_new();
  gtk.gtk_window_group_add_window(group, window);
  glib.g_object_unref(group);
}
