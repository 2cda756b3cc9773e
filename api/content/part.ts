import { cString, gtk } from "../../ffi/mod.ts";
import { contentOptions } from "../options/content.ts";
import type { Part } from "../window/part.ts";

/** Applies what a window shows. */
export const contentPart: Part = {
  options: contentOptions,
  prepare: (core, { text = null }) => ({
    commit: () =>
      gtk.gtk_window_set_child(core.handle.pointer, text === null ? null : gtk.gtk_label_new(cString(text))),
  }),
};
