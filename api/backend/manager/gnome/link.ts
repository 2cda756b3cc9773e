import { GtkwinError } from "../../../model/errors.ts";
import { Bus, DAEMON } from "../../../runtime/bus.ts";
import type { BusMessage } from "../../../runtime/bus_message.ts";
import { decodeAnswer, encodeRequest } from "../compositor/agent_protocol.ts";
import { BusService } from "../compositor/bus_service.ts";
import type { DisplayOwner } from "../compositor/display_owner.ts";
import {
  ALL_CHANGES,
  ANSWER_MILLISECONDS,
  type Change,
  type Link,
  type Operation,
  type Snapshot,
  stalled,
} from "../compositor/link.ts";
import { explainAbsence, SET_UP_AGAIN, STATE_CHANGES, stateQuestion } from "./extension_state.ts";
import { BUS_NAME } from "./files.ts";

const EXCHANGE = { path: "/", interface: BUS_NAME, member: "Exchange" } as const;
const X11_ONLY = "only an X11 window can";

/** GNOME Shell, through our extension. */
export class GnomeLink implements Link {
  readonly name = "GNOME Shell";
  readonly lacks: Link["lacks"] = {
    keepBelow: X11_ONLY,
    skipTaskbar: X11_ONLY,
    skipPager: X11_ONLY,
    fullscreenAllMonitors: X11_ONLY,
  };
  readonly #bus: Bus;
  readonly #extension: BusService;
  #stalled = false;
  /** The cached reason why the extension is not on the bus. Any message but the extension's "Changed" clears it. */
  #absence: string | undefined;
  #listener: (change: Change) => void = () => {};

  private constructor(bus: Bus, owner: DisplayOwner) {
    this.#bus = bus;
    this.#extension = new BusService(bus, BUS_NAME, owner);
    bus.send({ ...DAEMON, member: "AddMatch", args: [STATE_CHANGES] });
    bus.onMessage = (message) => this.#onMessage(message);
  }

  /** Connects to the session bus, where the extension is or may come. Gives `null` if there is no bus. */
  static connect(owner: DisplayOwner): GnomeLink | null {
    const bus = Bus.connect(owner.busAddress);
    return bus && new GnomeLink(bus, owner);
  }

  hasArrived(): boolean {
    this.#readAll();
    return this.#extension.address() !== null;
  }

  whyAbsent(): string {
    this.#absence ??= explainAbsence(this.#bus.call(stateQuestion(), ANSWER_MILLISECONDS));
    return unreachable(this.#absence);
  }

  exchange(operations: readonly Operation[]): Snapshot {
    this.#readAll();
    const destination = this.#extension.address();
    if (!destination) throw new GtkwinError("unavailable", this.whyAbsent());
    // After one timeout, exchanges fail at once until the shell's late answer has come.
    if (this.#stalled) throw stalled(this.name);
    const answer = this.#bus.call({ ...EXCHANGE, destination, args: [encodeRequest(operations)] }, ANSWER_MILLISECONDS);
    this.#stalled = !answer;
    if (!answer) throw stalled(this.name);
    // Messages that came with the answer are already out of the socket, so they would not wake the main loop.
    this.#readAll();
    if (answer.kind !== "reply") throw new GtkwinError("unavailable", this.whyAbsent());
    const snapshot = decodeAnswer(answer.args[0], this.name);
    if (!snapshot) throw new GtkwinError("unavailable", unreachable(`is of another version. ${SET_UP_AGAIN}`));
    return snapshot;
  }

  listen(listener: (change: Change) => void): void {
    this.#listener = listener;
    this.#bus.socket.watch(() => this.#readAll());
  }

  [Symbol.dispose](): void {
    this.#bus[Symbol.dispose]();
  }

  #onMessage(message: BusMessage): void {
    const { kind, name, args } = message;
    if (kind === "signal" && name === "Changed") return this.#listener(args[0] === "screen" ? "screen" : "windows");
    this.#absence = undefined;
    const cameOrWent = this.#extension.noteChange(message);
    const isLateAnswer = this.#stalled && kind !== "signal";
    if (!cameOrWent && !isLateAnswer) return;
    this.#stalled = false;
    for (const change of ALL_CHANGES) this.#listener(change);
  }

  #readAll(): void {
    while (this.#bus.receive(0));
  }
}

function unreachable(extensionProblem: string): string {
  return `Cannot reach GNOME Shell: gtkwin's extension ${extensionProblem}`;
}
