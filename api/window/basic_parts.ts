import { cString, gtk } from "../../ffi/mod.ts";
import type { OwnController } from "../core/own_controller.ts";
import { ownControllerOf } from "../core/own_controllers.ts";
import type { Changes, Part } from "../core/part.ts";
import { checkParent, relate } from "../core/relations.ts";
import { basicOptions } from "../model/options/basics.ts";
import { checkConsistent, constraintOptions } from "../model/options/constraints.ts";
import { hintOptions } from "../model/options/hints.ts";
import { option, optionError, words } from "../model/wording.ts";

// The GTK function that sets each boolean option, and below, each text option.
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

/** Applies the properties of `GtkWindow` itself. In each part, `prepare` checks changes and `commit` applies them. */
export const basicsPart: Part = {
  options: basicOptions,
  prepare(controller, changes) {
    if (changes.transientFor) checkParent(controller, changes.transientFor);
    return { commit: () => commitBasics(controller, changes) };
  },
};

/** Checks constraints, and applies the minimum size, the only one that GTK knows. The driver applies the rest. */
export const constraintsPart: Part = {
  options: constraintOptions,
  prepare(controller, changes) {
    checkConsistent({ ...controller.values, ...changes });
    const { values, handle } = controller;
    const commit = (): void => {
      // GTK gives an empty window a size only if both sides would be 0, and GDK warns if just one side is 0. So with a
      // minimum for one side, the other gets 1. To GTK, -1 means no minimum.
      const unset = values.minWidth || values.minHeight ? 1 : -1;
      gtk.gtk_widget_set_size_request(handle.pointer, values.minWidth || unset, values.minHeight || unset);
    };
    return { commit };
  },
};

/** Checks hints, the options that only X11 windows have. The driver applies them, so there is nothing to commit. */
export const hintsPart: Part = {
  options: hintOptions,
  prepare(_controller, { groupLeader }) {
    // A window gets its X id when it is first shown.
    if (groupLeader && ownControllerOf(groupLeader, "groupLeader").driver.xid === null) {
      throw optionError(
        "invalid",
        words`Cannot use a window that has never been shown as ${option("groupLeader")}. Show it first.`,
      );
    }
    return { commit() {} };
  },
};

function commitBasics(controller: OwnController, changes: Changes): void {
  const window = controller.handle.pointer;
  for (const name of Object.keys(FLAG_SETTERS) as (keyof typeof FLAG_SETTERS)[]) {
    if (name in changes) gtk[FLAG_SETTERS[name]](window, Number(changes[name]));
  }
  for (const name of Object.keys(TEXT_SETTERS) as (keyof typeof TEXT_SETTERS)[]) {
    const text = changes[name];
    if (text === undefined) continue;
    // gtk_window_set_startup_id reads its argument without checking for NULL.
    if (text === null && name === "startupId") continue;
    gtk[TEXT_SETTERS[name]](window, cString(text));
  }
  if ("transientFor" in changes || "group" in changes) relate(controller);
}
