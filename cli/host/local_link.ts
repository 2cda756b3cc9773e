import { version } from "../../api/model/version.ts";
import type { Link } from "../client/connection.ts";
import { fromWire } from "../protocol.ts";
import type { HostCommandName } from "../table/commands.ts";
import { carryOut } from "./dispatch.ts";
import type { Client, HostServices } from "./methods/method.ts";

/** A link to the host from inside it, over which the client's code can run a command line on behalf of `peer`. */
export function localLink(host: HostServices, peer: Client & { readonly gone: Promise<void> }): Link {
  return {
    address: host.address,
    host: { version, pid: Deno.pid },
    lost: false,
    // The user of the link replaces this to get events.
    onEvent() {},
    async call(name, params = {}) {
      const response = throughJson(await carryOut(name as HostCommandName, throughJson(params), { host, peer }));
      if ("error" in response) throw fromWire(response.error);
      return response.result;
    },
    ended: () => peer.gone,
    // There is no socket to close.
    [Symbol.dispose]() {},
  };
}

/** A link to the host for a command that no client waits for. The signal stands for the client's going. */
export function unattendedLink(host: HostServices, signal: AbortSignal): Link {
  const gone = new Promise<void>((resolve) => signal.addEventListener("abort", () => resolve()));
  const link: Link = localLink(host, { pending: 0, signal, gone, notify: (event) => link.onEvent(event) });
  return link;
}

/** A value just as the socket would have carried it. */
function throughJson<T>(value: T): T {
  return JSON.parse(JSON.stringify(value));
}
