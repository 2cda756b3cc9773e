import { GtkwinError } from "../../api/model/errors.ts";
import { looksLikeSelector } from "../../api/model/selector.ts";
import { version } from "../../api/model/version.ts";
import type { BackendName } from "../../mod.ts";
import { type Address, addresses, hasDisplay } from "../address.ts";
import { neverIssued, noSuchWindow } from "../ids.ts";
import type { JsonObject } from "../protocol.ts";
import type { CommandName } from "../table/commands.ts";
import { type Caller, thisProcess } from "./caller.ts";
import { Connection, type Link } from "./connection.ts";

/** What a session is made with. */
export interface SessionOptions {
  backend?: BackendName;
  caller?: Caller;
  /** A link that is there already, as one is for a command that runs inside the host. */
  link?: Link;
}

/** The way from one run of the command to its hosts. A desktop with both X11 and Wayland may have two. */
export class Session implements Disposable {
  readonly caller: Caller;
  readonly #backend?: BackendName;
  readonly #connections = new Map<BackendName, Link>();
  #known?: Address[];

  constructor({ backend, caller = thisProcess, link }: SessionOptions = {}) {
    this.caller = caller;
    this.#backend = backend;
    if (link) this.#connections.set(link.address.backend, link);
  }

  [Symbol.dispose](): void {
    for (const link of this.#connections.values()) link[Symbol.dispose]();
  }

  /** The hosts that could be used, best first. */
  get addresses(): Address[] {
    return this.#known ??= addresses(this.#backend, this.caller.env);
  }

  /** Has a host carry out a command. None is started where having none is answer enough. */
  async request(name: CommandName, params: JsonObject, onEvent?: (event: JsonObject) => void): Promise<unknown> {
    if (name === "quit") return await this.#quit();
    const { window, event = "close" } = params as { window?: string; event?: string };
    if (
      name === "plugin list" || (name === "list" && !params.all && !params.where && !looksLikeSelector(window ?? ""))
    ) {
      const hosts = await this.running();
      // With no display at all, an empty list would hide the real trouble.
      if (hosts.length === 0 && !this.addresses.some((each) => hasDisplay(each, this.caller.env))) {
        hosts.push(await this.started());
      }
      return (await Promise.all(hosts.map((host) => host.call(name, params)))).flat();
    }
    let host: Link | undefined;
    if (typeof params.plugin === "string") {
      host = await this.#owner("plugin list", {}, ({ name }) => name === params.plugin);
      if (!host) throw new GtkwinError("not-found", `There is no plugin "${params.plugin}": none is loaded.`);
    } else if (window !== undefined && !looksLikeSelector(window) && name !== "list") {
      host = await this.#owner("list", { window, fields: ["id"] }, () => true);
      if (!host && !(name === "wait" && event === "appear")) {
        const closed = name === "wait" && event.startsWith("close");
        if (closed && !neverIssued(this.addresses[0].directory, window)) return params.all ? [] : null;
        throw noSuchWindow(window);
      }
    }
    host ??= await this.started();
    if (onEvent) host.onEvent = onEvent;
    return await host.call(name, params);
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
    for (const address of this.addresses) found.push(...[await this.#ofThisVersion(address)].filter((each) => !!each));
    return found;
  }

  async #launch(address: Address): Promise<Link> {
    const link = await (await import("./launch.ts")).launch(address);
    this.#connections.set(address.backend, link);
    if (link.host.version !== version) throw (await import("./other_version.ts")).inTheWay(link);
    return link;
  }

  async #ofThisVersion(address: Address): Promise<Link | undefined> {
    const link = await this.#connect(address);
    if (!link || link.host.version === version) return link;
    const { stays } = await (await import("./other_version.ts")).retire(link);
    if (!stays) return undefined;
    const successor = await this.#launch(address);
    await successor.call("start");
    return successor;
  }

  async #connect(address: Address): Promise<Link | undefined> {
    const known = this.#connections.get(address.backend);
    const connection = known && !known.lost ? known : await Connection.open(address);
    if (connection) this.#connections.set(address.backend, connection);
    return connection;
  }

  async #owner(
    list: CommandName,
    params: JsonObject,
    matches: (entry: JsonObject) => boolean,
  ): Promise<Link | undefined> {
    const hosts = await this.running();
    for (const host of hosts.length > 1 ? hosts : []) {
      if ((await host.call(list, params) as JsonObject[]).some(matches)) return host;
    }
    return hosts[0];
  }

  async #quit(): Promise<null> {
    for (const address of this.addresses) {
      const host = await this.#connect(address);
      if (!host) continue;
      await host.call("quit").catch((error) => host.lost || Promise.reject(error));
      await host.ended();
    }
    return null;
  }
}
