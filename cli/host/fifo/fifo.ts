// The way in for bin/gtkwin, since a shell cannot connect to a socket. docs/architecture.md has the whole exchange.
import { type Address, hostFile } from "../../address.ts";
import { libc, Open, openDescriptor } from "../libc.ts";
import { log } from "../log.ts";
import { Poller, Ready } from "./poller.ts";
import { ScriptClient } from "./script_client.ts";

const LINE_FEED = Uint8Array.of(10);

/** A FIFO in the host's directory, to which each script writes its process id on a line. */
export class Fifo {
  readonly #address: Address;
  readonly #descriptor: number;
  readonly #identity: Deno.FileInfo;
  readonly #poller: Poller;
  #closed = false;

  private constructor(address: Address, descriptor: number) {
    this.#address = address;
    this.#descriptor = descriptor;
    this.#identity = Deno.statSync(`/proc/${Deno.pid}/fd/${descriptor}`);
    this.#poller = new Poller(() => libc.write(descriptor, LINE_FEED, 1));
  }

  /** Opens the FIFO of the host that holds the lock. Without one, as with no /proc, scripts go by the socket. */
  static open(address: Address, serve: (script: ScriptClient) => Promise<void>): Fifo | undefined {
    const path = hostFile(address, "fifo");
    removeFiles(address);
    try {
      if (libc.mkfifo(new TextEncoder().encode(`${path}\0`), 0o600) !== 0) throw new Error("mkfifo failed");
      const fifo = new Fifo(address, openDescriptor(path, Open.BOTH | Open.NONBLOCK));
      fifo.showAlive();
      void fifo.#admit(serve);
      return fifo;
    } catch (error) {
      log(`Cannot make ${path}, so every command will start Deno:`, error);
      return undefined;
    }
  }

  /**
   * Makes the link that leads to the FIFO through this process, and so only while it lives. A script that has waited in
   * vain removes it, so that no more queue up.
   */
  showAlive(): void {
    try {
      if (!this.#closed) Deno.symlinkSync(`/proc/${Deno.pid}/fd/${this.#descriptor}`, hostFile(this.#address, "alive"));
    } catch {
      // It is there.
    }
  }

  /** Lets no more scripts in. Those that are in line already are sent on to the next host. */
  close(): void {
    this.#closed = true;
    removeFiles(this.#address);
    for (const script of this.#arrivals()) script.decline();
  }

  async #admit(serve: (script: ScriptClient) => Promise<void>): Promise<void> {
    for (;;) {
      await this.#poller.until(this.#descriptor, Ready.READ);
      for (const script of this.#arrivals()) {
        if (this.#closed) script.decline();
        else void serve(script);
      }
    }
  }

  #arrivals(): ScriptClient[] {
    const length = libc.read(this.#descriptor, lines, lines.length);
    const ids = length > 0 ? new TextDecoder().decode(lines.subarray(0, length)).match(/^\d+$/gm) ?? [] : [];
    return ids.flatMap((id) => ScriptClient.begin(Number(id), this.#identity, this.#poller) ?? []);
  }
}

/** As large as a pipe, so that a read never ends within a line. */
const lines = new Uint8Array(65536);

function removeFiles(address: Address): void {
  for (const ending of ["alive", "fifo"] as const) {
    try {
      Deno.removeSync(hostFile(address, ending));
    } catch {
      // There was none.
    }
  }
}
