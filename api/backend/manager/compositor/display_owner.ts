import { variable } from "../../../runtime/environment.ts";
import { namesIn, readOwnFile, readOwnWords } from "../../../runtime/own_files.ts";
import { UnixSocket } from "../../../runtime/socket.ts";
import type { SocketPeer } from "../../../runtime/socket_peer.ts";

/** Plasma's kwin_wayland_wrapper makes the display's sockets, and then starts KWin. NixOS puts a dot in front. */
const KWIN_WRAPPER = /^\.?kwin_wayland_w/;

/**
 * The process that serves our display. Under `ssh -X`, `xvfb-run` or a nested compositor, the session bus and
 * `SWAYSOCK` lead to another desktop than the display does. So we talk to a compositor only after checking that it is
 * this process.
 */
export class DisplayOwner {
  readonly pid: number;
  readonly program: string;
  readonly #uid: number;
  #environment: string[] | undefined;

  constructor({ pid, uid, program }: SocketPeer) {
    this.pid = pid;
    this.program = program;
    this.#uid = uid;
  }

  /** The folder of the sockets of the compositor's session. */
  get runtimeFolder(): string {
    return this.#compositorVariable("XDG_RUNTIME_DIR") ?? variable("XDG_RUNTIME_DIR") ?? `/run/user/${this.#uid}`;
  }

  /** The address of the session bus, from our environment. If that has none, as under cron, from the compositor's. */
  get busAddress(): string {
    const name = "DBUS_SESSION_BUS_ADDRESS";
    return variable(name) ?? this.#compositorVariable(name) ??
      `unix:path=${encodeURIComponent(this.runtimeFolder)}/bus`;
  }

  /** Whether a process is the compositor behind our display. */
  is(pid: number | undefined): boolean {
    if (pid === undefined) return false;
    return pid === this.pid || (KWIN_WRAPPER.test(this.program) && parentOf(pid) === this.pid);
  }

  /** Connects to the first of some sockets at which the compositor listens, or gives `null`. */
  connect(paths: readonly string[]): UnixSocket | null {
    for (const path of paths) {
      const socket = UnixSocket.connect(path);
      if (this.is(socket?.peer?.pid)) return socket;
      socket?.[Symbol.dispose]();
    }
    return null;
  }

  /** The paths in the compositor's runtime folder whose names match a pattern. */
  socketPaths(name: RegExp): string[] {
    const folder = this.runtimeFolder;
    return namesIn(folder).filter((each) => name.test(each)).map((each) => `${folder}/${each}`);
  }

  // Linux hides the environment of a compositor that has a file capability, and every variable is then undefined.
  #compositorVariable(name: string): string | undefined {
    this.#environment ??= readOwnWords(`/proc/${this.pid}/environ`);
    return this.#environment.find((entry) => entry.startsWith(`${name}=`))?.slice(name.length + 1);
  }
}

function parentOf(pid: number): number {
  return Number(/^PPid:\s*(\d+)$/m.exec(readOwnFile(`/proc/${pid}/status`) ?? "")?.[1]);
}
