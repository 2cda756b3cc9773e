import { type Address, atSocket, hostFile } from "../address.ts";
import { respond } from "./dispatch.ts";
import { log, trimLog } from "./log.ts";
import type { HostServices } from "./methods/method.ts";
import { Peer } from "./peer.ts";
import { Plugins } from "./plugins/plugins.ts";
import { isGone, Registry } from "./registry.ts";

/** How long a host with no window, plugin or client stays, in milliseconds. */
const LINGER = 3000;
/** How long a host that is ending waits for slow clients to take its last words. */
const LAST_WORDS = 1000;
const ACCEPT_PAUSE = 200;

/** The process that holds the windows of one display. It ends when nothing needs it. */
export class Host implements HostServices {
  readonly address: Address;
  readonly windows: Registry;
  readonly plugins: Plugins;
  readonly #peers = new Set<Peer>();
  #listener?: Deno.Listener;
  #idleTimer?: ReturnType<typeof setTimeout>;
  #ending?: Promise<void>;

  constructor(address: Address) {
    this.address = address;
    this.windows = new Registry(address.directory, () => this.#reconsider());
    this.plugins = new Plugins(this.windows, () => this.#reconsider());
  }

  /** Starts to serve. The caller holds the lock, so a socket that is already there is a dead host's. */
  async listen(): Promise<void> {
    this.#removeSocket();
    const listener = this.#listener = await atSocket(this.address, (path) => Deno.listen({ transport: "unix", path }));
    for (const signal of ["SIGTERM", "SIGINT", "SIGHUP"] as const) {
      Deno.addSignalListener(signal, () => this.end(signal));
    }
    addEventListener("error", (event) => this.#survive(event, event.error));
    addEventListener("unhandledrejection", (event) => this.#survive(event, event.reason));
    this.#reconsider();
    void this.#accept(listener);
  }

  /** Unloads the plugins and closes the windows. The process ends once the pending answers are out. */
  end(reason: string): Promise<void> {
    return this.#ending ??= (async () => {
      log(`Ending: ${reason}`);
      this.#listener?.close();
      this.#removeSocket();
      await this.plugins.unloadAll();
      for (const window of this.windows.all()) window.destroy();
      setTimeout(() => Promise.all([...this.#peers].map((peer) => peer.flushed)).then(() => Deno.exit()));
      setTimeout(() => Deno.exit(), LAST_WORDS);
    })();
  }

  async #accept(listener: Deno.Listener): Promise<void> {
    while (!this.#ending) {
      try {
        const socket = await listener.accept();
        if (this.#ending) socket.close();
        else void this.#serve(new Peer(socket));
      } catch (error) {
        if (this.#ending) return;
        // Out of descriptors, most likely. The clients that are served will free some.
        log("Cannot accept a client:", error);
        await new Promise((resolve) => setTimeout(resolve, ACCEPT_PAUSE));
      }
    }
  }

  async #serve(peer: Peer): Promise<void> {
    this.#peers.add(peer);
    this.#reconsider();
    await peer.serve((line) => respond(line, { host: this, peer }).finally(trimLog));
    this.#peers.delete(peer);
    this.#reconsider();
  }

  #reconsider(): void {
    clearTimeout(this.#idleTimer);
    const idle = (): boolean => this.#peers.size + this.plugins.count + this.windows.all().length === 0;
    if (idle()) this.#idleTimer = setTimeout(() => idle() && this.end("nothing needs the host"), LINGER);
  }

  // One script's or plugin's mistake must not close everyone's windows.
  #survive(event: Event, error: unknown): void {
    event.preventDefault();
    if (!isGone(error) && !this.plugins.blame(error)) log("Uncaught:", error);
  }

  #removeSocket(): void {
    try {
      Deno.removeSync(hostFile(this.address, "sock"));
    } catch {
      // There was none.
    }
  }
}
