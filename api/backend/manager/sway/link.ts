import type { FirstPlace } from "../../../model/geometry/placement.ts";
import { fnvHash } from "../../../model/hash.ts";
import { variable } from "../../../runtime/environment.ts";
import { defer } from "../../../runtime/loop.ts";
import { readOwnFile } from "../../../runtime/own_files.ts";
import type { UnixSocket } from "../../../runtime/socket.ts";
import { markOf } from "../../title_mark.ts";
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
import {
  dropStaleMarks,
  firstCommands,
  forWindow,
  messagesFor,
  placingRule,
  showWorkspaceCommand,
} from "./commands.ts";
import { Message, SwayIpc, WINDOW_EVENT } from "./ipc.ts";
import { MARK_PREFIX, readTree, type SwaySnapshot, type SwayWindow } from "./tree.ts";

const NO_SUCH_STATE = "it has no such state";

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
  };
  readonly traits: Link["traits"] = {
    omitsMoveEvents: true,
    resizesUnseenWindows: true,
    programMayVeto: true,
    tilesByDefault: true,
  };
  readonly placingMark: string;
  readonly #owner: DisplayOwner;
  readonly #expected = new Map<string, FirstPlace>();
  #ipc: SwayIpc;
  #events: SwayIpc | undefined;
  #listener: ((news: News) => void) | undefined;
  #last: SwaySnapshot = { windows: [], monitors: [], homes: new Map(), focusedArea: undefined };
  #hasRule = false;
  /** How many answers have not come in time. They come first when sway is back. */
  #overdue = 0;

  private constructor(owner: DisplayOwner, socket: UnixSocket) {
    this.#owner = owner;
    this.#ipc = new SwayIpc(socket);
    // The same for every process of this session, and nothing that a web page could put in a browser's title.
    const secret = `${owner.pid} ${readOwnFile("/proc/sys/kernel/random/boot_id")}`;
    this.placingMark = markOf(new Uint8Array(BigUint64Array.of(fnvHash(secret)).buffer, 0, 6));
  }

  /** Connects, or gives `null` if the owner of our display has no such IPC. */
  static connect(owner: DisplayOwner): SwayLink | null {
    const socket = ipcSocketOf(owner);
    return socket && new SwayLink(owner, socket);
  }

  // sway listens for IPC before it serves any display.
  hasArrived(): boolean {
    return true;
  }

  whyAbsent(): null {
    return null;
  }

  exchange(operations: readonly Operation[]): Snapshot {
    this.#subscribe();
    this.#run(operations.flatMap((operation) => this.#commandsOf(operation)));
    const followUps = this.#last.windows.flatMap((window) => [...this.#welcome(window), ...dropStaleMarks(window)]);
    if (followUps.length > 0) this.#run(followUps);
    return this.#last;
  }

  listen(listener: (news: News) => void): void {
    this.#listener = listener;
    this.#subscribe();
    this.#ipc.socket.watch(() => this.#catchUp());
  }

  [Symbol.dispose](): void {
    this.#ipc.socket[Symbol.dispose]();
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

  #welcome(window: SwayWindow): string[] {
    const [mark, place] = [...this.#expected].find(([each]) => window.title.includes(each)) ?? [];
    if (!mark || !place) return [];
    this.#expected.delete(mark);
    // A reload has dropped the rule.
    if (!window.floating) this.#hasRule = false;
    return [forWindow(window.key, firstCommands(place, window, this.#last.focusedArea))];
  }

  // Whether a command has worked shows in the tree that follows it.
  #run(commands: readonly string[]): void {
    this.#catchUp();
    if (this.#ipc.socket.closed) this.#reconnect();
    if (this.#overdue > 0) throw stalled(this.name);
    this.#ipc.send(...commands.map((command) => [Message.command, command] as const), [Message.tree, ""]);
    const deadline = performance.now() + ANSWER_MILLISECONDS;
    for (let left = commands.length + 1; left > 0; left--) {
      const answer = this.#ipc.next(deadline);
      this.#overdue = answer ? 0 : left;
      if (!answer) throw stalled(this.name);
      if (left === 1) this.#last = readTree(JSON.parse(new TextDecoder().decode(answer.payload)));
    }
  }

  #catchUp(): void {
    while (this.#ipc.next(0)) {
      if (--this.#overdue === 0) this.#tellAll();
    }
  }

  #tellAll(): void {
    for (const news of ALL_NEWS) this.#listener?.(news);
  }

  // sway drops a client whose answers pile up, and we drop a sway that takes nothing more.
  #reconnect(): void {
    const socket = ipcSocketOf(this.#owner);
    if (!socket) throw stalled(this.name);
    this.#ipc = new SwayIpc(socket);
    this.#overdue = 0;
    if (this.#listener) socket.watch(() => this.#catchUp());
  }

  readonly #readAgain = (): void => void this.exchange([]);

  // sway drops a client that does not read its events, as we do not while the main loop has nothing to do.
  #subscribe(): void {
    if (!this.#listener || this.#events?.socket.closed === false) return;
    const socket = ipcSocketOf(this.#owner);
    if (!socket) return;
    const events = this.#events = new SwayIpc(socket);
    // One kind that an older sway does not know would fail those that are sent with it.
    events.send([Message.subscribe, '["window", "workspace"]'], [Message.subscribe, '["output"]']);
    socket.watch(() => {
      const types = new Set<number>();
      for (let event; (event = events.next(0));) {
        types.add(event.type);
        // The user may have shown a window that we minimized, and can hide it again before anyone asks about it.
        if (new TextDecoder().decode(event.payload).includes(`"${MARK_PREFIX}`)) defer(this.#readAgain);
      }
      types.delete(WINDOW_EVENT);
      if (types.size > 0) this.#listener?.("screen");
      this.#listener?.("windows");
    });
  }
}

// cron gives a program no SWAYSOCK, and tmux may keep that of an earlier login. The usual name holds sway's process id.
function ipcSocketOf(owner: DisplayOwner): UnixSocket | null {
  const named = variable("SWAYSOCK");
  const usualName = new RegExp(`^sway-ipc\\.\\d+\\.${owner.pid}\\.sock$`);
  return owner.connect(named ? [named] : []) ?? owner.connect(owner.socketPaths(usualName));
}
