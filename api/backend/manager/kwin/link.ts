import { GtkwinError, unlessUnreachable } from "../../../model/errors.ts";
import { Bus, DAEMON } from "../../../runtime/bus.ts";
import type { BusMessage } from "../../../runtime/bus_message.ts";
import { namesIn, removeOwnFile, writeOwnFile } from "../../../runtime/own_files.ts";
import { createAgent } from "../compositor/agent.js";
import { decodeAnswer, encodeRequest } from "../compositor/agent_protocol.ts";
import { BusService } from "../compositor/bus_service.ts";
import type { DisplayOwner } from "../compositor/display_owner.ts";
import {
  ALL_NEWS,
  ANSWER_MILLISECONDS,
  type Link,
  type News,
  type Operation,
  type Snapshot,
  stalled,
} from "../compositor/link.ts";
import { kwinScript } from "./script.js";

const SCRIPTING = { destination: "org.kde.KWin", path: "/Scripting", interface: "org.kde.kwin.Scripting" } as const;
/** A script's name, and its file's, hold the bus name of its process. */
const SCRIPT_FILE = /^gtkwin-kwin-(\d+\.\d+)\.js$/;
const LOAD_MILLISECONDS = 10_000;
/** A KWin that turns the script down is not asked again sooner than this. */
const RELOAD_MILLISECONDS = 1000;
/** Sooner than the script would ask again by itself. */
const KEEP_ALIVE_MILLISECONDS = 15_000;

/** KWin, through a script of ours that stays loaded in it. */
export class KwinLink implements Link {
  readonly name = "KWin";
  readonly lacks: Link["lacks"] = { fullscreenAllMonitors: "only an X11 window can" };
  readonly #bus: Bus;
  readonly #service: BusService;
  readonly #folder: string;
  /** The bus name of the KWin that has been sent our script, or nothing if none has. Nobody else is listened to. */
  #kwin = "";
  /** The serials of the calls whose answers may say that KWin does not have the script after all. */
  #loadCall = 0;
  #checkCall = 0;
  /** The script's call that is waiting for a request. */
  #waiting: BusMessage | undefined;
  #nextLoad = 0;
  #stalled = false;
  #listener: (news: News) => void = () => {};
  #keepAlive: ReturnType<typeof setInterval> | undefined;

  private constructor(bus: Bus, owner: DisplayOwner) {
    this.#bus = bus;
    this.#service = new BusService(bus, SCRIPTING.destination, owner);
    this.#folder = owner.runtimeFolder;
    bus.onMessage = (message) => this.#onMessage(message);
  }

  /** Connects to the session bus, where KWin is or may come. Gives `null` if there is no bus. */
  static connect(owner: DisplayOwner): KwinLink | null {
    const bus = Bus.connect(owner.busAddress);
    return bus && new KwinLink(bus, owner);
  }

  hasArrived(): boolean {
    this.#readAll();
    if (!this.#kwin) this.#load();
    return this.#kwin !== "";
  }

  whyAbsent(): string {
    return this.#service.address()
      ? `Cannot reach KWin: it does not take gtkwin's script from ${this.#folder}. Try again in a moment.`
      : "Cannot reach KWin: it is not on this session bus. Try again in a moment, or check DBUS_SESSION_BUS_ADDRESS.";
  }

  exchange(operations: readonly Operation[]): Snapshot {
    if (!this.hasArrived()) throw new GtkwinError("unavailable", this.whyAbsent());
    this.#bus.reply(this.#take(), encodeRequest(operations));
    let answer: string;
    // An empty one is the script's own keep-alive, which has crossed our request.
    do {
      this.#dismiss();
      this.#waiting = this.#take();
      answer = this.#waiting.args[0];
    } while (!answer);
    // What came in the same read would not wake the main loop.
    this.#readAll();
    return decodeAnswer(answer, this.name) as Snapshot;
  }

  listen(listener: (news: News) => void): void {
    this.#listener = listener;
    this.#bus.socket.watch(() => this.#readAll());
    this.#keepAlive = setInterval(() => {
      if (this.#kwin) unlessUnreachable(() => this.exchange([]));
    }, KEEP_ALIVE_MILLISECONDS);
    Deno.unrefTimer(this.#keepAlive);
  }

  [Symbol.dispose](): void {
    clearInterval(this.#keepAlive);
    // A call that is left unanswered would put an error in KWin's log.
    this.#readAll();
    this.#dismiss();
    this.#unload(this.#bus.name);
    this.#bus[Symbol.dispose]();
  }

  // A KWin that is stalled counts as there: it loads the script when it is back, and the script then calls.
  #load(): void {
    const bus = this.#bus;
    const kwin = this.#service.address();
    if (!kwin || performance.now() < this.#nextLoad) return;
    this.#nextLoad = performance.now() + RELOAD_MILLISECONDS;
    const name = scriptName(bus.name);
    const path = this.#pathOf(bus.name);
    const source = `(${kwinScript})(${createAgent}, ${JSON.stringify(bus.name)}, ${JSON.stringify(name)});\n`;
    if (!writeOwnFile(path, source)) return;
    this.#kwin = kwin;
    this.#clearLeftovers();
    this.#loadCall = this.#callScripting("loadScript", path, name);
    this.#callScripting("start");
    this.#waitForCall(LOAD_MILLISECONDS);
    this.#stalled = this.#kwin !== "" && !this.#waiting;
  }

  #callScripting(member: string, ...args: string[]): number {
    return this.#bus.send({ ...SCRIPTING, destination: this.#kwin, member, args });
  }

  // The next use loads it again.
  #forgetScript(): void {
    this.#kwin = "";
    this.#waiting = undefined;
    this.#stalled = false;
    this.#tellAll();
  }

