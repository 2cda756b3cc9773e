import type { FirstPlace } from "../../../model/geometry/placement.ts";
import { fnvHash } from "../../../model/hash.ts";
import { variable } from "../../../runtime/environment.ts";
import { readOwnFile } from "../../../runtime/own_files.ts";
import { UnixSocket } from "../../../runtime/socket.ts";
import { markOf } from "../../title_mark.ts";
import {
  ANSWER_MILLISECONDS,
  type Link,
  type News,
  type Operation,
  type Snapshot,
  stalled,
} from "../compositor/link.ts";
import { firstCommands, forWindow, messagesFor, placingRule, showWorkspaceCommand } from "./commands.ts";
import { Message, SwayIpc, WINDOW_EVENT } from "./ipc.ts";
import { readTree, type SwaySnapshot, type SwayWindow } from "./tree.ts";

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
  readonly silentOnMoves = true;
  readonly placingMark: string;
  readonly #path: string;
  readonly #ipc: SwayIpc;
  readonly #expected = new Map<string, FirstPlace>();
  #events: SwayIpc | undefined;
  #listener: ((news: News) => void) | undefined;
  #last: SwaySnapshot = { windows: [], monitors: [], homes: new Map(), focusedArea: undefined };
  #hasRule = false;
  /** How many answers have not come in time. They come first when sway is back. */
  #overdue = 0;

  private constructor(path: string, socket: UnixSocket) {
    [this.#path, this.#ipc] = [path, new SwayIpc(socket)];
    // The same for every process of this session, and nothing that a web page could put in a browser's title.
    const secret = `${path} ${readOwnFile("/proc/sys/kernel/random/boot_id")}`;
    this.placingMark = markOf(new Uint8Array(BigUint64Array.of(fnvHash(secret)).buffer, 0, 6));
  }

  /** Connects, or gives `null` if no sway listens at `SWAYSOCK`. */
  static connect(): SwayLink | null {
    const path = variable("SWAYSOCK");
    const socket = path ? UnixSocket.connect(path) : null;
    return path && socket ? new SwayLink(path, socket) : null;
  }

  exchange(operations: readonly Operation[]): Snapshot {
    this.#subscribe();
    this.#run(operations.flatMap((operation) => this.#commandsOf(operation)));
    const arrivals = this.#last.windows.flatMap((window) => this.#welcome(window));
    if (arrivals.length > 0) this.#run(arrivals);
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
      if (--this.#overdue === 0) this.#listener?.("windows");
    }
  }

  // sway drops a client that does not read its events, as we do not while the main loop has nothing to do.
  #subscribe(): void {
    if (!this.#listener || this.#events?.socket.closed === false) return;
    const socket = UnixSocket.connect(this.#path);
    if (!socket) return;
    const events = this.#events = new SwayIpc(socket);
    // One kind that an older sway does not know would fail those that are sent with it.
    events.send([Message.subscribe, '["window", "workspace"]'], [Message.subscribe, '["output"]']);
    socket.watch(() => {
      const types = new Set<number>();
      for (let event; (event = events.next(0));) types.add(event.type);
      types.delete(WINDOW_EVENT);
      if (types.size > 0) this.#listener?.("screen");
      this.#listener?.("windows");
    });
  }
}
