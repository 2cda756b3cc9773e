import type { Capabilities } from "../../mod.ts";
import { type Invocation, valueFor } from "../table/command.ts";
import { warnForAllMatches } from "../table/full_view.ts";
import type { Session } from "./session.ts";

/** How long a wait for a window goes on in silence, in milliseconds. Most windows that the host can see come sooner. */
const QUIET_WAIT = 5000;

/** Makes a request, and warns if its answer is meant to cover every program's windows and the host sees only some. */
export async function warnOfPartialView<T>(session: Session, call: Invocation, request: () => Promise<T>): Promise<T> {
  // When to warn, if at all.
  const when = valueFor(call.command.needsFullView ?? warnForAllMatches, call);
  if (when === "while-waiting") {
    // A warning that cannot be had must not end the wait.
    const timer = setTimeout(() => warnIfPartial(session).catch(() => {}), QUIET_WAIT);
    return await request().finally(() => clearTimeout(timer));
  }
  if (when === "before") await warnIfPartial(session);
  const result = await request();
  if (when === "after") await warnIfPartial(session);
  return result;
}

async function warnIfPartial(session: Session): Promise<void> {
  const host = await session.started();
  const { features, reasons } = await host.call("doctor") as Capabilities;
  if (features.foreignWindows && !features.allWindows) {
    session.caller.complain(`warning: Some windows may be left out. ${reasons.allWindows}`);
  }
}
