import type { ForeignWindow, Look } from "../backend/manager/manager.ts";
import type { DesktopWindowOptions } from "../model/options/table.ts";
import { option, optionError, words } from "../model/wording.ts";
import type { WindowRequest } from "./request.ts";

const WORDS: Record<keyof Look, (value: number | boolean) => string> = {
  decorated: (on) => on ? "decorated" : "not decorated",
  opacity: (value) => `${Math.round(Number(value) * 100)}% opaque`,
  urgent: (on) => on ? "urgent" : "not urgent",
};
// A compositor has 8 bits for it.
const OPACITY_SLACK = 1 / 512;

/** The requests for the look of another program's window that some options stand for. Throws `unsupported`. */
export function lookRequests(window: ForeignWindow, options: DesktopWindowOptions): WindowRequest[] {
  return (Object.keys(WORDS) as (keyof Look)[]).flatMap((name) => {
    const value = options[name];
    if (value === undefined) return [];
    const reason = window.missingLook(name);
    if (reason) throw optionError("unsupported", words`Cannot set ${option(name)} on window ${window.id} ${reason}`);
    return {
      key: name,
      verb: "change",
      // Not only for the size: the window manager is to have seen it.
      resizes: true,
      plan: () => ({
        asked: `it to be ${WORDS[name](value)}`,
        actual: () => WORDS[name](window.look()[name]),
        holds: () => Math.abs(Number(window.look()[name]) - Number(value)) < OPACITY_SLACK,
        send: () => window.sendLook({ [name]: value }),
      }),
    };
  });
}
