import type { Feature } from "../../../model/features.ts";
import type { StateName } from "../../../model/state.ts";
import { variable } from "../../../runtime/environment.ts";
import type { UnixSocket } from "../../../runtime/socket.ts";
import { isSwayProgram } from "../../../runtime/socket_peer.ts";
import type { DisplayOwner } from "../compositor/display_owner.ts";
import {
  ALL_NEWS,
  ANSWER_MILLISECONDS,
  type Link,
  type News,
  type Operation,
  type Snapshot,
  stalled,
  type WindowFacts,
} from "../compositor/link.ts";
import { DISPLAY, Wire, type WireEvent } from "./wire.ts";

const MANAGER = "zwlr_foreign_toplevel_manager_v1";
const NEWEST_VERSION = 3;
/** The numbers of the requests and events of `wl_display`, `wl_registry` and a toplevel's handle. */
const [SYNC, GET_REGISTRY, BIND] = [0, 1, 0];
const Request = { activate: 4, close: 5, destroy: 7 } as const;
const Event = { title: 0, appId: 1, state: 4, done: 5, closed: 6, parent: 7 } as const;
/** For each state: its number in the state event, and the requests that turn it on and off. */
const STATES: Partial<Record<StateName, { value: number; on: number; off: number }>> = {
  maximized: { value: 0, on: 0, off: 1 },
  minimized: { value: 1, on: 2, off: 3 },
  fullscreen: { value: 3, on: 8, off: 9 },
};
const ACTIVATED = 2;
const NOT_IN_PROTOCOL = "it lets other programs list, focus and close windows and set three states, and no more";
const LACKING: readonly Feature[] = [
  ...["position", "fullscreenAllMonitors", "alwaysOnTop", "keepBelow", "sticky", "workspaces"] as const,
  ...["skipTaskbar", "skipPager", "stacking", "pointer"] as const,
];

/** Any compositor that has wlr-foreign-toplevel-management. */
export class WlrLink implements Link {
  readonly name: string;
  readonly lacks: Link["lacks"] = Object.fromEntries(LACKING.map((feature) => [feature, NOT_IN_PROTOCOL]));
  readonly #wire: Wire;
  readonly #globals = new Map<string, { name: number; version: number }>();
  // By the id of its handle. One is listed from its first `done` on.
  readonly #windows = new Map<number, WindowFacts & { ready: boolean }>();
  // A handle means nothing to another connection, so an id that a script has kept must not name a window of the next.
  readonly #session = crypto.randomUUID().slice(0, 6);
  readonly #registry: number;
  // The compositor lets go of a callback's id once it has answered, and ids have to stay dense.
  readonly #callback: number;
  #manager = 0;
  #seat = 0;
  #born = 0;
  #unanswered = false;
  #stalled = false;
  #hasGlobals = false;
  #listener: (news: News) => void = () => {};

  private constructor(socket: UnixSocket) {
    this.name = socket.peer?.program ?? "this compositor";
    this.#wire = new Wire(socket);
    [this.#registry, this.#callback] = [this.#wire.newId(), this.#wire.newId()];
    this.#wire.send(DISPLAY, GET_REGISTRY, this.#registry);
    if (isSwayProgram(this.name)) this.lacks.maximize = this.lacks.minimize = "it has no such state";
  }

  /** Connects, or gives `null` if the compositor does not have the protocol. One that is stalled may yet have it. */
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

  listen(listener: (news: News) => void): void {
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
    for (let event; this.#unanswered && (event = this.#wire.next(deadline));) this.#onEvent(event);
    this.#stalled = this.#unanswered;
    return !this.#stalled;
  }

  #onAnswer(): void {
    this.#unanswered = false;
    if (!this.#hasGlobals) this.#bindManager();
    this.#hasGlobals = true;
    if (!this.#stalled) return;
    this.#stalled = false;
    for (const news of ALL_NEWS) this.#listener(news);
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
    const [handle] = [...this.#windows].find(([, { key }]) => "key" in operation && key === operation.key) ?? [];
    if (!handle) return;
    if (operation.op === "close") this.#wire.send(handle, Request.close);
    const state = operation.op === "state" ? { ...operation, requests: STATES[operation.name] } : undefined;
    if (state?.requests) {
      // Asking for fullscreen takes an output, and none leaves that to the compositor.
      const args = state.name === "fullscreen" && state.on ? [0] : [];
      this.#wire.send(handle, state.on ? state.requests.on : state.requests.off, ...args);
    }
    const activates = operation.op === "focus" || (state?.name === "minimized" && !state.on);
    if (activates && this.#seat) this.#wire.send(handle, Request.activate, this.#seat);
  }

  #readAll(): void {
    for (let event; (event = this.#wire.next(0));) this.#onEvent(event);
  }

  #onEvent(event: WireEvent): void {
    const { object, opcode } = event;
    if (object === this.#callback) this.#onAnswer();
    else if (object === this.#registry && opcode === 0) {
      const [name, kind, version] = [event.number(), event.text(), event.number()];
      if (!this.#globals.has(kind)) this.#globals.set(kind, { name, version });
    } else if (object === this.#manager && opcode === 0) this.#add(event.number());
    else this.#onWindowEvent(event);
  }

  #add(handle: number): void {
    const born = ++this.#born;
    const unknown = {
      xid: null,
      pid: null,
      wmClass: null,
      wmInstance: null,
      role: null,
      parent: null,
      frame: null,
      area: null,
    };
    this.#windows.set(handle, {
      ...unknown,
      key: `${this.#session}-${born}`,
      born,
      x11: false,
      title: "",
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

// cron gives a program no WAYLAND_DISPLAY.
function waylandSocketOf(owner: DisplayOwner): UnixSocket | null {
  const name = variable("WAYLAND_DISPLAY");
  if (!name) return owner.connect(owner.socketPaths(/^wayland-\d+$/));
  return owner.connect([name.startsWith("/") ? name : `${owner.runtimeFolder}/${name}`]);
}
