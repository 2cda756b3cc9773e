import type { FirstPlace } from "../../../model/geometry/placement.ts";
import { fnvHash } from "../../../model/hash.ts";
import type { KeyCombination } from "../../../model/hotkey.ts";
import { variable } from "../../../runtime/environment.ts";
import { defer } from "../../../runtime/loop.ts";
import { readOwnFile } from "../../../runtime/own_files.ts";
import type { UnixSocket } from "../../../runtime/socket.ts";
import { markOf } from "../../title_mark.ts";
import type { DisplayOwner } from "../compositor/display_owner.ts";
import { ALL_CHANGES, type Change, type Link, type Operation, type Snapshot, stalled } from "../compositor/link.ts";
import { IpcClient } from "../i3_ipc/client.ts";
import { showWorkspaceCommand } from "../i3_ipc/commands.ts";
import { IpcConnection, Message, WINDOW_EVENT } from "../i3_ipc/connection.ts";
import { MARK_PREFIX } from "../i3_ipc/marks.ts";
import { dropStaleMarks, firstCommands, forWindow, messagesFor, placingRule } from "./commands.ts";
import { SwayHotkeys } from "./hotkeys/mod.ts";
import { readTree, type SwayNode, type SwaySnapshot, type SwayWindow } from "./tree.ts";

const NO_SUCH_STATE = "it has no such state";
/** How many bytes of a hash go into the placing mark. */
const PLACING_MARK_BYTES = 6;

/** sway, through its IPC. */
export class SwayLink implements Link {
  readonly name = "sway";
  readonly lacks: Link["lacks"] = {
    maximize: NO_SUCH_STATE,
    alwaysOnTop: NO_SUCH_STATE,
    keepBelow: NO_SUCH_STATE,
    skipTaskbar: NO_SUCH_STATE,
    skipPager: NO_SUCH_STATE,
    stacking: "it raises a window only by focusing it",
    pointer: "it does not say where that is",
    pick: "it tells no other program of a click on a window",
  };
  readonly traits: Link["traits"] = {
    omitsMoveEvents: true,
    resizesUnseenWindows: true,
    programMayVeto: true,
    reportsSizeBeforeXwayland: true,
    tilesByDefault: true,
  };
  /** Invisible characters in a new window's title, by which our `for_window` rule floats and parks the window. */
  readonly placingMark: string;
  readonly #owner: DisplayOwner;
  readonly #hotkeys: SwayHotkeys;
  /** Where each window that is about to open is to go, by the mark in its title. */
  readonly #expected = new Map<string, FirstPlace>();
  #client: IpcClient;
  #events: IpcConnection | undefined;
  #listener: ((change: Change) => void) | undefined;
  #last: SwaySnapshot = { windows: [], monitors: [], homes: new Map(), focusedArea: undefined };
  /** Whether we have sent sway the rule for `placingMark`, and have seen no sign that a reload dropped it. */
  #hasRule = false;

  private constructor(owner: DisplayOwner, socket: UnixSocket) {
    this.#owner = owner;
    this.#client = this.#clientOn(socket);
    this.#hotkeys = new SwayHotkeys(owner.pid, owner.runtimeFolder, () => ipcSocketOf(owner));
    // The mark is the same for every gtkwin process of this sway, so that their placing rules are one rule. It cannot
    // be guessed, or a web page could put it in the browser's title and have the window parked off screen.
    const secret = `${owner.pid} ${readOwnFile("/proc/sys/kernel/random/boot_id")}`;
    const hash = BigUint64Array.of(fnvHash(secret));
    this.placingMark = markOf(new Uint8Array(hash.buffer, 0, PLACING_MARK_BYTES));
  }

  /** Connects, or gives `null` if the owner of our display has no such IPC. */
  static connect(owner: DisplayOwner): SwayLink | null {
    const socket = ipcSocketOf(owner);
    if (!socket) return null;
    const link = new SwayLink(owner, socket);
    link.#hotkeys.clearLeftovers();
    return link;
  }

  /** Whether sway's end of the link is there. It always is, since sway listens for IPC before it serves any display. */
  hasArrived(): boolean {
    return true;
  }

  whyAbsent(): null {
    return null;
  }

