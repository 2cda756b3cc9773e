import { GtkwinError, unlessUnreachable } from "../../../model/errors.ts";
import type { KeyCombination } from "../../../model/hotkey.ts";
import { Bus, DAEMON } from "../../../runtime/bus.ts";
import type { BusCall, BusMessage } from "../../../runtime/bus_message.ts";
import { defer } from "../../../runtime/loop.ts";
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
import { GnomeGrabs } from "./grabs.ts";

const EXTENSION = { path: "/", interface: BUS_NAME } as const;
const INTROSPECT = { path: "/", interface: "org.freedesktop.DBus.Introspectable", member: "Introspect" } as const;
const X11_ONLY = "only an X11 window can";
const TOO_OLD = "the extension that it has loaded is from an older gtkwin";

/** GNOME Shell, through our extension. */
export class GnomeLink implements Link {
  readonly name = "GNOME Shell";
  readonly lacks: Link["lacks"];
  readonly remedies: Link["remedies"] = { hotkeys: SET_UP_AGAIN, pick: SET_UP_AGAIN };
  readonly #bus: Bus;
  readonly #extension: BusService;
  readonly #grabs: GnomeGrabs;
  /** The extension's description of its methods, once read. The shell keeps one extension until the user logs out. */
  #introspection: string | undefined;
  /** Whether a call has timed out, and its answer has yet to come. */
  #stalled = false;
  /** The cached reason why the extension is not on the bus. Any message but the extension's signals clears it. */
  #absence: string | undefined;
  #listener: (change: Change) => void = () => {};

  private constructor(bus: Bus, owner: DisplayOwner) {
    this.#bus = bus;
    this.#extension = new BusService(bus, BUS_NAME, owner);
    this.#grabs = new GnomeGrabs({
      call: (member, ...args) => {
        // Messages that come with the reply must be read, but not before the caller is ready for its signals.
        defer(() => this.#readAll());
        return this.#callExtension({ ...EXTENSION, member, args });
      },
      send: (member, ...args) => {
        const destination = this.#extension.address();
        if (destination) bus.send({ ...EXTENSION, destination, member, args });
      },
    });
    const whyNo = (method: string): string | undefined => this.#isWithout(method) ? TOO_OLD : undefined;
    this.lacks = {
      keepBelow: X11_ONLY,
      skipTaskbar: X11_ONLY,
      skipPager: X11_ONLY,
      fullscreenAllMonitors: X11_ONLY,
      // These are getters so that only a program that asks about them waits for the shell's answer.
      get hotkeys(): string | undefined {
        return whyNo("GrabKey");
      },
      get pick(): string | undefined {
        return whyNo("StartPick");
      },
    };
    bus.send({ ...DAEMON, member: "AddMatch", args: [STATE_CHANGES] });
    bus.onMessage = (message) => this.#onMessage(message);
  }

  /** Connects to the session bus, where the extension is or may come. Gives `null` if there is no bus. */
  static connect(owner: DisplayOwner): GnomeLink | null {
    const bus = Bus.connect(owner.busAddress);
    return bus && new GnomeLink(bus, owner);
  }

  /** Whether the extension is on the bus. */
  hasArrived(): boolean {
    this.#readAll();
    return this.#extension.address() !== null;
  }

  /** Why the extension is not on the bus, and what to do about it. */
  whyAbsent(): string {
    this.#absence ??= explainAbsence(this.#bus.call(stateQuestion(), ANSWER_MILLISECONDS));
    return unreachable(this.#absence);
  }

  /** Has the extension carry out the operations, and returns the desktop as it is afterwards. */
  exchange(operations: readonly Operation[]): Snapshot {
    const answer = this.#callExtension({ ...EXTENSION, member: "Exchange", args: [encodeRequest(operations)] });
    // Messages that came with the answer are already out of the socket, so they would not wake the main loop.
    this.#readAll();
    const snapshot = decodeAnswer(answer.args[0], this.name);
    if (!snapshot) throw new GtkwinError("unavailable", unreachable(`is of another version. ${SET_UP_AGAIN}`));
    return snapshot;
  }

  grabKey(key: KeyCombination, onPress: () => void): Disposable {
    return this.#grabs.grabKey(key, onPress);
  }

  pickWindow(onPicked: (key: string | null) => void, onError: (error: unknown) => void): Disposable {
    return this.#grabs.pickWindow(onPicked, onError);
  }

  listen(listener: (change: Change) => void): void {
    this.#listener = listener;
    this.#bus.socket.watch(() => this.#readAll());
  }

  [Symbol.dispose](): void {
    this.#bus[Symbol.dispose]();
  }

  // Returns the extension's reply, or throws `unavailable`.
  #callExtension(call: Omit<BusCall, "destination">): BusMessage {
    this.#readAll();
    const destination = this.#extension.address();
    if (!destination) throw new GtkwinError("unavailable", this.whyAbsent());
    // After one timeout, calls fail at once until the shell's late answer has come.
    if (this.#stalled) throw stalled(this.name);
    const answer = this.#bus.call({ ...call, destination }, ANSWER_MILLISECONDS);
    this.#stalled = !answer;
    if (!answer) throw stalled(this.name);
    if (answer.kind === "reply") return answer;
    // The error may have come with the signal that the extension is gone, which `whyAbsent` has to know of.
    this.#readAll();
    throw new GtkwinError("unavailable", this.whyAbsent());
  }

  // Whether the extension is known to lack a method. That is not known until the extension has been reached.
  #isWithout(method: string): boolean {
    if (this.#introspection === undefined) {
      this.#introspection = unlessUnreachable(() => this.#callExtension(INTROSPECT))?.args[0];
      this.#readAll();
    }
    return this.#introspection?.includes(`"${method}"`) === false;
  }

  #onMessage(message: BusMessage): void {
    if (this.#grabs.handleSignal(message)) return;
    const { kind, name, args } = message;
    if (kind === "signal" && name === "Changed") return this.#listener(args[0] === "screen" ? "screen" : "windows");
    this.#absence = undefined;
    const cameOrWent = this.#extension.noteChange(message);
    if (cameOrWent) this.#grabs.noteRestart();
    const isLateAnswer = this.#stalled && kind !== "signal";
    if (!cameOrWent && !isLateAnswer) return;
    this.#stalled = false;
    for (const change of ALL_CHANGES) this.#listener(change);
  }

  // Passes each message that has already come to `#onMessage`, without waiting for more.
  #readAll(): void {
    while (this.#bus.receive(0));
  }
}

function unreachable(extensionProblem: string): string {
  return `Cannot reach GNOME Shell: gtkwin's extension ${extensionProblem}`;
}
