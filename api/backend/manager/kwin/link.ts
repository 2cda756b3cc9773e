import { unlessUnreachable } from "../../../model/errors.ts";
import { Bus, DAEMON } from "../../../runtime/bus.ts";
import type { BusMessage } from "../../../runtime/bus_message.ts";
import { variable } from "../../../runtime/environment.ts";
import { namesIn, removeOwnFile, writeOwnFile } from "../../../runtime/own_files.ts";
import { createAgent } from "../compositor/agent.js";
import { decodeAnswer, encodeRequest } from "../compositor/agent_protocol.ts";
import {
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
/** Sooner than the script would ask again by itself. */
const KEEP_ALIVE_MILLISECONDS = 15_000;

/** KWin, through a script of ours that stays loaded in it. */
export class KwinLink implements Link {
  readonly name = "KWin";
  readonly lacks: Link["lacks"] = { fullscreenAllMonitors: "only an X11 window can" };
  readonly #bus: Bus;
  readonly #folder: string;
  /** KWin's own name on the bus. Nobody else is listened to. */
  #kwin = "";
  /** The script's call that is waiting for a request. */
  #waiting: BusMessage | undefined;
  #stalled = false;
  #listener: (news: News) => void = () => {};
  #keepAlive: ReturnType<typeof setInterval> | undefined;

  private constructor(bus: Bus, folder: string) {
    [this.#bus, this.#folder] = [bus, folder];
    bus.onMessage = (message) => this.#onMessage(message);
  }

  /** Loads the script, or gives `null` if no KWin takes it. */
  static connect(): KwinLink | null {
    const folder = variable("XDG_RUNTIME_DIR");
    const bus = folder ? Bus.connect() : null;
    if (!bus || !folder) return null;
    const link = new KwinLink(bus, folder);
    if (link.#load()) return link;
    link[Symbol.dispose]();
    return null;
  }

  exchange(operations: readonly Operation[]): Snapshot {
    this.#readAll();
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
      unlessUnreachable(() => this.exchange([]));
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

  #load(): boolean {
    const bus = this.#bus;
    const owner = bus.call({ ...DAEMON, member: "GetNameOwner", args: [SCRIPTING.destination] }, ANSWER_MILLISECONDS);
    if (owner?.kind !== "reply") return false;
    this.#kwin = owner.args[0];
    this.#clearLeftovers();
    const [name, path] = [scriptName(bus.name), this.#pathOf(bus.name)];
    const source = `(${kwinScript})(${createAgent}, ${JSON.stringify(bus.name)}, ${JSON.stringify(name)});\n`;
    if (!writeOwnFile(path, source)) return false;
    if (bus.call({ ...SCRIPTING, member: "loadScript", args: [path, name] }, LOAD_MILLISECONDS)?.kind !== "reply") {
      return false;
    }
    bus.call({ ...SCRIPTING, member: "start" }, LOAD_MILLISECONDS);
    this.#waitForCall(LOAD_MILLISECONDS);
    if (this.#waiting?.args[0] === "5") this.lacks.stacking = "its scripts cannot do that before KWin 6";
    return this.#waiting !== undefined;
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
    const call = { ...SCRIPTING, member: "unloadScript", args: [scriptName(owner)] };
    if (this.#kwin) this.#bus.call(call, this.#stalled ? 0 : ANSWER_MILLISECONDS);
    removeOwnFile(this.#pathOf(owner));
  }

  #pathOf(owner: string): string {
    return `${this.#folder}/${scriptName(owner)}.js`;
  }

  #onMessage(message: BusMessage): void {
    if (message.kind !== "call" || message.sender !== this.#kwin) return;
    if (message.name === "Changed") {
      this.#bus.reply(message);
      this.#listener(message.args[0] === "screen" ? "screen" : "windows");
    } else if (message.name === "Next") {
      this.#dismiss();
      this.#waiting = message;
      if (!this.#stalled) return;
      this.#stalled = false;
      for (const news of ["windows", "screen"] as const) this.#listener(news);
    }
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
    this.#stalled = !call;
    if (!call) throw stalled(this.name);
    return call;
  }

  #waitForCall(milliseconds: number): void {
    const deadline = performance.now() + milliseconds;
    while (!this.#waiting && this.#bus.receive(deadline - performance.now()));
  }

  #readAll(): void {
    while (this.#bus.receive(0));
  }
}

function scriptName(owner: string): string {
  return `gtkwin-kwin-${owner.slice(1)}`;
}
