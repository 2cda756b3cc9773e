import { nullable, text } from "./kinds.ts";
import type { OptionSpecs } from "./spec.ts";

/** What a window shows. It works on every backend. */
export interface ContentProperties {
  /** Plain text, never markup. Calls `gtk_label_set_text`. */
  text: string | null;
}

/** The specs of {@linkcode ContentProperties}. */
export const contentOptions: OptionSpecs<ContentProperties> = {
  text: { kind: nullable(text(1 << 20)), initial: null, help: "Plain text to show" },
};
