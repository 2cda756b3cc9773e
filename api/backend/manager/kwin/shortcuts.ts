import { GtkwinError } from "../../../model/errors.ts";
import { type KeyCombination, keyIsTaken, labelOf } from "../../../model/hotkey.ts";
import { type Bus, DAEMON } from "../../../runtime/bus.ts";
import type { BusCall, BusMessage } from "../../../runtime/bus_message.ts";
import { ANSWER_MILLISECONDS, stalled } from "../compositor/link.ts";
import { qtKeyOf } from "./qt_keys.ts";

// Hotkeys go straight to KGlobalAccel, KDE's shortcut service, which runs inside KWin on Wayland. A script's
// `registerShortcut` does not fit: it cannot tell a held key from a new press, and KDE saves its key for good.

const SERVICE = { path: "/kglobalaccel", interface: "org.kde.KGlobalAccel" } as const;
/** KGlobalAccel groups shortcuts by component, and drops a component from its settings once it has no shortcut. */
const COMPONENT = "gtkwin";
/** KGlobalAccel never saves a shortcut whose name starts with this. */
const UNSAVED_PREFIX = "_k_session:";
/** Finds our shortcuts' names. Each holds the unique bus name of its process, and the key's number. */
const SHORTCUT_NAMES = /_k_session:gtkwin(:\d+\.\d+)-\d+/g;
/** KGlobalAccel's flags SetPresent and NoAutoloading: take the key now, and use no saved key in its place. */
const TAKE_NOW = 2 | 4;
/**
 * Older releases of KGlobalAccel report each repeat of a held key as a press, so presses are dropped until the release.
 * A lock screen can swallow the release, so a key also counts as released after this long without a repeat.
 */
const LONGEST_REPEAT_MILLISECONDS = 2000;

interface Shortcut {
  onPress(): void;
  /** The time until which another press is taken for a repeat. */
  heldUntil: number;
}

/** This process's shortcuts in KGlobalAccel. */
export class KwinShortcuts implements Disposable {
  readonly #bus: Bus;
  readonly #shortcuts = new Map<string, Shortcut>();
  /** The unique bus name of the KWin that has our shortcuts. Signals from any other sender are ignored. */
  #kwin = "";

  constructor(bus: Bus) {
    this.#bus = bus;
  }

  /** Takes a key, and calls back at each press until the result is disposed. `kwin` is KWin's unique bus name. */
  grab(kwin: string, key: KeyCombination, onPress: () => void): Disposable {
    const qtKey = qtKeyOf(key);
    this.clearLeftovers(kwin);
    // A QKeySequence is always four keys, of which the unused are 0.
    const sequence = `([${qtKey}, 0, 0, 0],)`;
    const taken = keyIsTaken(key, "KDE or another program");
    if (this.#call("globalShortcutAvailable", `(${sequence}, '${COMPONENT}')`) !== "true") throw taken;

    const name = `${UNSAVED_PREFIX}${COMPONENT}${this.#bus.name}-${qtKey}`;
    // KGlobalAccel's action id: the names of the component and the shortcut, and then the label of each.
    const id = `['${COMPONENT}', '${name}', '${COMPONENT}', '${labelOf(key)}']`;
    using grab = new DisposableStack();
    this.#shortcuts.set(name, { onPress, heldUntil: 0 });
    this.#bus.send({ ...DAEMON, member: "AddMatch", args: [this.#matchRule(name)] });
    grab.defer(() => this.#release(name));
    this.#call("doRegister", `(${id},)`);
    // The reply lists the keys that the shortcut got, and lacks ours if someone has taken it since the check.
    const granted = this.#call("setShortcutKeys", `(${id}, [${sequence}], uint32 ${TAKE_NOW})`);
    if (!granted.includes(String(qtKey))) throw taken;
    return grab.move();
  }

  /** Removes shortcuts that killed gtkwin processes left behind. Throws `unavailable` if KWin does not answer. */
  clearLeftovers(kwin: string): void {
    this.#kwin = kwin;
    const listing = this.#call("allActionsForComponent", `(['${COMPONENT}', '', '', ''],)`);
    for (const [name, owner] of listing.matchAll(SHORTCUT_NAMES)) {
      if (owner === this.#bus.name) continue;
      const alive = this.#bus.call({ ...DAEMON, member: "NameHasOwner", args: [owner] }, ANSWER_MILLISECONDS);
      if (alive?.args[0] === "false") this.#unregister(name);
    }
  }

  /** Acts on a message if it says that one of our keys went down or up. */
  handleSignal({ kind, sender, name, args }: BusMessage): void {
    // The signal's arguments start with the component and the shortcut's name.
    const shortcut = this.#shortcuts.get(args[1]);
    if (!shortcut || kind !== "signal" || sender !== this.#kwin) return;
    if (name === "globalShortcutReleased") shortcut.heldUntil = 0;
    if (name !== "globalShortcutPressed") return;
    const now = performance.now();
    const isRepeat = now < shortcut.heldUntil;
    shortcut.heldUntil = now + LONGEST_REPEAT_MILLISECONDS;
    if (!isRepeat) shortcut.onPress();
  }

  [Symbol.dispose](): void {
    for (const name of [...this.#shortcuts.keys()]) this.#release(name);
  }

  #release(name: string): void {
    if (!this.#shortcuts.delete(name)) return;
    this.#bus.send({ ...DAEMON, member: "RemoveMatch", args: [this.#matchRule(name)] });
    this.#unregister(name);
  }

  #unregister(name: string): void {
    this.#bus.send({ ...SERVICE, destination: this.#kwin, member: "unregister", args: [COMPONENT, name] });
  }

  #matchRule(name: string): string {
    return `type='signal',sender='${this.#kwin}',interface='org.kde.kglobalaccel.Component',arg1='${name}'`;
  }

  // Calls KGlobalAccel. `body` and the result are in GVariant's text form.
  #call(member: string, body: string): string {
    const call: BusCall = { ...SERVICE, destination: this.#kwin, member, body };
    const answer = this.#bus.call(call, ANSWER_MILLISECONDS);
    if (!answer) throw stalled("KWin");
    if (answer.kind === "reply") return answer.args[0] ?? "";
    throw new GtkwinError(
      "unavailable",
      `Cannot reach KWin's global shortcuts, which may be turned off: ${answer.name}.`,
    );
  }
}
