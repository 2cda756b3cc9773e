import type { BusCall, BusMessage } from "../../../runtime/bus_message.ts";
import { gnomeExtension } from "./files.ts";

// When our extension is not on the bus, GNOME Shell is asked for its state, so that the error can say what to do.

const SHELL = { destination: "org.gnome.Shell", path: "/org/gnome/Shell", interface: "org.gnome.Shell.Extensions" };
/** The values of the shell's `ExtensionState` that have a message of their own. Any other counts as turned off. */
const State = { error: 3, outOfDate: 4, uninstalled: 99 } as const;

/** The advice for an extension that has to be installed again. */
export const SET_UP_AGAIN = 'Run "gtkwin setup" again, and log in again.';

/** The match rule for the signal that an extension's state has changed. */
export const STATE_CHANGES = `type='signal',interface='${SHELL.interface}',member='ExtensionStateChanged'`;

/** The call that asks the shell about our extension. */
export function stateQuestion(): BusCall {
  // The extension's id is the same for every version of GNOME, so any version will do.
  return { ...SHELL, member: "GetExtensionInfo", args: [gnomeExtension(0).uuid] };
}

/** Why the extension is not on the bus and what to do, from the shell's answer. It follows "gtkwin's extension". */
export function explainAbsence(answer: BusMessage | null): string {
  if (answer?.kind !== "reply") return "cannot be asked for, since the shell does not answer. Try again in a moment.";
  // The answer is a dictionary in GVariant's text form. It has no state if the shell does not know the extension.
  const state = Number(/'state': <(\d+)/.exec(answer.args[0])?.[1] ?? State.uninstalled);
  if (state === State.uninstalled) return 'is not loaded. Run "gtkwin setup", and log in again.';
  if (state === State.outOfDate) {
    return `was set up for another GNOME, and the shell has turned it off. ${SET_UP_AGAIN}`;
  }
  if (state === State.error) return `has failed to start, as it may after a GNOME upgrade. ${SET_UP_AGAIN}`;
  return 'is turned off, as it is while the screen is locked. Unlock it, or turn it on with "gtkwin setup".';
}
