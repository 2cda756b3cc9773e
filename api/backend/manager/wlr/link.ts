import type { Feature } from "../../../model/features.ts";
import type { StateName } from "../../../model/state.ts";
import { variable } from "../../../runtime/environment.ts";
import type { UnixSocket } from "../../../runtime/socket.ts";
import { isSwayProgram } from "../../../runtime/socket_peer.ts";
import type { DisplayOwner } from "../compositor/display_owner.ts";
import {
  ALL_CHANGES,
  ANSWER_MILLISECONDS,
  type Change,
  type Link,
  type Operation,
  type Snapshot,
  stalled,
  type WindowFacts,
} from "../compositor/link.ts";
import { DISPLAY, Wire, type WireEvent } from "./wire.ts";
import { guessXid } from "./x11_match.ts";

const MANAGER = "zwlr_foreign_toplevel_manager_v1";
const NEWEST_VERSION = 3;
/** The opcodes of `wl_display.sync`, `wl_display.get_registry` and `wl_registry.bind`. */
const SYNC = 0;
const GET_REGISTRY = 1;
const BIND = 0;
/** The opcodes of the registry's event for a global object, and of the manager's event for a new window. */
const GLOBAL_EVENT = 0;
const TOPLEVEL_EVENT = 0;
/** The null object, for a request whose output is left to the compositor. */
const ANY_OUTPUT = 0;
/** The opcodes of the requests and events of a window's handle. */
const Request = { activate: 4, close: 5, destroy: 7 } as const;
const Event = { title: 0, appId: 1, state: 4, done: 5, closed: 6, parent: 7 } as const;
/** For each state: its number in the state event, and the requests that turn it on and off. */
const STATES: Partial<Record<StateName, { value: number; on: number; off: number }>> = {
  maximized: { value: 0, on: 0, off: 1 },
  minimized: { value: 1, on: 2, off: 3 },
  fullscreen: { value: 3, on: 8, off: 9 },
};
/** The number in the state event that means "focused". */
const ACTIVATED = 2;
const NO_SUCH_STATE = "it has no such state";
const NOT_IN_PROTOCOL = "it lets other programs list, focus and close windows and set three states, and no more";
const LACKING: readonly Feature[] = [
  "position",
  "fullscreenAllMonitors",
  "alwaysOnTop",
  "keepBelow",
  "sticky",
  "workspaces",
  "skipTaskbar",
  "skipPager",
  "stacking",
  "pointer",
];

/** Any compositor that has wlr-foreign-toplevel-management. */
export class WlrLink implements Link {
  readonly name: string;
  readonly lacks: Link["lacks"] = Object.fromEntries(LACKING.map((feature) => [feature, NOT_IN_PROTOCOL]));
  readonly guessXid = guessXid;
  readonly #wire: Wire;
  readonly #globals = new Map<string, { name: number; version: number }>();
  // The windows, by the ids of their handles. A window is `ready` to be listed after its first `done` event.
  readonly #windows = new Map<number, WindowFacts & { ready: boolean }>();
  // Windows are numbered anew on each connection. This random prefix keeps a key that a shell script has saved from
  // naming some other window on a later connection.
  readonly #session = crypto.randomUUID().slice(0, 6);
  readonly #registry: number;
  // The one id for every `sync` callback. The compositor frees it with each answer, and refuses gaps among ids.
  readonly #callback: number;
  #manager = 0;
  #seat = 0;
  #born = 0;
  #unanswered = false;
  #stalled = false;
  #hasGlobals = false;
  #listener: (change: Change) => void = () => {};

  private constructor(socket: UnixSocket) {
    this.name = socket.peer?.program ?? "this compositor";
    this.#wire = new Wire(socket);
    this.#registry = this.#wire.newId();
    this.#callback = this.#wire.newId();
    this.#wire.send(DISPLAY, GET_REGISTRY, this.#registry);
    if (isSwayProgram(this.name)) {
      this.lacks.minimize = NO_SUCH_STATE;
      this.lacks.maximize = NO_SUCH_STATE;
    }
  }