  #tellAll(): void {
    for (const news of ALL_NEWS) this.#listener(news);
  }

  // The script of a process that was killed.
  #clearLeftovers(): void {
    for (const file of namesIn(this.#folder)) {
      const [, number] = SCRIPT_FILE.exec(file) ?? [];
      if (!number) continue;
      const alive = this.#bus.call({ ...DAEMON, member: "NameHasOwner", args: [`:${number}`] }, ANSWER_MILLISECONDS);
      if (alive?.args[0] === "false") this.#unload(`:${number}`);
    }
  }

  #unload(owner: string): void {
    const call = { ...SCRIPTING, destination: this.#kwin, member: "unloadScript", args: [scriptName(owner)] };
    if (this.#kwin) this.#bus.call(call, this.#stalled ? 0 : ANSWER_MILLISECONDS);
    removeOwnFile(this.#pathOf(owner));
  }

  #pathOf(owner: string): string {
    return `${this.#folder}/${scriptName(owner)}.js`;
  }

  #onMessage(message: BusMessage): void {
    if (this.#service.noteChange(message)) {
      this.#nextLoad = 0;
      if (!this.#kwin) this.#tellAll();
    }
    if (this.#saysScriptIsGone(message)) this.#forgetScript();
    if (message.kind !== "call" || message.sender !== this.#kwin) return;
    if (message.name === "Changed") {
      this.#bus.reply(message);
      this.#listener(message.args[0] === "screen" ? "screen" : "windows");
    } else if (message.name === "Next") {
      this.#dismiss();
      this.#waiting = message;
      // The script's first call says which KWin this is.
      if (message.args[0] === "5") this.lacks.stacking = "its scripts cannot do that before KWin 6";
      if (!this.#stalled) return;
      this.#stalled = false;
      this.#tellAll();
    }
  }

  #saysScriptIsGone({ kind, answers, args }: BusMessage): boolean {
    if (answers === 0) return false;
    return (answers === this.#loadCall && kind === "error") || (answers === this.#checkCall && args[0] === "false");
  }

  // Answers the waiting call with nothing to do, after which the script makes no other in its place.
  #dismiss(): void {
    if (this.#waiting) this.#bus.reply(this.#waiting, "");
    this.#waiting = undefined;
  }

  // Once KWin has failed to answer, nothing waits for it again until it has.
  #take(): BusMessage {
    if (!this.#stalled) this.#waitForCall(ANSWER_MILLISECONDS);
    const call = this.#waiting;
    this.#waiting = undefined;
    // It may be that KWin is well, and someone has unloaded the script.
    if (!call && !this.#stalled) this.#checkCall = this.#callScripting("isScriptLoaded", scriptName(this.#bus.name));
    this.#stalled = !call;
    if (!call) throw stalled(this.name);
    return call;
  }

  #waitForCall(milliseconds: number): void {
    const deadline = performance.now() + milliseconds;
    while (this.#kwin && !this.#waiting && this.#bus.receive(deadline - performance.now()));
  }

  #readAll(): void {
    while (this.#bus.receive(0));
  }
}

function scriptName(owner: string): string {
  return `gtkwin-kwin-${owner.slice(1)}`;
}
