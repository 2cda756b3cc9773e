import { xlib } from "../../../../ffi/mod.ts";
import { GtkwinError, unlessUnreachable } from "../../../model/errors.ts";
import { disposable } from "../../../runtime/handle.ts";
import { defer, resumePostponed } from "../../../runtime/loop.ts";
import type { UnixSocket } from "../../../runtime/socket.ts";
import { atom, display, root } from "../../xlib/connection.ts";
import { listen } from "../../xlib/events.ts";
import { managerIs } from "../../xlib/window_manager.ts";
import { type Change, stalled } from "../compositor/link.ts";
import { IpcClient } from "../i3_ipc/client.ts";
import { SHUTDOWN_EVENT, WINDOW_EVENT } from "../i3_ipc/connection.ts";
import { MARK_PREFIX } from "../i3_ipc/marks.ts";
import { forWindow, unmark } from "./commands.ts";
import { connectToI3, SOCKET_PROPERTY } from "./socket.ts";
import { type I3Desktop, type I3Node, readTree } from "./tree.ts";

/** After i3 has announced a restart, it counts as away for at most this long, and then as gone. */
const RESTART_MILLISECONDS = 10_000;
const RESTARTING = "i3 is restarting. Try again in a moment.";
/** The events about a window that change nothing in what we read of the tree. */
const IGNORED_CHANGES = ["title", "urgent"];
/** The events about a window that the X server does not tell of in full. */
const UNSEEN_CHANGES = ["move", "floating", "mark"];

/** The connection to the i3 of our display, made whenever there is one, and i3's tree as it was last read. */
export class I3Link implements Disposable {
  readonly #watchers: Record<Change, Set<() => void>> = { windows: new Set(), screen: new Set() };
  readonly #rootListener: Disposable;
  #client: IpcClient | undefined;
  /** Why the last attempt to connect failed. */
  #whyAbsent: string | null = null;
  #restartDeadline = -Infinity;
  /** `undefined` once an event has made it stale. */
  #desktop: I3Desktop | undefined;
  #readAt = -Infinity;

  constructor() {
    this.#rootListener = listen(root, (_, property) => {
      const announcesI3 = property === atom(SOCKET_PROPERTY) || property === atom("_NET_SUPPORTING_WM_CHECK");
      if (announcesI3) defer(this.#onArrival);
    });
  }

  /** Whether i3 is asked through its socket. It may be stalled or restarting just now. */
  get linked(): boolean {
    return this.#connected() !== undefined || this.#isRestarting();
  }

  /** Why an i3 that manages the display cannot be asked just now, with the way out, or `null`. */
  problem(): string | null {
    const client = this.#connected();
    if (client) return unlessUnreachable(() => this.desktop(0)) ? null : stalled("i3").message;
    return this.#isRestarting() ? RESTARTING : this.#whyAbsent;
  }

  /**
   * The desktop, or `null` if i3 is not linked. The tree is read again after an event, or if it is older than
   * `maxAge` milliseconds, since i3 does not tell of every change. Throws `unavailable`.
   */
  desktop(maxAge = Infinity): I3Desktop | null {
    if (!this.linked) return null;
    const isFresh = this.#client && performance.now() - this.#readAt < maxAge;
    return (isFresh && this.#desktop) || this.#exchange([]);
  }

  /**
   * Runs the commands that `build` makes of the present desktop. Returns false if i3 is not linked. Throws
   * `unavailable`, and then has left no command for a stalled i3 to run later.
   */
  run(build: (desktop: I3Desktop) => string[]): boolean {
    if (!this.linked) return false;
    // i3 reads its X connection between two messages. So after these two round trips it knows all that we have told the
    // X server, such as new size hints.
    xlib.XSync(display, 0);
    const commands = build(this.#exchange([]));
    if (commands.length > 0) this.#exchange(commands);
    return true;
  }

  /** Calls back at changes that the X server may not tell of. The callback must only schedule work. */
  watch(change: Change, callback: () => void): Disposable {
    this.#connected();
    this.#watchers[change].add(callback);
    return disposable(() => this.#watchers[change].delete(callback));
  }

  [Symbol.dispose](): void {
    this.#rootListener[Symbol.dispose]();
    this.#client?.[Symbol.dispose]();
  }

  // i3 closes the connection when it restarts, and when its events go unread, as they do while our main loop is blocked.
  #connected(): IpcClient | undefined {
    this.#client?.catchUp();
    if (this.#client?.closed === false) return this.#client;
    const wasConnected = this.#client !== undefined;
    const socket = managerIs("i3") ? connectToI3() : null;
    this.#whyAbsent = typeof socket === "string" ? socket : null;
    this.#client = socket && typeof socket !== "string" ? this.#subscribe(socket) : undefined;
    this.#desktop = undefined;
    if (this.#client || wasConnected) this.#notifyAll();
    return this.#client;
  }

  #subscribe(socket: UnixSocket): IpcClient {
    const client = new IpcClient("i3", socket, {
      onRecovery: () => this.#notifyAll(),
      onEvent: (type, json) => this.#onEvent(type, json),
    });
    client.subscribe(["window", "workspace", "output", "shutdown"]);
    client.watch();
    return client;
  }

  #isRestarting(): boolean {
    return performance.now() < this.#restartDeadline;
  }

  #exchange(commands: readonly string[]): I3Desktop {
    let desktop = this.#ask(commands);
    const cleanUp = dropStaleMarks(desktop);
    if (cleanUp.length > 0) desktop = this.#ask(cleanUp);
    // Only an answer shows that a restart is over, since the old i3 may still have accepted our connection.
    this.#restartDeadline = -Infinity;
    this.#desktop = desktop;
    this.#readAt = performance.now();
    // An event that was received together with the answer would not wake the main loop.
    this.#client?.catchUp();
    return desktop;
  }

  #ask(commands: readonly string[]): I3Desktop {
    const tree = unlessUnreachable(() => this.#client?.run<I3Node>(commands));
    if (tree) return readTree(tree);
    throw this.#isRestarting() ? new GtkwinError("unavailable", RESTARTING) : stalled("i3");
  }

  #onEvent(type: number, json: string): void {
    const { change }: { change: string } = JSON.parse(json);
    if (type === WINDOW_EVENT && IGNORED_CHANGES.includes(change)) return;
    if (type === SHUTDOWN_EVENT && change === "restart") {
      this.#restartDeadline = performance.now() + RESTART_MILLISECONDS;
    }
    this.#desktop = undefined;
    // A window that comes or goes may be a dock, which changes the work area.
    this.#notify("screen");
    if (type !== WINDOW_EVENT || UNSEEN_CHANGES.includes(change)) this.#notify("windows");
    // The user may have brought back a window that we minimized, and its marks have to go before it is hidden again.
    if (type === WINDOW_EVENT && json.includes(`"${MARK_PREFIX}`)) defer(this.#readAgain);
  }

  readonly #readAgain = (): void => {
    this.desktop();
  };

  readonly #onArrival = (): void => {
    this.#connected();
  };

  #notify(change: Change): void {
    for (const callback of [...this.#watchers[change]]) callback();
  }

  #notifyAll(): void {
    resumePostponed();
    this.#notify("screen");
    this.#notify("windows");
  }
}

// The messages that take our marks from the windows that the user has brought back from the scratchpad.
function dropStaleMarks(desktop: I3Desktop): string[] {
  return [...desktop.windows.values()].flatMap((window) => {
    const commands = window.minimized ? [] : unmark(window);
    return commands.length > 0 ? forWindow(window, commands, desktop) : [];
  });
}
