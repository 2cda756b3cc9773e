// How bin/gtkwin reaches the host, since a shell cannot connect to a socket. docs/architecture.md has the exchange.
import { type Address, hostFile } from "../../address.ts";
import { libc, Open, openDescriptor } from "../libc.ts";
import { log } from "../log.ts";
import { Poller, Ready } from "./poller.ts";
import { ScriptClient } from "./script_client.ts";

const LINE_FEED = Uint8Array.of(10);
/** As large as a pipe, so that a read never ends within a line. */
const readBuffer = new Uint8Array(65536);

/** A FIFO in the host's directory, to which each script writes its process id on a line. */
export class Fifo {
  readonly #address: Address;
  readonly #descriptor: number;
  /** The FIFO's device and inode, by which to tell that a process has it open. */
  readonly #identity: Deno.FileInfo;
  readonly #poller: Poller;
  #closed = false;

  private constructor(address: Address, descriptor: number) {
    this.#address = address;
    this.#descriptor = descriptor;
    this.#identity = Deno.statSync(`/proc/${Deno.pid}/fd/${descriptor}`);
    // Writing an empty line to the FIFO wakes the poller.
    this.#poller = new Poller(() => libc.write(descriptor, LINE_FEED, 1));
  }

  /** Opens the FIFO of the host that holds the lock. Without one, as with no /proc, scripts start Deno. */
  static open(address: Address, serve: (script: ScriptClient) => Promise<void>): Fifo | undefined {
    const path = hostFile(address, "fifo");
    removeFiles(address);
    try {
      if (libc.mkfifo(new TextEncoder().encode(`${path}\0`), 0o600) !== 0) throw new Error("mkfifo failed");
      const fifo = new Fifo(address, openDescriptor(path, Open.BOTH | Open.NONBLOCK));
      fifo.makeAliveLink();
      void fifo.#accept(serve);
      return fifo;
    } catch (error) {
      log(`Cannot make ${path}, so every command will start Deno:`, error);
      return undefined;
    }
  }

  /**
   * Makes the ".alive" link, which leads to the FIFO through /proc and so only while this process lives. A script that
   * gets no answer removes the link, so that later scripts do not wait for a stopped host too.
   */
  makeAliveLink(): void {
    try {
      if (!this.#closed) Deno.symlinkSync(`/proc/${Deno.pid}/fd/${this.#descriptor}`, hostFile(this.#address, "alive"));
    } catch {
      // The link exists already.
    }
  }

  /** Accepts no more scripts. Those that already wait are declined, and so go on to start the next host. */
  close(): void {
    this.#closed = true;
    removeFiles(this.#address);
    for (const script of this.#readClients()) script.decline();
  }

  async #accept(serve: (script: ScriptClient) => Promise<void>): Promise<void> {
    while (true) {
      await this.#poller.until(this.#descriptor, Ready.READ);
      for (const script of this.#readClients()) {
        if (this.#closed) script.decline();
        else void serve(script);
      }
    }
  }

  #readClients(): ScriptClient[] {
    const length = libc.read(this.#descriptor, readBuffer, readBuffer.length);
    if (length <= 0) return [];
    const text = new TextDecoder().decode(readBuffer.subarray(0, length));
    const pids = text.match(/^\d+$/gm) ?? [];
    return pids.flatMap((pid) => ScriptClient.accept(Number(pid), this.#identity, this.#poller) ?? []);
  }
}

function removeFiles(address: Address): void {
  for (const ending of ["alive", "fifo"] as const) {
    try {
      Deno.removeSync(hostFile(address, ending));
    } catch {
      // No such file was left.
    }
  }
}
