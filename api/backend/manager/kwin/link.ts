import { GtkwinError, unlessUnreachable } from "../../../model/errors.ts";
import type { KeyCombination } from "../../../model/hotkey.ts";
import { Bus, DAEMON } from "../../../runtime/bus.ts";
import type { BusMessage } from "../../../runtime/bus_message.ts";
import { namesIn, removeOwnFile, writeOwnFile } from "../../../runtime/own_files.ts";
import { createAgent } from "../compositor/agent.js";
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
import { kwinScript } from "./script.js";
import { KwinShortcuts } from "./shortcuts.ts";
import { measureX11Decorations } from "./x11_decorations.ts";

const SCRIPTING = { destination: "org.kde.KWin", path: "/Scripting", interface: "org.kde.kwin.Scripting" } as const;
/** The name of a script's file. It holds the unique bus name of the gtkwin process that loaded the script. */
const SCRIPT_FILE = /^gtkwin-kwin-(\d+\.\d+)\.js$/;
const LOAD_MILLISECONDS = 10_000;
/** A KWin that turns the script down is not asked again sooner than this. */
const RELOAD_MILLISECONDS = 1000;
/**
 * How often an idle link makes an exchange. It is less than the script's own keep-alive time, so that never runs out.
 */
const KEEP_ALIVE_MILLISECONDS = 15_000;

/**
 * KWin, through a script of ours that stays loaded in it. A KWin script can make D-Bus calls and cannot take any. So
 * the script calls our method `Next`, we reply with a request, and the argument of its next `Next` call is the answer.
 */
export class KwinLink implements Link {
  readonly name = "KWin";
  readonly lacks: Link["lacks"] = {
    fullscreenAllMonitors: "only an X11 window can",
    // KWin's `queryWindowInfo` keeps the pointer and the keyboard until the user acts, even if its caller is gone.
    pick: "its window picker cannot be stopped by the program that started it",
  };
  readonly measureX11Decorations = measureX11Decorations;
  readonly #bus: Bus;
  readonly #service: BusService;
  readonly #shortcuts: KwinShortcuts;
  readonly #folder: string;
  /** The bus name of the KWin that has been sent our script, or empty. Calls from any other sender are ignored. */
  #kwin = "";
  /** The serials of our `loadScript` and `isScriptLoaded` calls, whose answers may say that KWin lacks the script. */
  #loadCall = 0;
  #checkCall = 0;
  /** The script's `Next` call that we have yet to reply to. */
  #waitingCall: BusMessage | undefined;
  #nextLoad = 0;
  /** Whether a wait for the script has timed out, and it has not called since. */
  #stalled = false;
  #listener: (change: Change) => void = () => {};
  #keepAlive: ReturnType<typeof setInterval> | undefined;

  private constructor(bus: Bus, owner: DisplayOwner) {
    this.#bus = bus;
    this.#service = new BusService(bus, SCRIPTING.destination, owner);
    this.#shortcuts = new KwinShortcuts(bus);
    this.#folder = owner.runtimeFolder;
    bus.onMessage = (message) => this.#onMessage(message);
  }

  /** Connects to the session bus, where KWin is or may come. Gives `null` if there is no bus. */
  static connect(owner: DisplayOwner): KwinLink | null {
    const bus = Bus.connect(owner.busAddress);
    return bus && new KwinLink(bus, owner);
  }

