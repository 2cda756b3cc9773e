// The ways in which commands choose their host.
import { GtkwinError } from "../../api/model/errors.ts";
import { looksLikeSelector } from "../../api/model/selector.ts";
import { neverIssued, noSuchWindow } from "../ids.ts";
import type { HostChoice, Invocation, Owner } from "./command.ts";

/** The host that has the window with this id or name. For a selector, or no window at all, a host is started. */
export function hostOfWindow({ params }: Invocation): HostChoice {
  const window = params.window as string | undefined;
  if (window === undefined || looksLikeSelector(window)) return "started";
  return {
    listMethod: "list",
    listParams: { window, fields: ["id"] },
    // `list` has picked the window out already, so any item is a match.
    matches: () => true,
    ifNoHost() {
      throw noSuchWindow(window);
    },
  };
}

/** With no host running, a window may yet appear, and one that was ever opened has closed. */
export function hostForWait(call: Invocation): HostChoice {
  const host = hostOfWindow(call);
  if (typeof host === "string") return host;
  const { window, event = "close", all } = call.params as { window: string; event?: string; all?: boolean };
  if (event === "appear") return { ...host, ifNoHost: "start" };
  // "close" and "closed" are the same wait.
  if (!event.startsWith("close")) return host;
  return {
    ...host,
    ifNoHost(directory) {
      if (neverIssued(directory, window)) throw noSuchWindow(window);
      return all ? [] : null;
    },
  };
}

/** Only a host can see other programs' windows. Our own are all in the hosts that run. */
export function hostForList({ params }: Invocation): HostChoice {
  const includesOthers = params.all || params.where || looksLikeSelector(String(params.window ?? ""));
  return includesOthers ? "started" : "running";
}

/** The host that has loaded the plugin. */
export function hostOfPlugin({ params }: Invocation): Owner {
  return {
    listMethod: "plugin list",
    matches: ({ name }) => name === params.plugin,
    ifNoHost() {
      throw new GtkwinError("not-found", `There is no plugin "${params.plugin}": none is loaded.`);
    },
  };
}