  /**
   * Connects, or gives `null` if the compositor lacks the protocol. One that does not answer may have it, and is kept.
   */
  static connect(owner: DisplayOwner): WlrLink | null {
    const socket = waylandSocketOf(owner);
    if (!socket) return null;
    const link = new WlrLink(socket);
    if (!link.#roundTrip() || link.hasArrived()) return link;
    link[Symbol.dispose]();
    return null;
  }

  hasArrived(): boolean {
    this.#readAll();
    return this.#manager !== 0;
  }

  whyAbsent(): string | null {
    return this.#hasGlobals ? null : stalled(this.name).message;
  }

  exchange(operations: readonly Operation[]): Snapshot {
    this.#readAll();
    if (this.#unanswered) throw stalled(this.name);
    for (const operation of operations) this.#carryOut(operation);
    if (!this.#roundTrip()) throw stalled(this.name);
    this.#readAll();
    return { windows: [...this.#windows.values()].filter(({ ready }) => ready).map((window) => ({ ...window })) };
  }

  listen(listener: (change: Change) => void): void {
    this.#listener = listener;
    this.#wire.socket.watch(() => this.#readAll());
  }

  [Symbol.dispose](): void {
    this.#wire.socket[Symbol.dispose]();
  }

  // Says whether the compositor has answered in time.
  #roundTrip(): boolean {
    this.#wire.send(DISPLAY, SYNC, this.#callback);
    this.#unanswered = true;
    const deadline = performance.now() + ANSWER_MILLISECONDS;
    while (this.#unanswered) {
      const event = this.#wire.next(deadline);
      if (!event) break;
      this.#onEvent(event);
    }
    this.#stalled = this.#unanswered;
    return !this.#stalled;
  }

  // The compositor has answered a `sync`. By the first answer it has announced all of its global objects.
  #onAnswer(): void {
    this.#unanswered = false;
    if (!this.#hasGlobals) this.#bindManager();
    this.#hasGlobals = true;
    if (!this.#stalled) return;
    this.#stalled = false;
    for (const change of ALL_CHANGES) this.#listener(change);
  }

  #bindManager(): void {
    this.#manager = this.#bind(MANAGER, NEWEST_VERSION);
    this.#seat = this.#bind("wl_seat", 1);
    if (this.#globals.get(MANAGER)?.version === 1) this.lacks.fullscreen = "its protocol is too old for that";
  }

  #bind(name: string, newest: number): number {
    const global = this.#globals.get(name);
    if (!global) return 0;
    const id = this.#wire.newId();
    this.#wire.send(this.#registry, BIND, global.name, name, Math.min(global.version, newest), id);
    return id;
  }

  #carryOut(operation: Operation): void {
    if (!("key" in operation)) return;
    const [handle] = [...this.#windows].find(([, { key }]) => key === operation.key) ?? [];
    if (!handle) return;
    if (operation.op === "close") this.#wire.send(handle, Request.close);
    else if (operation.op === "focus") this.#activate(handle);
    else if (operation.op === "state") this.#setState(handle, operation.name, operation.on);
  }

  #setState(handle: number, name: StateName, on: boolean): void {
    const requests = STATES[name];
    if (!requests) return;
    const args = name === "fullscreen" && on ? [ANY_OUTPUT] : [];
    this.#wire.send(handle, on ? requests.on : requests.off, ...args);
    if (name === "minimized" && !on) this.#activate(handle);
  }

  #activate(handle: number): void {
    if (this.#seat) this.#wire.send(handle, Request.activate, this.#seat);
  }

  #readAll(): void {
    for (let event = this.#wire.next(0); event; event = this.#wire.next(0)) this.#onEvent(event);
  }

  #onEvent(event: WireEvent): void {
    const { object, opcode } = event;
    if (object === this.#callback) this.#onAnswer();
    else if (object === this.#registry && opcode === GLOBAL_EVENT) this.#onGlobal(event);
    else if (object === this.#manager && opcode === TOPLEVEL_EVENT) this.#add(event.number());
    else this.#onWindowEvent(event);
  }

  #onGlobal(event: WireEvent): void {
    const name = event.number();
    const interfaceName = event.text();
    const version = event.number();
    if (!this.#globals.has(interfaceName)) this.#globals.set(interfaceName, { name, version });
  }

  #add(handle: number): void {
    this.#born++;
    this.#windows.set(handle, {
      key: `${this.#session}-${this.#born}`,
      born: this.#born,
      x11: false,
      xid: null,
      title: "",
      pid: null,
      wmClass: null,
      wmInstance: null,
      role: null,
      parent: null,
      frame: null,
      area: null,
      layer: 0,
      state: {},
      ready: false,
    });
  }

  #onWindowEvent(event: WireEvent): void {
    const { object, opcode } = event;
    const window = this.#windows.get(object);
    if (!window) return;
    if (opcode === Event.title) window.title = event.text();
    else if (opcode === Event.appId) window.wmClass = event.text() || null;
    else if (opcode === Event.parent) window.parent = this.#windows.get(event.number())?.key ?? null;
    else if (opcode === Event.state) {
      const values = event.numbers();
      const states = Object.entries(STATES).map(([name, { value }]) => [name, values.includes(value)]);
      window.state = { ...Object.fromEntries(states), focused: values.includes(ACTIVATED) };
      if (window.state.focused) window.used = performance.now();
    } else if (opcode === Event.closed) {
      this.#windows.delete(object);
      this.#wire.send(object, Request.destroy);
    }
    window.ready ||= opcode === Event.done;
    if (opcode === Event.done || opcode === Event.closed) this.#listener("windows");
  }
}

// Without WAYLAND_DISPLAY, as under cron, each Wayland socket of the session is tried.
function waylandSocketOf(owner: DisplayOwner): UnixSocket | null {
  const name = variable("WAYLAND_DISPLAY");
  if (!name) return owner.connect(owner.socketPaths(/^wayland-\d+$/));
  return owner.connect([name.startsWith("/") ? name : `${owner.runtimeFolder}/${name}`]);
}
