import { basicOptions } from "../../api/model/options/basics.ts";
import type { JsonObject } from "../protocol.ts";
import type { Session } from "./session.ts";

/** Where a launcher leaves its id for each window system, with that system's own variable first. */
const VARIABLES = {
  x11: ["DESKTOP_STARTUP_ID", "XDG_ACTIVATION_TOKEN"],
  wayland: ["XDG_ACTIVATION_TOKEN", "DESKTOP_STARTUP_ID"],
};

/**
 * The params of a new window, with the start-up id or activation token that the caller was launched with. The desktop
 * uses the id to give the window the focus, and to end its busy cursor.
 */
export async function withStartupId(session: Session, params: JsonObject): Promise<JsonObject> {
  if ("startupId" in params || params.hidden) return params;
  const { address } = await session.started();
  const startupId = VARIABLES[address.backend].map((name) => session.caller.env.get(name)).find(isUsable);
  return startupId ? { ...params, startupId } : params;
}

// The user did not type the id, so a malformed one is ignored and does not fail the command.
function isUsable(id: string | undefined): boolean {
  try {
    return id !== undefined && basicOptions.startupId.kind.check(id, "id") !== null;
  } catch {
    return false;
  }
}
