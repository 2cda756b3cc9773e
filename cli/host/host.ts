import { mustBe } from "../../api/model/options/kinds.ts";
import { type Address, atSocket, hostFile } from "../address.ts";
import type { Retirement } from "../protocol.ts";
import { respond } from "./dispatch.ts";
import { Fifo } from "./fifo/fifo.ts";
import { serveScript } from "./fifo/serve.ts";
import type { ScriptClient } from "./fifo/script_client.ts";
import { displayIsForwarded } from "./forwarding.ts";
import { Bindings } from "./keys/bindings.ts";
import { unattendedLink } from "./local_link.ts";
import { log, trimLog } from "./log.ts";
import type { HostServices } from "./methods/method.ts";
import { Peer } from "./peer.ts";
import { Plugins } from "./plugins/plugins.ts";
import { isGone, Registry } from "./registry.ts";
import { Rules } from "./rules/rules.ts";
import { Runner } from "./runner.ts";
import { Startup } from "./startup/startup.ts";

/** How long a host with no window, plugin, key, rule or client stays, in seconds, unless `GTKWIN_LINGER` says. */
const LINGER = 600;
/** How long it stays on a display that ssh forwards, despite `GTKWIN_LINGER`: enough for a script's next command. */
const FORWARDED_LINGER = 1;
const MAX_LINGER = 1_000_000;
/** How long a host that is ending waits for slow clients to read their answers, in milliseconds. */
const FLUSH_TIMEOUT = 1000;
/** How long to wait after a client could not be accepted, in milliseconds. */
const ACCEPT_PAUSE = 200;

/** The process that holds the windows of one display. It ends when nothing needs it. */
export class Host implements HostServices {
  readonly address: Address;
  readonly windows: Registry;
  readonly plugins: Plugins;
  readonly rules: Rules;
  readonly bindings: Bindings;
  readonly startup: Startup;
  readonly #clients = new Set<Peer | ScriptClient>();
  readonly #linger: number;
  #stays = false;
  #fifo?: Fifo;
  #listener?: Deno.Listener;
  #idleTimer?: ReturnType<typeof setTimeout>;
  #ending?: Promise<void>;

  constructor(address: Address) {
    this.address = address;
    this.#linger = Math.min(lingerSeconds(), displayIsForwarded(address.backend) ? FORWARDED_LINGER : Infinity);
    this.windows = new Registry(address.directory, () => this.#resetIdleTimer());
    this.plugins = new Plugins(this.windows, () => this.#resetIdleTimer());
    this.rules = new Rules(() => this.#resetIdleTimer());
    const runner = new Runner((signal) => unattendedLink(this, signal));
    this.bindings = new Bindings(runner, () => this.#resetIdleTimer());
    this.startup = new Startup(this, runner);
  }

  /** Starts to serve. The caller holds the lock, so a socket that is already there is a dead host's. */
  async listen(): Promise<void> {
    this.#removeSocket();
    const listener = await atSocket(this.address, (path) => Deno.listen({ transport: "unix", path }));
    this.#listener = listener;
    for (const signal of ["SIGTERM", "SIGINT", "SIGHUP"] as const) {
      Deno.addSignalListener(signal, () => this.end(signal));
    }
    addEventListener("error", (event) => this.#handleUncaught(event, event.error));
    addEventListener("unhandledrejection", (event) => this.#handleUncaught(event, event.reason));
    this.#fifo = Fifo.open(this.address, (script) => this.#serve(script, () => serveScript(script, this)));
    this.#resetIdleTimer();
    void this.#accept(listener);
  }

  /** Stays from now on, even when nothing needs it. */
  stay(): void {
    this.#stays = true;
    this.#resetIdleTimer();
  }

  /** Ends, if it has no window, plugin, key or rule, and no request but the one that asks this. */
  retire(): Retirement {
    const requests = [...this.#clients].reduce((sum, { pending }) => sum + pending, 0);
    const isOnlyRequest = requests === 1;
    const ending = isOnlyRequest && !this.#holdsAnything();
    if (ending) void this.end("asked to make way for another version");
    return { ending, stays: this.#stays };
  }

  /** Lets go of the keys, unloads the plugins and closes the windows. The process ends once the pending answers are out. */
  end(reason: string): Promise<void> {
    this.#ending ??= this.#shutDown(reason);
    return this.#ending;
  }

  async #shutDown(reason: string): Promise<void> {
    log(`Ending: ${reason}`);
    this.#listener?.close();
    this.#removeSocket();
    this.#fifo?.close();
    this.startup.stop();
    await this.plugins.unloadAll();
    // The keys go after the plugins, because a `reload` that waits for a plugin may still bind some.
    this.bindings.unbindAll();
    for (const window of this.windows.all()) window.destroy();
    // The timer lets the answers of this turn, such as that to `quit`, be queued first.
    setTimeout(async () => {
      await Promise.all([...this.#clients].map(({ flushed }) => flushed));
      Deno.exit();
    });
    setTimeout(() => Deno.exit(), FLUSH_TIMEOUT);
  }

  async #accept(listener: Deno.Listener): Promise<void> {
    while (!this.#ending) {
      try {
        const socket = await listener.accept();
        if (this.#ending) socket.close();
        else void this.#servePeer(new Peer(socket));
      } catch (error) {
        if (this.#ending) return;
        // Out of descriptors, most likely. The clients that are served will free some.
        log("Cannot accept a client:", error);
        await new Promise((resolve) => setTimeout(resolve, ACCEPT_PAUSE));
      }
    }
  }

  #servePeer(peer: Peer): Promise<void> {
    // A script that gave up on the host has removed the link, and then comes through the socket. So make it again.
    this.#fifo?.makeAliveLink();
    return this.#serve(peer, () => peer.serve((line) => respond(line, { host: this, peer }).finally(trimLog)));
  }

  async #serve(client: Peer | ScriptClient, untilGone: () => Promise<void>): Promise<void> {
    this.#clients.add(client);
    this.#resetIdleTimer();
    try {
      await untilGone();
    } finally {
      this.#clients.delete(client);
      this.#resetIdleTimer();
    }
  }

  #holdsAnything(): boolean {
    return this.plugins.count + this.rules.count + this.bindings.count + this.windows.all().length > 0;
  }

  #isIdle(): boolean {
    return !this.#stays && this.#clients.size === 0 && !this.#holdsAnything();
  }

  #resetIdleTimer(): void {
    clearTimeout(this.#idleTimer);
    if (!this.#isIdle()) return;
    this.#idleTimer = setTimeout(() => {
      if (this.#isIdle()) void this.end("nothing needs the host");
    }, this.#linger * 1000);
  }

  // One script's or plugin's mistake must not close everyone's windows.
  #handleUncaught(event: Event, error: unknown): void {
    event.preventDefault();
    if (!isGone(error) && !this.plugins.blame(error)) log("Uncaught:", error);
  }

  #removeSocket(): void {
    try {
      Deno.removeSync(hostFile(this.address, "sock"));
    } catch {
      // No socket was left.
    }
  }
}

function lingerSeconds(): number {
  const given = Deno.env.get("GTKWIN_LINGER");
  if (!given) return LINGER;
  if (/^\d+$/.test(given) && Number(given) >= 1 && Number(given) <= MAX_LINGER) return Number(given);
  throw mustBe("GTKWIN_LINGER", `a number of seconds from 1 to ${MAX_LINGER}`, given);
}
