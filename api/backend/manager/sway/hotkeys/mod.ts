import { gdk } from "../../../../../ffi/mod.ts";
import { GtkwinError, quote, unlessUnreachable } from "../../../../model/errors.ts";
import { type KeyCombination, keyIsTaken, labelOf } from "../../../../model/hotkey.ts";
import { disposable } from "../../../../runtime/handle.ts";
import { defer, wakeLoop } from "../../../../runtime/loop.ts";
import type { UnixSocket } from "../../../../runtime/socket.ts";
import { runtime } from "../../../../runtime/start.ts";
import { stalled } from "../../compositor/link.ts";
import { type Claim, Claims } from "./claims.ts";
import { BindingConnection } from "./connection.ts";
import { bindingsFor, overlap } from "./layouts.ts";

// On sway a hotkey is a set of bindings whose command is `nop TOKEN`. sway reports the command of each binding that it
// runs, and the token says which hotkey was pressed. sway runs no such binding on a lock screen.

interface Hotkey {
  key: KeyCombination;
  onPress(): void;
  /** `null` while a reloaded configuration has the key. */
  claim: Claim | null;
}

/** This process's hotkeys on one sway. */
export class SwayHotkeys implements Disposable {
  readonly #swayPid: number;
  readonly #claims: Claims;
  readonly #connect: () => UnixSocket | null;
  readonly #hotkeys = new Set<Hotkey>();
  /** Open only while it is needed, since sway sends it every binding that the user presses. */
  #connection: BindingConnection | undefined;

  constructor(swayPid: number, runtimeFolder: string, connect: () => UnixSocket | null) {
    this.#swayPid = swayPid;
    this.#claims = new Claims(swayPid, runtimeFolder);
    this.#connect = connect;
  }

  /** `Link.grabKey`. */
  grab(key: KeyCombination, onPress: () => void): Disposable {
    try {
      const hotkey = { key, onPress, claim: this.#take(key) };
      this.#hotkeys.add(hotkey);
      return disposable(() => this.#release(hotkey));
    } finally {
      this.#closeIfUnused();
      wakeLoop();
    }
  }

  /** Removes the bindings that killed processes have left. With none, this only lists the runtime folder. */
  clearLeftovers(): void {
    unlessUnreachable(() => this.#unbindLeftovers());
    this.#closeIfUnused();
  }

  [Symbol.dispose](): void {
    for (const hotkey of this.#hotkeys) this.#release(hotkey);
    this.#connection?.[Symbol.dispose]();
  }

  #take(key: KeyCombination): Claim {
    const connection = this.#connected();
    connection.watch();
    connection.sync();
    this.#unbindLeftovers();
    // GDK has the current keymap only after a round trip.
    gdk.gdk_display_sync(runtime().display);
    const bindings = bindingsFor(key);
    const configured = connection.configured().findLast((each) => overlap(bindings, [each]));
    if (configured) throw keyIsTaken(key, `sway's configuration in ${configured.path}`);

    // The claim is written before the others are read, so that two processes cannot both find a key free.
    const claim = this.#claims.add(bindings);
    const other = this.#claims.list().live.find((each) => each.name !== claim.name && overlap(bindings, each.bindings));
    if (other) {
      this.#claims.remove(claim);
      throw keyIsTaken(key, other.pid === Deno.pid ? "another binding of this program" : `gtkwin process ${other.pid}`);
    }
    try {
      const error = connection.bind(bindings, claim.name);
      if (error) throw new GtkwinError("refused", `Cannot bind ${labelOf(key)}: sway says ${quote(error)}.`);
    } catch (error) {
      this.#giveBack(claim);
      throw error;
    }
    return claim;
  }

  #release(hotkey: Hotkey): void {
    if (!this.#hotkeys.delete(hotkey)) return;
    if (hotkey.claim) this.#giveBack(hotkey.claim);
    this.#closeIfUnused();
  }

  // A claim stays until sway confirms that its bindings are gone. If this process ends first, the next one clears them.
  #giveBack(claim: Claim): void {
    unlessUnreachable(() => {
      this.#connected().unbind(claim.bindings, () => {
        this.#claims.remove(claim);
        defer(this.#closeIfUnused);
      });
    });
  }

  #unbindLeftovers(): void {
    for (const leftover of this.#claims.list().leftover) {
      // Throws if sway is stalled, while the leftover claim is still there for the next process.
      this.#connected().configured();
      // The claim becomes ours first. Otherwise two processes could both clear it, and the slower would unbind the key
      // after the faster had taken it.
      const claim = this.#claims.add(leftover.bindings);
      if (this.#claims.remove(leftover)) this.#giveBack(claim);
      else this.#claims.remove(claim);
    }
  }

  // Takes every key anew after a reload. A key that the new configuration has waits for a later reload.
  readonly #takeAgain = (): void => {
    for (const hotkey of this.#hotkeys) {
      if (hotkey.claim) this.#giveBack(hotkey.claim);
      hotkey.claim = null;
      try {
        hotkey.claim = this.#take(hotkey.key);
      } catch (error) {
        if (!(error instanceof GtkwinError) || error.code !== "refused") throw error;
      }
    }
  };

  #connected(): BindingConnection {
    if (this.#connection && !this.#connection.closed) return this.#connection;
    const socket = this.#connect();
    if (!socket) throw stalled("sway");
    this.#connection = new BindingConnection(socket, this.#swayPid, {
      pressed: (token) => [...this.#hotkeys].find(({ claim }) => claim?.name === token)?.onPress(),
      lost: () => defer(this.#takeAgain),
    });
    return this.#connection;
  }

  // sway drops the unread commands of a connection that closes, so ours stays open until all are answered.
  readonly #closeIfUnused = (): void => {
    if (this.#hotkeys.size === 0 && this.#connection?.isAnswered) this.#connection[Symbol.dispose]();
  };
}