  /** Carries out some operations, and reads the desktop. Throws `unavailable`. */
  exchange(operations: readonly Operation[]): Snapshot {
    this.#subscribe();
    this.#run(operations.flatMap((operation) => this.#commandsOf(operation)));
    const followUps = this.#last.windows.flatMap((window) => {
      return [...this.#placeIfExpected(window), ...dropStaleMarks(window)];
    });
    if (followUps.length > 0) this.#run(followUps);
    return this.#last;
  }

  listen(listener: (change: Change) => void): void {
    this.#listener = listener;
    this.#subscribe();
    this.#client.watch();
  }

  grabKey(key: KeyCombination, onPress: () => void): Disposable {
    return this.#hotkeys.grab(key, onPress);
  }

  [Symbol.dispose](): void {
    this.#hotkeys[Symbol.dispose]();
    this.#client[Symbol.dispose]();
    this.#events?.socket[Symbol.dispose]();
  }

  #commandsOf(operation: Operation): string[] {
    if (operation.op === "showWorkspace") return [showWorkspaceCommand(operation.workspace)];
    if (operation.op === "forget") this.#expected.delete(operation.mark);
    if (operation.op === "expect" && operation.mark.startsWith(this.placingMark)) {
      this.#expected.set(operation.mark, operation.place);
      const rules = this.#hasRule ? [] : [placingRule(this.placingMark)];
      this.#hasRule = true;
      return rules;
    }
    const window = "key" in operation ? this.#last.windows.find(({ key }) => key === operation.key) : undefined;
    return window ? messagesFor(operation, window, this.#last) : [];
  }

  #placeIfExpected(window: SwayWindow): string[] {
    const [mark, place] = [...this.#expected].find(([each]) => window.title.includes(each)) ?? [];
    if (!mark || !place) return [];
    this.#expected.delete(mark);
    // A marked window that came up tiled shows that sway has reloaded its configuration and dropped the placing rule.
    if (!window.floating) this.#hasRule = false;
    return [forWindow(window.key, firstCommands(place, window, this.#last.focusedArea))];
  }

  // Runs commands and reads the tree.
  #run(commands: readonly string[]): void {
    this.#client.catchUp();
    if (this.#client.closed) this.#reconnect();
    this.#last = readTree(this.#client.run<SwayNode>(commands));
  }

  #notifyAll(): void {
    for (const change of ALL_CHANGES) this.#listener?.(change);
  }

  // sway closes a connection whose answers pile up unread, and we close one on which sway has stopped reading.
  #reconnect(): void {
    const socket = ipcSocketOf(this.#owner);
    if (!socket) throw stalled(this.name);
    this.#client = this.#clientOn(socket);
    if (this.#listener) this.#client.watch();
  }

  #clientOn(socket: UnixSocket): IpcClient {
    return new IpcClient(this.name, socket, { onRecovery: () => this.#notifyAll() });
  }

  readonly #readAgain = (): void => {
    this.exchange([]);
  };

  // sway closes a connection whose events go unread, as ours do while the main loop is not running. So each exchange
  // calls this, to subscribe again if need be.
  #subscribe(): void {
    if (!this.#listener || this.#events?.socket.closed === false) return;
    const socket = ipcSocketOf(this.#owner);
    if (!socket) return;
    const events = new IpcConnection(socket);
    this.#events = events;
    // "output" has a message of its own: an older sway does not know that event, and would refuse the others with it.
    events.send([Message.subscribe, '["window", "workspace"]'], [Message.subscribe, '["output"]']);
    socket.watch(() => this.#readEvents(events));
  }

  #readEvents(events: IpcConnection): void {
    let screenChanged = false;
    for (let event = events.next(0); event; event = events.next(0)) {
      if (event.type !== WINDOW_EVENT) screenChanged = true;
      // The user may have brought back a window that we minimized. An exchange drops our stale mark from it now, before
      // the user can put it in the scratchpad again, where the mark would pass for a current one.
      if (new TextDecoder().decode(event.payload).includes(`"${MARK_PREFIX}`)) defer(this.#readAgain);
    }
    if (screenChanged) this.#listener?.("screen");
    this.#listener?.("windows");
  }
}

// cron gives a program no SWAYSOCK, and tmux may keep that of an earlier login. The default name has sway's process id.
function ipcSocketOf(owner: DisplayOwner): UnixSocket | null {
  const named = variable("SWAYSOCK");
  const defaultName = new RegExp(`^sway-ipc\\.\\d+\\.${owner.pid}\\.sock$`);
  return owner.connect(named ? [named] : []) ?? owner.connect(owner.socketPaths(defaultName));
}
