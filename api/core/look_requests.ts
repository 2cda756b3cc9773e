import type { ForeignWindow, Look } from "../backend/manager/manager.ts";
import type { DesktopWindowOptions } from "../model/options/table.ts";
import { option, optionError, words } from "../model/wording.ts";
import type { WindowRequest } from "./request.ts";

// A window's "look" is these three options. Each has a function that puts its value in words, for error messages.
const WORDS: Record<keyof Look, (value: number | boolean) => string> = {
  decorated: (on) => on ? "decorated" : "not decorated",
  opacity: (value) => `${Math.round(Number(value) * 100)}% opaque`,
  urgent: (on) => on ? "urgent" : "not urgent",
};
// Compositors store opacity in 8 bits, so accept a difference of half a step.
const OPACITY_SLACK = 1 / 512;

/** The requests that set the decorations, opacity and urgency of another program's window. Throws `unsupported`. */
export function lookRequests(window: ForeignWindow, options: DesktopWindowOptions): WindowRequest[] {
  return (Object.keys(WORDS) as (keyof Look)[]).flatMap((name) => {
    const value = options[name];
    if (value === undefined) return [];
    const reason = window.missingLook(name);
    if (reason) throw optionError("unsupported", words`Cannot set ${option(name)} on window ${window.id} ${reason}`);
    return {
      key: name,
      verb: "change",
      // Even where the size stays, this makes the request wait until the window manager has seen the change.
      awaitsRest: true,
      plan: () => ({
        asked: `it to be ${WORDS[name](value)}`,
        actual: () => WORDS[name](window.look()[name]),
        // As numbers, the two booleans can share the comparison that opacity needs.
        holds: () => Math.abs(Number(window.look()[name]) - Number(value)) < OPACITY_SLACK,
        send: () => window.sendLook({ [name]: value }),
      }),
    };
  });
}
