import type { Reader } from "../../lines.ts";
import type { JsonObject } from "../../protocol.ts";
import type { Client } from "../methods/method.ts";
import { libc, Open, openDescriptor } from "../libc.ts";
import { type Poller, Ready } from "./poller.ts";
import { errorReply, exitReply, outputReply } from "./replies.ts";
import { openStdin } from "./script_stdin.ts";

/**
 * The descriptors on which bin/gtkwin has the FIFO and its three pipes. A script and a host of different versions may
 * meet, so these numbers, the ticket's first word and the reply `again` must never change.
 */
const Descriptor = { FIFO: 5, BULK: 7, REPLY: 8, TICKET: 9 } as const;
/** A shell reads a line one byte at a time. Past this many bytes of output, starting `cat` is quicker. */
const MAX_LINE_OUTPUT = 3000;
const MAX_TICKET_BYTES = 256;
/** The first reply, which tells the script that the host has taken its ticket. */
const HEARD = new TextEncoder().encode("heard\n");

/**
 * The line that a script leaves in a pipe to describe itself. Whoever reads its first byte, the host or the script,
 * runs the command, so the command cannot run twice.
 */
export interface Ticket {
  version: string;
  argumentCount: number;
  printsToTerminal: boolean;
  /** Whether the script keeps a copy of its standard input for the host to open. */
  offersStdin: boolean;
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
  /** Gets the events for this script. serve.ts points it at the code in the host that runs the script's command. */
  notify: (event: JsonObject) => void = () => {};
  readonly #reply: number;
  readonly #poller: Poller;
  readonly #disconnected = new AbortController();

  private constructor(pid: number, ticket: Ticket, reply: number, poller: Poller) {
    this.pid = pid;
    this.ticket = ticket;
    this.#reply = reply;
    this.#poller = poller;
    libc.write(reply, HEARD, HEARD.length);
    this.gone = poller.until(reply, Ready.GONE).then(async () => {
      this.#disconnected.abort();
      await this.flushed;
      libc.close(reply);
    });
  }

  /** Takes the ticket of a process, if that is a script which still waits for the host. */
  static accept(pid: number, fifo: Deno.FileInfo, poller: Poller): ScriptClient | undefined {
    if (!hasFifoOpen(pid, fifo)) return undefined;
    // The reply pipe is opened first: a script that finds its ticket gone reads that pipe, and needs a writer.
    const reply = openDescriptor(`/proc/${pid}/fd/${Descriptor.REPLY}`, Open.WRITE | Open.NONBLOCK);
    const ticketPipe = openDescriptor(`/proc/${pid}/fd/${Descriptor.TICKET}`, Open.READ | Open.NONBLOCK);
    // Check again: once a script has given up waiting, these descriptors may be open on files of its caller's.
    const ticket = reply >= 0 && hasFifoOpen(pid, fifo) ? takeTicket(ticketPipe) : undefined;
    libc.close(ticketPipe);
    if (ticket) return new ScriptClient(pid, ticket, reply, poller);
    libc.close(reply);
  }

  /** Aborted when the script has gone. */
  get signal(): AbortSignal {
    return this.#disconnected.signal;
  }

  /** The script's standard input, if it is of a kind that the host can read. */
  openStdin(): Reader | undefined {
    return this.ticket.offersStdin ? openStdin(this.pid, this.#poller, this.signal) : undefined;
  }

  /** Has the script run the command itself. The host must not have done any part of the command. */
  decline(): void {
    this.#sendLine("again");
  }

  /** Has the script print on its standard error. */
  printError(bytes: Uint8Array): void {
    this.#sendLine(errorReply(bytes));
  }

  /** Has the script print on its standard output, and exit. */
  finish(output: Uint8Array, status: number): void {
    const lines: string[] = [];
    if (output.length > MAX_LINE_OUTPUT) this.#sendInBulk(output);
    else if (output.length > 0) lines.push(outputReply(output));
    lines.push(exitReply(status));
    this.#sendLine(lines.join("\n"));
  }

  #sendLine(line: string): void {
    this.flushed = this.flushed.then(() => this.#write(this.#reply, new TextEncoder().encode(`${line}\n`)));
  }

  /** Sends long output through a pipe of its own, which the script copies with `cat`. */
  #sendInBulk(output: Uint8Array): void {
    // The process id of a script that has gone may be another process's.
    if (this.signal.aborted) return;
    const bulk = openDescriptor(`/proc/${this.pid}/fd/${Descriptor.BULK}`, Open.WRITE | Open.NONBLOCK);
    if (bulk < 0) return;
    this.#sendLine("bulk");
    this.flushed = this.flushed.then(() => this.#write(bulk, output)).then(() => {
      libc.close(bulk);
    });
  }

  async #write(descriptor: number, bytes: Uint8Array): Promise<void> {
    let rest = bytes;
    while (!this.signal.aborted) {
      const written = libc.write(descriptor, rest, rest.length);
      if (written > 0) rest = rest.subarray(written);
      if (rest.length === 0 || !await this.#poller.until(descriptor, Ready.WRITE)) return;
    }
  }
}

function hasFifoOpen(pid: number, fifo: Deno.FileInfo): boolean {
  try {
    const { dev, ino } = Deno.statSync(`/proc/${pid}/fd/${Descriptor.FIFO}`);
    return dev === fifo.dev && ino === fifo.ino;
  } catch {
    return false;
  }
}

function takeTicket(ticketPipe: number): Ticket | undefined {
  const bytes = new Uint8Array(MAX_TICKET_BYTES);
  const length = Math.max(0, libc.read(ticketPipe, bytes, bytes.length));
  const [mark, version, count, output, input] = new TextDecoder().decode(bytes.subarray(0, length)).trim().split(" ");
  if (mark !== "gtkwin") return undefined;
  return {
    version,
    argumentCount: Number(count),
    printsToTerminal: output === "terminal",
    offersStdin: input === "stdin",
  };
}
