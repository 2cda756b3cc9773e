import { GtkwinError, quote } from "../../../model/errors.ts";
import type { Operation, Snapshot } from "./link.ts";

/**
 * The version of the JSON that `agent.js` takes and gives. GNOME keeps an older extension loaded until the next login.
 */
export const AGENT_VERSION = 1;

/** The JSON of a request to an agent, which is our code that runs inside KWin or GNOME Shell. */
export function encodeRequest(operations: readonly Operation[]): string {
  return JSON.stringify({ version: AGENT_VERSION, operations });
}

/** The desktop in an agent's answer, or `null` if the agent is of another version. */
export function decodeAnswer(text: string, compositor: string): Snapshot | null {
  const { version, snapshot, error } = JSON.parse(text) as { version: number; snapshot: Snapshot; error?: string };
  if (version !== AGENT_VERSION) return null;
  if (error !== undefined) throw new GtkwinError("refused", `${compositor} could not do that: ${quote(error)}.`);
  return snapshot;
}
