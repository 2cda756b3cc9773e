import type { JsonObject } from "../../protocol.ts";
import type { Client } from "../methods/method.ts";
import { libc, Open, openDescriptor } from "../libc.ts";
import { type Poller, Ready } from "./poller.ts";

/** Where bin/gtkwin has the FIFO and its three pipes. These, the ticket's first word and `again` must never change. */
const Descriptor = { FIFO: 5, BULK: 7, REPLY: 8, TICKET: 9 } as const;
/** A shell reads a line one byte at a time. Past this many, starting `cat` is quicker. */
const MAX_LINE_OUTPUT = 3000;

/** What a script says of itself. Whoever reads the ticket's first byte, the host or the script, runs the command. */
export interface Ticket {
  version: string;
  argumentCount: number;
  printsToTerminal: boolean;
}

/** One run of bin/gtkwin, from when the host has taken its ticket until it has gone. */
export class ScriptClient implements Client {
  readonly pid: number;
  readonly ticket: Ticket;
  /** Resolves when the script has gone. */
  readonly gone: Promise<void>;
  pending = 0;
  /** Resolves when all that has been sent so far is written, or cannot be. */
  flushed: Promise<void> = Promise.resolve();
  /** Events go to the client's code, which runs in the host for a script. */
  notify: (event: JsonObject) => void = () => {};
  readonly #reply: number;
  readonly #poller: Poller;
  readonly #left = new AbortController();

  private constructor(pid: number, ticket: Ticket, reply: number, poller: Poller) {
    [this.pid, this.ticket, this.#reply, this.#poller] = [pid, ticket, reply, poller];
    libc.write(reply, HEARD, HEARD.length);
    this.gone = poller.until(reply, Ready.GONE).then(async () => {
      this.#left.abort();
      await this.flushed;
      libc.close(reply);
    });
  }

  /** Takes the ticket of a process, if that is a script which still waits at the FIFO. */
  static begin(pid: number, fifo: Deno.FileInfo, poller: Poller): ScriptClient | undefined {
    if (!hasFifoOpen(pid, fifo)) return undefined;
    // The reply comes first: a script that finds its ticket gone must find a writer there.
    const reply = openDescriptor(`/proc/${pid}/fd/${Descriptor.REPLY}`, Open.WRITE | Open.NONBLOCK);
    const holder = openDescriptor(`/proc/${pid}/fd/${Descriptor.TICKET}`, Open.READ | Open.NONBLOCK);
    // Once it has given up, these numbers may be files of its caller's.
    const ticket = reply >= 0 && hasFifoOpen(pid, fifo) ? takeTicket(holder) : undefined;
    libc.close(holder);
    if (ticket) return new ScriptClient(pid, ticket, reply, poller);
    libc.close(reply);
  }

  get signal(): AbortSignal {
    return this.#left.signal;
  }

  /** Has the script run the command itself. Nothing of it may have been done. */
  decline(): void {
    this.#say("again");
  }

  /** Has the script print on its standard error. */
  printError(bytes: Uint8Array): void {
    this.#say(`err ${escaped(bytes)}`);
  }

  /** Has the script print on its standard output, and exit. */
  finish(output: Uint8Array, status: number): void {
    if (output.length > MAX_LINE_OUTPUT) this.#sendInBulk(output);
    const lines = output.length > 0 && output.length <= MAX_LINE_OUTPUT ? [`out ${escaped(output)}`] : [];
    this.#say([...lines, `exit ${status}`].join("\n"));
  }

  #say(line: string): void {
    this.flushed = this.flushed.then(() => this.#write(this.#reply, new TextEncoder().encode(`${line}\n`)));
  }

  #sendInBulk(output: Uint8Array): void {
    // The id of a script that has gone may be another process's.
    if (this.signal.aborted) return;
    const bulk = openDescriptor(`/proc/${this.pid}/fd/${Descriptor.BULK}`, Open.WRITE | Open.NONBLOCK);
    if (bulk < 0) return;
    this.#say("bulk");
    this.flushed = this.flushed.then(() => this.#write(bulk, output)).then(() => void libc.close(bulk));
  }

  async #write(descriptor: number, bytes: Uint8Array): Promise<void> {
    for (let rest = bytes; !this.signal.aborted;) {
      rest = rest.subarray(Math.max(0, libc.write(descriptor, rest, rest.length)));
      if (rest.length === 0 || !await this.#poller.until(descriptor, Ready.WRITE)) return;
    }
  }
}

const HEARD = new TextEncoder().encode("heard\n");

function hasFifoOpen(pid: number, fifo: Deno.FileInfo): boolean {
  try {
    const { dev, ino } = Deno.statSync(`/proc/${pid}/fd/${Descriptor.FIFO}`);
    return dev === fifo.dev && ino === fifo.ino;
  } catch {
    return false;
  }
}

function takeTicket(holder: number): Ticket | undefined {
  const bytes = new Uint8Array(256);
  const length = Math.max(0, libc.read(holder, bytes, bytes.length));
  const [mark, version, count, output] = new TextDecoder().decode(bytes.subarray(0, length)).trim().split(" ");
  if (mark !== "gtkwin") return undefined;
  return { version, argumentCount: Number(count), printsToTerminal: output === "terminal" };
}

// As `printf %b` takes it. In plain ASCII, no shell's `read` can mistake it, whatever the locale.
function escaped(bytes: Uint8Array): string {
  const text = bytes.reduce((text, byte) => text + String.fromCharCode(byte), "");
  return text.replace(/[^ -[\]-~]/g, (each) => `\\0${each.charCodeAt(0).toString(8).padStart(3, "0")}`);
}
