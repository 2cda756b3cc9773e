import { desktop, GtkwinError } from "../../../mod.ts";
import { describe, explained } from "../../client/failure.ts";
import { noSuchBinding } from "../../table/key_commands.ts";
import { log, trimLog } from "../log.ts";
import type { Runner, StoredCommand } from "../runner.ts";
import { keyLabel } from "./label.ts";

/** The most keys that a host has bound. */
export const MAX_BINDINGS = 256;
const MAX_ERROR_LENGTH = 500;

/** A binding as `bindings` lists it. */
export interface BindingInfo {
  key: string;
  command: readonly string[];
  /** Its line in the startup file, or `null` if it was bound by hand. */
  line: number | null;
  /** How often the command has been started. */
  runs: number;
  lastError: string | null;
}

interface Binding {
  info: BindingInfo;
  command: StoredCommand;
  /** Aborted when the binding is removed or replaced, to cancel a command that still waits. */
  ending: AbortController;
}

/** The host's global keys, and the command of each. Every map and set here is by the key's label. */
export class Bindings {
  readonly #runner: Runner;
  readonly #onChange: () => void;
  readonly #bindings = new Map<string, Binding>();
  readonly #reserved = new Set<string>();
  /** The keys that are taken from the desktop: those that are bound or reserved. */
  readonly #hotkeys = new Map<string, Disposable>();

  /** `onChange` is called when a binding comes or goes. */
  constructor(runner: Runner, onChange: () => void) {
    this.#runner = runner;
    this.#onChange = onChange;
  }

  /** How many keys are bound. */
  get count(): number {
    return this.#bindings.size;
  }

  /** Describes each binding, oldest first. */
  list(): BindingInfo[] {
    return [...this.#bindings.values()].map(({ info }) => ({ ...info }));
  }

  /** Binds a key, in place of the command that it had. Throws as `desktop.hotkey` does. */
  bind(key: string, command: StoredCommand, line: number | null = null): void {
    const label = keyLabel(key);
    const replaced = this.#bindings.get(label);
    if (!replaced && this.count >= MAX_BINDINGS) throw tooManyBindings();
    this.#take(label);
    replaced?.ending.abort();
    const info = { key: label, command: command.words, line, runs: 0, lastError: null };
    this.#bindings.set(label, { info, command, ending: new AbortController() });
    this.#onChange();
  }

  /** Takes a key from the desktop until the result is disposed, so that no other program can make `bind` fail. */
  reserve(key: string): Disposable {
    const label = keyLabel(key);
    this.#take(label);
    this.#reserved.add(label);
    return {
      [Symbol.dispose]: () => {
        this.#reserved.delete(label);
        this.#releaseIfUnused(label);
      },
    };
  }

  /** Lets go of a key. Throws `not-found`. */
  unbind(key: string): void {
    const label = keyLabel(key);
    const binding = this.#bindings.get(label);
    if (!binding) throw noSuchBinding(key);
    this.#bindings.delete(label);
    binding.ending.abort();
    this.#releaseIfUnused(label);
    this.#onChange();
  }

  /** Lets go of every key. */
  unbindAll(): void {
    for (const { key } of this.list()) this.unbind(key);
  }

  #take(label: string): void {
    if (this.#hotkeys.has(label)) return;
    // The library drops this key's presses while the listener's promise is pending, so they cannot pile up.
    this.#hotkeys.set(label, desktop.hotkey(label, () => this.#runCommandOf(label)));
  }

  #releaseIfUnused(label: string): void {
    if (this.#bindings.has(label) || this.#reserved.has(label)) return;
    const hotkey = this.#hotkeys.get(label);
    this.#hotkeys.delete(label);
    try {
      hotkey?.[Symbol.dispose]();
    } catch (error) {
      log(`Cannot let go of the key ${label}:`, error);
    }
  }

  async #runCommandOf(label: string): Promise<void> {
    const binding = this.#bindings.get(label);
    if (!binding) return;
    const { info, command, ending: { signal } } = binding;
    info.runs++;
    try {
      await this.#runner.run(command, { signal });
    } catch (error) {
      if (signal.aborted) return;
      const message = describe(explained(error));
      info.lastError = message.slice(0, MAX_ERROR_LENGTH);
      log(`The command of ${label} failed: ${message}`);
    }
    trimLog();
  }
}

/** The error for one key more than {@linkcode MAX_BINDINGS}. */
export function tooManyBindings(): GtkwinError {
  return new GtkwinError("refused", `There are too many bound keys: the limit is ${MAX_BINDINGS}.`);
}
