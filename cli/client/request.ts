import { hasDisplay } from "../address.ts";
import type { JsonObject } from "../protocol.ts";
import { type Invocation, type Owner, valueFor } from "../table/command.ts";
import { hostOfWindow } from "../table/hosts.ts";
import type { Link } from "./connection.ts";
import { requestWithProgram } from "./program.ts";
import type { Session } from "./session.ts";

/** Sends a command to the host that its entry in the table chooses, and resolves with the result. */
export async function request(
  session: Session,
  call: Invocation,
  onEvent?: (event: JsonObject) => void,
): Promise<unknown> {
  const { name, command, params } = call;
  if (valueFor(command.startsProgram ?? false, call)) return await requestWithProgram(session, name, params);
  // "running" is every host that runs, and "started" is the best one, started if need be. Else it is an `Owner`.
  const choice = valueFor(command.host ?? hostOfWindow, call);
  if (choice === "running") return await requestOfEach(session, call);

  let host: Link | undefined;
  if (choice !== "started") {
    host = await findOwner(session, choice);
    if (!host && choice.ifNoHost !== "start") return choice.ifNoHost(session.addresses[0].directory);
  }
  host ??= await session.started();
  if (onEvent) host.onEvent = onEvent;
  return await host.call(name, params);
}

async function requestOfEach(session: Session, { name, params }: Invocation): Promise<unknown[]> {
  const hosts = await session.running();
  // With no display at all, an empty list would hide the real trouble. Trying to start a host reports it.
  if (hosts.length === 0 && !session.addresses.some((each) => hasDisplay(each, session.caller.env))) {
    hosts.push(await session.started());
  }
  const lists = await Promise.all(hosts.map((host) => host.call(name, params)));
  return lists.flat();
}

// The host that has the window, plugin, key or rule. If none has, the first one gets the request and gives the error.
async function findOwner(session: Session, { listMethod, listParams, matches }: Owner): Promise<Link | undefined> {
  const hosts = await session.running();
  if (hosts.length <= 1) return hosts[0];
  for (const host of hosts) {
    const items = await host.call(listMethod, listParams) as JsonObject[];
    if (items.some(matches)) return host;
  }
  return hosts[0];
}
