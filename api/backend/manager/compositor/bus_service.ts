import { type Bus, DAEMON } from "../../../runtime/bus.ts";
import type { BusMessage } from "../../../runtime/bus_message.ts";
import type { DisplayOwner } from "./display_owner.ts";
import { ANSWER_MILLISECONDS } from "./link.ts";

/** A name on the session bus that our compositor may hold, now or later. */
export class BusService {
  readonly #bus: Bus;
  readonly #name: string;
  readonly #owner: DisplayOwner;
  /** The cached result of `address`. `undefined` before the first lookup, and after the name has changed owner. */
  #address: string | null | undefined;

  constructor(bus: Bus, name: string, owner: DisplayOwner) {
    this.#bus = bus;
    this.#name = name;
    this.#owner = owner;
    // Subscribes to changes of the name's owner. Whoever reads the bus passes them to `noteChange`.
    const rule = `type='signal',sender='${DAEMON.destination}',member='NameOwnerChanged',arg0='${name}'`;
    bus.send({ ...DAEMON, member: "AddMatch", args: [rule] });
  }

  /** The unique bus name of the name's owner. `null` if it has none, or the owner is not our display's compositor. */
  address(): string | null {
    if (this.#address === undefined) this.#address = this.#lookUp();
    return this.#address;
  }

  /** If a message says that the name has changed owner, drops the cached address and returns true. */
  noteChange({ kind, name, args }: BusMessage): boolean {
    const isChange = kind === "signal" && name === "NameOwnerChanged" && args[0] === this.#name;
    if (isChange) this.#address = undefined;
    return isChange;
  }

  #lookUp(): string | null {
    const address = this.#askDaemon("GetNameOwner", this.#name);
    if (address === undefined) return null;
    const pid = Number(this.#askDaemon("GetConnectionUnixProcessID", address));
    return this.#owner.is(pid) ? address : null;
  }

  #askDaemon(member: string, argument: string): string | undefined {
    const answer = this.#bus.call({ ...DAEMON, member, args: [argument] }, ANSWER_MILLISECONDS);
    return answer?.kind === "reply" ? answer.args[0] : undefined;
  }
}
