import { GtkwinError, unlessUnreachable } from "../../../model/errors.ts";
import { Bus, DAEMON } from "../../../runtime/bus.ts";
import type { BusMessage } from "../../../runtime/bus_message.ts";
import { SET_UP } from "../../way_out.ts";
import { decodeAnswer, encodeRequest } from "../compositor/agent_protocol.ts";
import {
  ANSWER_MILLISECONDS,
  type Link,
  type News,
  type Operation,
  type Snapshot,
  stalled,
} from "../compositor/link.ts";
import { BUS_NAME } from "./files.ts";

const EXCHANGE = { destination: BUS_NAME, path: "/", interface: BUS_NAME, member: "Exchange" } as const;
const OWNER_CHANGES = `type='signal',sender='${DAEMON.destination}',member='NameOwnerChanged',arg0='${BUS_NAME}'`;
const X11_ONLY = "only an X11 window can";

/** What the shell cannot do for a native window. */
export const GNOME_LACKS: Link["lacks"] = {
  keepBelow: X11_ONLY,
  skipTaskbar: X11_ONLY,
  skipPager: X11_ONLY,
  fullscreenAllMonitors: X11_ONLY,
};

/** GNOME Shell, through our extension. */
export class GnomeLink implements Link {
  readonly name = "GNOME Shell";
  readonly lacks: Link["lacks"] = GNOME_LACKS;
  readonly #bus: Bus;
  #stalled = false;
  #listener: (news: News) => void = () => {};

  private constructor(bus: Bus) {
    this.#bus = bus;
    bus.onMessage = (message) => this.#onMessage(message);
  }

  /** Connects, or gives `null` if the extension is not there, or is of another version. */
  static connect(): GnomeLink | null {
    const bus = Bus.connect();
    if (!bus) return null;
    const link = new GnomeLink(bus);
    bus.send({ ...DAEMON, member: "AddMatch", args: [OWNER_CHANGES] });
    // One that is there and slow to answer is still the one to use.
    if (unlessUnreachable(() => link.exchange([])) || link.#stalled) return link;
    link[Symbol.dispose]();
    return null;
  }

  exchange(operations: readonly Operation[]): Snapshot {
    this.#readAll();
    // Once the shell has failed to answer, nothing waits for it again until it has.
    const answer = this.#stalled
      ? null
      : this.#bus.call({ ...EXCHANGE, args: [encodeRequest(operations)] }, ANSWER_MILLISECONDS);
    this.#stalled = !answer;
    if (!answer) throw stalled(this.name);
    // What came in the same read would not wake the main loop.
    this.#readAll();
    const snapshot = answer.kind === "reply" ? decodeAnswer(answer.args[0], this.name) : null;
    if (snapshot) return snapshot;
    const problem = answer.kind === "reply"
      ? `is of another version. ${SET_UP}`
      : `is turned off, as it is while the screen is locked. Unlock it, or see "gtkwin setup".`;
    throw new GtkwinError("unavailable", `Cannot reach GNOME Shell: gtkwin's extension ${problem}`);
  }

  listen(listener: (news: News) => void): void {
    this.#listener = listener;
    this.#bus.socket.watch(() => this.#readAll());
  }

  [Symbol.dispose](): void {
    this.#bus[Symbol.dispose]();
  }

  #onMessage({ kind, name, args }: BusMessage): void {
    if (kind === "signal" && name === "Changed") return this.#listener(args[0] === "screen" ? "screen" : "windows");
    // The answer that was late, or the extension coming or going.
    if (!this.#stalled && name !== "NameOwnerChanged") return;
    this.#stalled = false;
    for (const news of ["windows", "screen"] as const) this.#listener(news);
  }

  #readAll(): void {
    while (this.#bus.receive(0));
  }
}
