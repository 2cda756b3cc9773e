import { version } from "../../api/model/version.ts";
import type { BackendName } from "../../mod.ts";
import { type Address, addresses } from "../address.ts";
import { type Caller, thisProcess } from "./caller.ts";
import { Connection, type Link } from "./connection.ts";

/** What a session is made with. */
export interface SessionOptions {
  backend?: BackendName;
  caller?: Caller;
  /** A link that is there already, as one is for a command that runs inside the host. */
  link?: Link;
  /** The only hosts to use, in place of those that the caller's environment names. */
  addresses?: Address[];
}

/** The connections of one run of the command to its hosts. A desktop with both X11 and Wayland may have two. */
export class Session implements Disposable {
  readonly caller: Caller;
  readonly #backend?: BackendName;
  readonly #connections = new Map<BackendName, Link>();
  #addresses?: Address[];

  constructor({ backend, caller = thisProcess, link, addresses }: SessionOptions = {}) {
    this.caller = caller;
    this.#backend = backend;
    this.#addresses = addresses;
    if (link) this.#connections.set(link.address.backend, link);
  }

  [Symbol.dispose](): void {
    for (const link of this.#connections.values()) link[Symbol.dispose]();
  }

  /** The hosts that could be used, best first. */
  get addresses(): Address[] {
    this.#addresses ??= addresses(this.#backend, this.caller.env);
    return this.#addresses;
  }

  /** The best host that runs or can be started. */
  async started(): Promise<Link> {
    const failures: unknown[] = [];
    for (const address of this.addresses) {
      const running = await this.#ofThisVersion(address);
      if (running) return running;
      try {
        return await this.#launch(address);
      } catch (error) {
        failures.push(error);
      }
    }
    throw failures[0];
  }

  /** The hosts that run. */
  async running(): Promise<Link[]> {
    const found: Link[] = [];
    for (const address of this.addresses) {
      const link = await this.#ofThisVersion(address);
      if (link) found.push(link);
    }
    return found;
  }

  async #launch(address: Address): Promise<Link> {
    const { launch } = await import("./launch.ts");
    const link = await launch(address);
    this.#connections.set(address.backend, link);
    if (link.host.version === version) return link;
    const { otherVersionError } = await import("./other_version.ts");
    throw otherVersionError(link);
  }

  // An idle host of another version is retired. If `gtkwin start` had told it to stay, a new one takes its place.
  async #ofThisVersion(address: Address): Promise<Link | undefined> {
    const link = await this.connect(address);
    if (!link || link.host.version === version) return link;
    const { retire } = await import("./other_version.ts");
    const { stays } = await retire(link);
    if (!stays) return undefined;
    const successor = await this.#launch(address);
    await successor.call("start");
    return successor;
  }

  /** The link to the host at an address, whatever its version, if one runs there. */
  async connect(address: Address): Promise<Link | undefined> {
    const known = this.#connections.get(address.backend);
    const connection = known && !known.lost ? known : await Connection.open(address);
    if (connection) this.#connections.set(address.backend, connection);
    return connection;
  }
}
