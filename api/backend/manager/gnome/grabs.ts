import { GtkwinError, invalid } from "../../../model/errors.ts";
import { type KeyCombination, keyIsTaken, labelOf } from "../../../model/hotkey.ts";
import type { BusMessage } from "../../../runtime/bus_message.ts";
import { defer } from "../../../runtime/loop.ts";

/** The methods of our extension in GNOME Shell. */
export interface ExtensionMethods {
  /** Calls a method and returns its reply. Throws `unavailable`. */
  call(member: string, ...args: string[]): BusMessage;
  /** Calls a method without waiting. It does nothing while the extension is off. */
  send(member: string, ...args: string[]): void;
}

interface PickListeners {
  onPicked(key: string | null): void;
  onError(error: unknown): void;
}

/** The keys and the pick that this process has asked of the extension: see shell_hotkeys.js and shell_picker.js. */
export class GnomeGrabs {
  readonly #extension: ExtensionMethods;
  /** The listener of each key, by its accelerator. */
  readonly #keys = new Map<string, () => void>();
  #pick: PickListeners | undefined;
  /** The bus name that the extension last granted something from. Signals from any other sender are ignored. */
  #grantor = "";

  constructor(extension: ExtensionMethods) {
    this.#extension = extension;
  }

  /** Takes a key, and calls back at each press until the result is disposed. Throws if the extension refuses. */
  grabKey(key: KeyCombination, onPress: () => void): Disposable {
    const accelerator = acceleratorOf(key);
    using grab = new DisposableStack();
    // A shell that does not answer in time takes the key when it recovers, so the key is released after a failure too.
    grab.defer(() => this.#extension.send("ReleaseKey", accelerator));
    const outcome = this.#request("GrabKey", accelerator);
    if (outcome !== "ok") throw refusalOf(key, outcome);
    this.#keys.set(accelerator, onPress);
    grab.defer(() => this.#keys.delete(accelerator));
    return grab.move();
  }

  /** Lets the user click a window, and passes on the shell's key for it, or `null` if they cancel. */
  pickWindow(onPicked: PickListeners["onPicked"], onError: PickListeners["onError"]): Disposable {
    using picking = new DisposableStack();
    picking.defer(() => this.#extension.send("CancelPick"));
    if (this.#request("StartPick") !== "ok") {
      const reason = "the overview, a menu, a dialog or another pick has GNOME's pointer. Close that first.";
      throw new GtkwinError("refused", `Cannot pick a window: ${reason}`);
    }
    this.#pick = { onPicked, onError };
    picking.defer(() => {
      this.#pick = undefined;
    });
    return picking.move();
  }

  /** If a message is the extension's signal of a press or a pick, passes it on and returns true. */
  handleSignal({ kind, sender, name, args }: BusMessage): boolean {
    if (kind !== "signal" || sender !== this.#grantor) return false;
    if (name === "KeyPressed") this.#keys.get(args[0])?.();
    else if (name === "Picked") this.#pick?.onPicked(args[0] || null);
    else return false;
    return true;
  }

  /** Notes that the extension was turned off or on, as by a screen lock. Turning it off ends every grab. */
  noteRestart(): void {
    const reason = "GNOME Shell turned gtkwin's extension off, as it does when the screen is locked.";
    this.#pick?.onError(new GtkwinError("unavailable", `Cannot pick a window: ${reason}`));
    // While the extension is off the task throws `unavailable`, and the loop then keeps it until the extension is back.
    if (this.#keys.size > 0) defer(this.#grabKeysAgain);
  }

  // A key that another program has taken meanwhile stays with that program, and is tried again after the next lock.
  readonly #grabKeysAgain = (): void => {
    for (const accelerator of this.#keys.keys()) this.#request("GrabKey", accelerator);
  };

  #request(member: string, ...args: string[]): string {
    const reply = this.#extension.call(member, ...args);
    this.#grantor = reply.sender;
    return reply.args[0];
  }
}

// A combination as mutter spells it, with the modifiers in the order that the extension requires.
function acceleratorOf(key: KeyCombination): string {
  const modifiers = { "<Control>": key.ctrl, "<Alt>": key.alt, "<Super>": key.super, "<Shift>": key.shift };
  const held = Object.entries(modifiers).filter(([, isHeld]) => isHeld).map(([name]) => name);
  // GDK names a character that has no keysym of its own as in U+4E2D, and xkbcommon as in U4E2D.
  return held.join("") + key.keyName.replace("U+", "U");
}

function refusalOf(key: KeyCombination, outcome: string): GtkwinError {
  const failure = `Cannot bind ${labelOf(key)}`;
  if (outcome === "invalid") {
    return invalid(
      `${failure}: on GNOME that key may type text, or has no name. Add Ctrl, Alt or Super to a named key.`,
    );
  }
  if (outcome === "full") {
    return new GtkwinError("refused", `${failure}: gtkwin's extension holds as many keys as it allows. Unbind some.`);
  }
  // mutter gives the same answer for a key that is taken and for one that no key of the layout produces.
  const { message } = keyIsTaken(key, "GNOME or another program");
  return new GtkwinError("refused", `${message} GNOME also refuses a key that the keyboard layout lacks.`);
}
