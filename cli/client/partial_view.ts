import type { Capabilities } from "../../mod.ts";
import type { Invocation } from "./parse.ts";
import type { Session } from "./session.ts";

/** How long a wait for a window goes on in silence, in milliseconds. Most that we can see appear sooner. */
const QUIET_WAIT = 5000;

/**
 * Makes a request, and warns if its answer is meant to cover every program's windows and the host sees only some. A
 * request that may never end is warned of while it lasts.
 */
export async function warnOfPartialView<T>(session: Session, call: Invocation, request: () => Promise<T>): Promise<T> {
  const warn = async (): Promise<void> => {
    const { features, reasons } = await session.request("doctor", {}) as Capabilities;
    if (features.foreignWindows && !features.allWindows) {
      session.caller.complain(`warning: Some windows may be left out. ${reasons.allWindows}`);
    }
  };
  const { name, params } = call;
  if (name === "wait" && params.event === "appear" && describesWindows(params.window)) {
    const timer = setTimeout(() => warn().catch(() => {}), QUIET_WAIT);
    return await request().finally(() => clearTimeout(timer));
  }
  if (!coversDesktop(call)) return await request();
  if (name === "watch") await warn();
  const result = await request();
  if (name !== "watch") await warn();
  return result;
}

function coversDesktop({ name, params: { window, windows, where, all } }: Invocation): boolean {
  if (name === "layout restore") return true;
  if (name === "layout save") return !Array.isArray(windows) || windows.length === 0 || windows.some(describesWindows);
  if (window === undefined) return Boolean(all || where);
  return describesWindows(window) && (Boolean(all) || name === "list");
}

// An id, a name or `active` stands for one window, which is either seen or not.
function describesWindows(word: unknown): boolean {
  return /^(title|class|pid|type|workspace):/.test(String(word));
}
