import { GtkwinError } from "../../api/model/errors.ts";
import { messageOf } from "../protocol.ts";

/** The least that Deno must allow the command. */
export const PERMISSIONS = "--allow-env --allow-read --allow-write --allow-net --allow-run --allow-sys=uid";

/** An error, with a refusal by Deno or by the system turned into `unavailable`. */
export function explained(error: unknown): unknown {
  if (error instanceof Deno.errors.NotCapable) {
    const flag = /--allow-\w+/.exec(error.message)?.[0] ?? "--allow-all";
    const need = error.message.replace(/, run again.*/s, "");
    return new GtkwinError("unavailable", `Run Deno with ${flag} (${need}). The command needs ${PERMISSIONS}.`);
  }
  const fromSystem = error instanceof Error && /\(os error \d+\)/.test(error.message);
  return fromSystem ? new GtkwinError("unavailable", error.message) : error;
}

/** What to tell the user about an error. */
export function describe(error: unknown): string {
  if (error instanceof GtkwinError) return error.message;
  return `This is a bug in gtkwin: ${messageOf(error)}. Please report it, with the log that "gtkwin doctor" names.`;
}
