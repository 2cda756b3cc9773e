import { invalid, quote } from "../../api/model/errors.ts";
import { looksLikeSelector, mayMatchUnseen, parseSelector } from "../../api/model/selector.ts";
import { capabilities, desktop, type DesktopWindow, GtkwinError, Window, type WindowInfo } from "../../mod.ts";
import { isId, nextId, noSuchWindow } from "../ids.ts";

const MAX_LISTED_MATCHES = 20;

/** What the host knows of one of its windows. */
interface Entry {
  id: number;
  name: string | null;
  timer?: ReturnType<typeof setTimeout>;
  /** The window's lifetime in seconds, if the window was closed because that ran out. */
  expiredAfter?: number;
}

/** What a command says of the windows that it is about. */
export interface Target {
  window: string;
  where?: readonly string[];
  all?: boolean;
}

/** A window as `list` and `info` give it. Another program's has a selector for `id`. */
export interface Description extends WindowInfo {
  id: number | string;
  name: string | null;
}

/** The ids, names and lifetimes of the host's windows. It also finds any window by a `WIN`: an id, name or selector. */
export class Registry {
  /** Called with one of our windows when it is made, shown or named. */
  readonly listeners: Set<(window: Window) => void> = new Set();
  readonly #directory: string;
  readonly #onChange: () => void;
  readonly #entries = new WeakMap<Window, Entry>();
  /** Our windows by id and by name. */
  readonly #byWord = new Map<string, Window>();

  /** `onChange` is called when a window comes or goes. */
  constructor(directory: string, onChange: () => void) {
    this.#directory = directory;
    this.#onChange = onChange;
  }

  /** Our windows, oldest first. One that a plugin made by itself gets its id here. */
  all(): Window[] {
    const windows = Window.list();
    for (const window of windows) this.entry(window);
    return windows;
  }

  /** The entry of one of our windows, made on first use. It can still be read once the window is gone. */
  entry(window: Window): Readonly<Entry> {
    return this.#entries.get(window) ?? this.#add(window);
  }

  /** Throws `invalid` if a window other than this one has the name. */
  checkFree(name: string | null | undefined, window?: DesktopWindow): void {
    const holder = name ? this.#byWord.get(name) : undefined;
    if (holder && holder !== window) {
      throw invalid(
        `Window ${this.idOf(holder)} already has the name ${quote(name)}. Close it, or choose another name.`,
      );
    }
  }

  /** Gives a window a name, or takes its name away. */
  rename(window: Window, name: string | null): void {
    this.checkFree(name, window);
    const entry: Entry = this.entry(window);
    if (entry.name !== null) this.#byWord.delete(entry.name);
    if (name !== null) this.#byWord.set(name, window);
    entry.name = name;
    this.#notifyListeners(window);
  }

  /** Ends a window so many seconds from now, or with 0 never. */
  setLifetime(window: Window, seconds: number): void {
    const entry: Entry = this.entry(window);
    clearTimeout(entry.timer);
    if (seconds === 0) return;
    entry.timer = setTimeout(() => {
      entry.expiredAfter = seconds;
      window.destroy();
    }, seconds * 1000);
  }

  /** The word by which a script can name a window. */
  idOf(window: DesktopWindow): number | string {
    return window instanceof Window ? this.entry(window).id : window.id ?? "";
  }

  /** A snapshot of a window. */
  describe(window: DesktopWindow): Description {
    return { id: this.idOf(window), name: window instanceof Window ? this.entry(window).name : null, ...window.info() };
  }

  /** The windows that a `WIN` picks out, which may be none. */
  matching({ window: word, where = [] }: Target): DesktopWindow[] {
    // An id may have leading zeros.
    const window = this.#byWord.get(isId(word) ? String(Number(word)) : word);
    if (window) return narrowed([window], where);
    return this.isSelector(word) ? desktop.find(word, { where }) : [];
  }

  /** Whether a `WIN` is a selector, and not an id of ours or a name. */
  isSelector(word: string): boolean {
    return looksLikeSelector(word) && !this.#byWord.has(word);
  }

  /** Our windows, and with `all` or `where` every program's. */
  listed({ all, where }: Omit<Target, "window">): DesktopWindow[] {
    const others = all || where ? desktop.windows() : [];
    return narrowed([...new Set([...others, ...this.all()])], where);
  }

  /** As `matching`, but none is `not-found`, and several are `invalid` unless `all` is set. */
  select(target: Target, advice = "Narrow it with --where, or give --all."): DesktopWindow[] {
    const { window: word, where, all } = target;
    let found = this.matching(target);
    if (found.length > 1 && !all) {
      // Windows may close while they are described, and leave just one.
      const described = unlessGone(found, (window) => ({ window, ...this.describe(window) }));
      if (described.length > 1) {
        throw invalid(`${described.length} windows match ${quote(word)}. ${advice}${listOfMatches(described)}`);
      }
      found = described.map(({ window }) => window);
    }
    if (found.length === 0) {
      requireFullView(word);
      throw noSuchWindow(word, where);
    }
    return found;
  }

  /** The one window that a `WIN` picks out. */
  one(target: Target): DesktopWindow {
    return this.select({ ...target, all: false }, "Narrow it to one.")[0];
  }

  #add(window: Window): Entry {
    const entry: Entry = { id: nextId(this.#directory), name: null };
    this.#entries.set(window, entry);
    this.#byWord.set(String(entry.id), window);
    window.on("show", () => this.#notifyListeners(window));
    window.on("closed", () => {
      clearTimeout(entry.timer);
      for (const word of [String(entry.id), entry.name ?? ""]) this.#byWord.delete(word);
      this.#onChange();
    });
    this.#notifyListeners(window);
    return entry;
  }

  #notifyListeners(window: Window): void {
    for (const listener of [...this.listeners]) listener(window);
  }
}

function listOfMatches(matches: readonly Description[]): string {
  const lines = matches.slice(0, MAX_LISTED_MATCHES).map(({ id, title }) => `\n  ${id}  ${quote(title)}`);
  if (matches.length > lines.length) lines.push(`\n  and ${matches.length - lines.length} more`);
  return lines.join("");
}

/** For a `WIN` that has matched nothing: throws `unsupported` if it may match a window that we cannot see. */
export function requireFullView(word: string): void {
  if (!looksLikeSelector(word) || !mayMatchUnseen(parseSelector(word))) return;
  const reason = capabilities().reasons.allWindows;
  if (reason) throw new GtkwinError("unsupported", `No window in sight matches ${quote(word)}. ${reason}`);
}

/** The window as one of ours. Another program's is `unsupported`; `action` follows "Cannot" in the message. */
export function ours(window: DesktopWindow, action: string): Window {
  if (window instanceof Window) return window;
  throw new GtkwinError("unsupported", `Cannot ${action} another program's window: only gtkwin's own.`);
}

/** Whether an error says that a window went while it was in use. */
export function isGone(error: unknown): boolean {
  return error instanceof GtkwinError && error.code === "destroyed";
}

/** The windows that match every selector in `where`. */
export function narrowed(windows: readonly DesktopWindow[], where: readonly string[] = []): DesktopWindow[] {
  return unlessGone(windows, (window) => where.every((each) => window.matches(each)) ? [window] : []).flat();
}

/** Reads something of each window, and leaves out any that goes meanwhile. */
export function unlessGone<T>(windows: readonly DesktopWindow[], read: (window: DesktopWindow) => T): T[] {
  return windows.flatMap((window) => {
    try {
      return [read(window)];
    } catch (error) {
      if (isGone(error)) return [];
      throw error;
    }
  });
}
