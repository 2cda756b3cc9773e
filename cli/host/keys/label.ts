import { HOTKEY_LABEL } from "../../../api/model/hotkey.ts";
import { desktop, GtkwinError } from "../../../mod.ts";

interface LabellingDesktop {
  [HOTKEY_LABEL](combination: string): string;
}

/**
 * The one label of a combination, however it is spelled. A combination that cannot be a hotkey is its own label, and
 * `desktop.hotkey` says what is wrong with it.
 */
export function keyLabel(combination: string): string {
  try {
    return (desktop as typeof desktop & LabellingDesktop)[HOTKEY_LABEL](combination);
  } catch (error) {
    if (error instanceof GtkwinError) return combination;
    throw error;
  }
}
