import { unlessUnreachable } from "../../../../model/errors.ts";
import { resumePostponed } from "../../../../runtime/loop.ts";
import type { UnixSocket } from "../../../../runtime/socket.ts";
import { ANSWER_MILLISECONDS, stalled } from "../../compositor/link.ts";
import { BINDING_EVENT, EVENT_BIT, IpcConnection, Message, WORKSPACE_EVENT } from "../../i3_ipc/connection.ts";
import { type Binding, comboOf, sameBinding } from "./binding.ts";
import { type ConfiguredBinding, readBindings } from "./config.ts";
import { environmentOf } from "./includes.ts";

/** What a `BindingConnection` reports. A call may come in the middle of one of its methods. */
export interface BindingListener {
  /** A key was pressed whose binding has this token. */
  pressed(token: string): void;
  /** sway has dropped our bindings in a reload, or has closed the connection. */
  lost(): void;
}

type Request = readonly [type: number, text: string];

/** A connection to sway that makes and removes key bindings, and hears of their presses. */
export class BindingConnection implements Disposable {
  readonly #ipc: IpcConnection;
  readonly #swayPid: number;
  readonly #listener: BindingListener;
  /** The user's bindings, until sway reloads its configuration. */
  #configured: ConfiguredBinding[] | undefined;
  /** What to do with each answer that is still to come. sway answers in order. */
  readonly #awaited: ((answer: unknown) => void)[] = [];
  /** Whether an answer is overdue. Requests then fail at once, so that sway is not waited for again for each key. */
  #isStalled = false;
  #isWatched = false;

  constructor(socket: UnixSocket, swayPid: number, listener: BindingListener) {
    this.#ipc = new IpcConnection(socket);
    this.#swayPid = swayPid;
    this.#listener = listener;
    // sway reports a reload as a workspace event. The answer to the subscription is of no use, and is dropped.
    this.#send([[Message.subscribe, '["binding", "workspace"]']], () => {});
  }

  /** Whether either side has closed the connection. */
  get closed(): boolean {
    return this.#ipc.socket.closed;
  }

  /** Whether sway has answered all that was sent. */
  get isAnswered(): boolean {
    return this.#awaited.length === 0;
  }

  /** From now on, has the main loop read what sway sends. GTK must be running. */
  watch(): void {
    if (!this.#isWatched) this.#ipc.socket.watch(() => this.#readArrived());
    this.#isWatched = true;
  }

  /** Waits until sway has answered all that was sent, and so shown that it is responding. Throws `unavailable`. */
  sync(): void {
    // sway answers in order, so any harmless request will do.
    this.#ask([[Message.version, ""]]);
  }

  /** The bindings in the user's configuration. Throws `unavailable`. */
  configured(): ConfiguredBinding[] {
    this.#readArrived();
    this.#configured ??= this.#readConfig();
    return this.#configured;
  }

  /** Makes bindings that only report a token. Returns sway's error, if it has one. Throws `unavailable`. */
  bind(bindings: readonly Binding[], token: string): string | undefined {
    // Without "mode default", a binding would go into whichever mode the user is in.
    const commands = bindings.map((each) => `mode default bind${each.kind} --no-repeat ${comboOf(each)} nop ${token}`);
    const [results] = this.#ask([[Message.command, commands.join(";")]]) as { error?: string }[][];
    return results.find(({ error }) => error)?.error;
  }

  /**
   * Removes bindings, but for any that the configuration has made since. Calls `done` when sway has answered, which for
   * a stalled sway is after this has thrown `unavailable`.
   */
  unbind(bindings: readonly Binding[], done: () => void): void {
    const configured = unlessUnreachable(() => this.configured()) ?? [];
    const ours = bindings.filter((binding) => !configured.some((each) => sameBinding(each, binding)));
    const commands = ours.map((each) => `mode default unbind${each.kind} ${comboOf(each)}`);
    this.#send([[Message.command, commands.join(";")]], done);
    this.#waitForAnswers();
  }

  [Symbol.dispose](): void {
    this.#ipc.socket[Symbol.dispose]();
  }

  #readConfig(): ConfiguredBinding[] {
    const answers = this.#ask([[Message.version, ""], [Message.config, ""]]);
    const [{ loaded_config_file_name: name }, { config }] = answers as Record<string, string>[];
    // A relative name counts from sway's working directory.
    const path = name.startsWith("/") ? name : `/proc/${this.#swayPid}/cwd/${name}`;
    return readBindings({ path, text: config }, environmentOf(this.#swayPid));
  }

  #ask(requests: readonly Request[]): unknown[] {
    this.#readArrived();
    const answers: unknown[] = [];
    this.#send(requests, (answer) => answers.push(answer));
    this.#waitForAnswers();
    return answers;
  }

  #send(requests: readonly Request[], onAnswer: (answer: unknown) => void): void {
    this.#awaited.push(...requests.map(() => onAnswer));
    this.#ipc.send(...requests);
  }

  #waitForAnswers(): void {
    const deadline = this.#isStalled ? 0 : performance.now() + ANSWER_MILLISECONDS;
    while (!this.isAnswered && this.#readOne(deadline)) continue;
    this.#readArrived();
    this.#isStalled = !this.isAnswered;
    if (this.#isStalled) throw stalled("sway");
  }

  // Handles all that sway has sent so far, without waiting: a deadline of 0 has always passed.
  #readArrived(): void {
    while (this.#readOne(0)) continue;
    if (this.closed) this.#listener.lost();
    if (this.#isStalled && this.isAnswered) {
      this.#isStalled = false;
      resumePostponed();
    }
  }

  // Handles the next answer or event, and says whether one had come by the deadline.
  #readOne(deadline: number): boolean {
    const message = this.#ipc.next(deadline);
    if (!message) return false;
    const content = JSON.parse(new TextDecoder().decode(message.payload));
    if ((message.type & EVENT_BIT) === 0) {
      this.#awaited.shift()?.(content);
    } else if (message.type === BINDING_EVENT) {
      this.#listener.pressed(content.binding.command.replace(/^nop /, ""));
    } else if (message.type === WORKSPACE_EVENT && content.change === "reload") {
      this.#configured = undefined;
      this.#listener.lost();
    }
    return true;
  }
}