  /** Whether KWin has been sent our script. If not, this tries to load it first. */
  hasArrived(): boolean {
    this.#readAll();
    if (!this.#kwin) this.#load();
    return this.#kwin !== "";
  }

  /** Why the script is not loaded, and what to do about it. */
  whyAbsent(): string {
    return this.#service.address()
      ? `Cannot reach KWin: it does not take gtkwin's script from ${this.#folder}. Try again in a moment.`
      : "Cannot reach KWin: it is not on this session bus. Try again in a moment, or check DBUS_SESSION_BUS_ADDRESS.";
  }

  /** Has the script carry out the operations, and returns the desktop as it is afterwards. */
  exchange(operations: readonly Operation[]): Snapshot {
    if (!this.hasArrived()) throw new GtkwinError("unavailable", this.whyAbsent());
    this.#bus.reply(this.#takeCall(), encodeRequest(operations));
    let answer: string;
    // A `Next` call with an empty argument is no answer: it is the script's keep-alive, sent before our request
    // arrived.
    do {
      this.#dismissCall();
      this.#waitingCall = this.#takeCall();
      answer = this.#waitingCall.args[0];
    } while (!answer);
    // Messages that came with the answer are already out of the socket, so they would not wake the main loop.
    this.#readAll();
    // This process wrote the script, so the versions match and the result is never `null`.
    return decodeAnswer(answer, this.name) as Snapshot;
  }

  grabKey(key: KeyCombination, onPress: () => void): Disposable {
    // An exchange fails at once if KWin is absent or known to be stalled.
    this.exchange([]);
    try {
      return this.#shortcuts.grab(this.#kwin, key, onPress);
    } finally {
      this.#readAll();
    }
  }

  listen(listener: (change: Change) => void): void {
    this.#listener = listener;
    this.#bus.socket.watch(() => this.#readAll());
    this.#keepAlive = setInterval(() => {
      if (this.#kwin) unlessUnreachable(() => this.exchange([]));
    }, KEEP_ALIVE_MILLISECONDS);
    Deno.unrefTimer(this.#keepAlive);
  }

  [Symbol.dispose](): void {
    clearInterval(this.#keepAlive);
    this.#shortcuts[Symbol.dispose]();
    // A call that is left unanswered would put an error in KWin's log.
    this.#readAll();
    this.#dismissCall();
    this.#unload(this.#bus.name);
    this.#bus[Symbol.dispose]();
  }

  // A KWin that does not answer in time still counts as reached: it loads the script when it recovers.
  #load(): void {
    const bus = this.#bus;
    const kwin = this.#service.address();
    if (!kwin || performance.now() < this.#nextLoad) return;
    this.#nextLoad = performance.now() + RELOAD_MILLISECONDS;
    const name = scriptName(bus.name);
    const path = this.#pathOf(bus.name);
    // The two functions turn into their source text.
    const source = `(${kwinScript})(${createAgent}, ${JSON.stringify(bus.name)}, ${JSON.stringify(name)});\n`;
    if (!writeOwnFile(path, source)) return;
    this.#kwin = kwin;
    this.#clearLeftovers();
    this.#loadCall = this.#callScripting("loadScript", path, name);
    this.#callScripting("start");
    this.#waitForCall(LOAD_MILLISECONDS);
    this.#stalled = this.#kwin !== "" && !this.#waitingCall;
  }

  #callScripting(member: string, ...args: string[]): number {
    return this.#bus.send({ ...SCRIPTING, destination: this.#kwin, member, args });
  }

  // After this, the next `hasArrived` loads the script again.
  #forgetScript(): void {
    this.#kwin = "";
    this.#waitingCall = undefined;
    this.#stalled = false;
    this.#notifyAll();
  }

  #notifyAll(): void {
    for (const change of ALL_CHANGES) this.#listener(change);
  }

  // Removes the scripts and the shortcuts of gtkwin processes that were killed before they could do so.
  #clearLeftovers(): void {
    let wasAnyKilled = false;
    for (const file of namesIn(this.#folder)) {
      const [, number] = SCRIPT_FILE.exec(file) ?? [];
      if (!number) continue;
      const alive = this.#bus.call({ ...DAEMON, member: "NameHasOwner", args: [`:${number}`] }, ANSWER_MILLISECONDS);
      if (alive?.args[0] !== "false") continue;
      this.#unload(`:${number}`);
      wasAnyKilled = true;
    }
    if (wasAnyKilled) unlessUnreachable(() => this.#shortcuts.clearLeftovers(this.#kwin));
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
    this.#shortcuts.handleSignal(message);
    if (this.#service.noteChange(message)) {
      this.#nextLoad = 0;
      if (!this.#kwin) this.#notifyAll();
    }
    if (this.#saysScriptIsGone(message)) this.#forgetScript();
    if (message.kind !== "call" || message.sender !== this.#kwin) return;
    if (message.name === "Changed") {
      this.#bus.reply(message);
      this.#listener(message.args[0] === "screen" ? "screen" : "windows");
    } else if (message.name === "Next") {
      this.#dismissCall();
      this.#waitingCall = message;
      // The argument of the script's first call is KWin's major version.
      if (message.args[0] === "5") this.lacks.stacking = "its scripts cannot do that before KWin 6";
      if (!this.#stalled) return;
      this.#stalled = false;
      this.#notifyAll();
    }
  }

  // `answers` is the serial of the call that a message replies to, and 0 if it is no reply.
  #saysScriptIsGone({ kind, answers, args }: BusMessage): boolean {
    if (answers === 0) return false;
    return (answers === this.#loadCall && kind === "error") || (answers === this.#checkCall && args[0] === "false");
  }

  // Ends the waiting `Next` call with an empty reply, which the script does not follow with another call.
  #dismissCall(): void {
    if (this.#waitingCall) this.#bus.reply(this.#waitingCall, "");
    this.#waitingCall = undefined;
  }

  // Waits for the script's `Next` call and takes it. After one timeout, this fails at once until a call has come.
  #takeCall(): BusMessage {
    if (!this.#stalled) this.#waitForCall(ANSWER_MILLISECONDS);
    const call = this.#waitingCall;
    this.#waitingCall = undefined;
    // A timeout may also mean that someone has unloaded the script, so KWin is asked whether it still has it.
    if (!call && !this.#stalled) this.#checkCall = this.#callScripting("isScriptLoaded", scriptName(this.#bus.name));
    this.#stalled = !call;
    if (!call) throw stalled(this.name);
    return call;
  }

  #waitForCall(milliseconds: number): void {
    const deadline = performance.now() + milliseconds;
    while (this.#kwin && !this.#waitingCall && this.#bus.receive(deadline - performance.now()));
  }

  // Passes each message that has already come to `#onMessage`, without waiting for more.
  #readAll(): void {
    while (this.#bus.receive(0));
  }
}

function scriptName(owner: string): string {
  return `gtkwin-kwin-${owner.slice(1)}`;
}
