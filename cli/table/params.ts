import { MAX_TIMEOUT } from "../../api/model/limits.ts";
import { boolean, type Kind, listOf, matching, mustBe, number, oneOf, text } from "../../api/model/options/kinds.ts";
import type { OptionSpec } from "../../api/model/options/spec.ts";
import { isReserved, looksLikeSelector, MAX_SELECTORS, parseSelector } from "../../api/model/selector.ts";
import { isXid } from "../ids.ts";

/** An argument or flag of a command, which is also a param of its method unless it is `local`. */
export interface Param<T = unknown> extends OptionSpec {
  readonly kind: Kind<T>;
  /** The argument may be left out. Flags always may. */
  readonly optional?: boolean;
  /** The client deals with the value, and the host does not know it. */
  readonly local?: boolean;
  /** The argument's kind where `relative` is given. */
  readonly relativeKind?: Kind<T>;
  /** Once this `repeatable` argument has begun, every later word is part of it, even one that looks like a flag. */
  readonly takesRest?: boolean;
  /** In place of a path, the flag takes `-` for standard input, and the method takes the XML itself. */
  readonly takesXml?: boolean;
  /** The flag is short for these options, and its value is a list with one item for each. */
  readonly into?: readonly string[];
}

/** Params by name. */
export type Params = Readonly<Record<string, Param>>;

const word = text(undefined, "WIN");

/** What picks out a window: an id, a name or a selector. */
export const selector: Kind<string> = {
  ...word,
  check(value, name) {
    // Over the protocol, an id may come as a JSON number.
    const isNumericId = Number.isSafeInteger(value) && Number(value) >= 0;
    const checked = word.check(isNumericId ? String(value) : value, name);
    if (checked === "") throw mustBe(name, "an id, a name or a selector", checked, " Is a variable unset?");
    if (looksLikeSelector(checked)) parseSelector(checked);
    // An X window id in decimal becomes the selector for it, which is in hexadecimal.
    return isXid(checked) ? `0x${Number(checked).toString(16)}` : checked;
  },
};

const oneWord = matching(/^(?!-|\d+$)\P{Cc}+$/u, "a name that is not a number and does not start with a dash");

/** What a window can be called. */
export const windowName: Kind<string> = {
  ...oneWord,
  check(value, name) {
    const checked = oneWord.check(value, name);
    if (isReserved(checked)) throw mustBe(name, "a name that does not look like a selector", value);
    return checked;
  },
};

/** What a plugin can be called. The name is also that of its config file. */
export const pluginName: Kind<string> = matching(/^\w[\w.-]{0,63}$/, "up to 64 letters, digits, dots and dashes");

/** A time in seconds. */
export const seconds: Kind<number> = { ...number(0, Math.floor(MAX_TIMEOUT / 1000)), placeholder: "SECONDS" };

/** The flag that ends a wait for the user or for an event. */
export const waitTimeout = { kind: seconds, help: "Give up after this long (default never)" };

/** The same kind under another placeholder. */
export function shownAs<T>(placeholder: string, kind: Kind<T>): Kind<T> {
  return { ...kind, placeholder };
}

/** A flag that takes no value. */
export function toggle(help: string): Param<boolean> {
  return { kind: boolean, help };
}

/** The path of a file. */
export function file(help: string): Param<string> {
  return { kind: text(4095, "FILE"), path: true, help };
}

/** The `WIN` argument. */
export const window = { kind: selector, window: true, help: "Window: an id, a name or a selector" } as const;
/** The `--all` flag of a command that takes `WIN`. */
export const all: Param<boolean> = toggle("Act on every window that matches, where several do");
/** A selector that can be neither an id of ours nor a name. */
export const plainSelector: Kind<string> = {
  ...word,
  placeholder: "SELECTOR",
  check(value, name) {
    const checked = selector.check(value, name);
    // Parsing throws for an id of ours or a name.
    parseSelector(checked);
    return checked;
  },
};

/** The `--where` flag, which every command with a `WIN` has. */
export const where: Param<readonly string[]> = {
  kind: { ...listOf(plainSelector, MAX_SELECTORS), parse: (each) => [each] },
  repeatable: true,
  help: "Take only a window that also matches this",
};

/** The `--timeout` flag of a request to the window manager. */
export const timeout: Param<number> = { kind: seconds, help: "How long the window manager may take (default 2)" };
/** The `--fields` flag. */
export const fields: Param<readonly string[]> = {
  kind: listOf(text(64, "FIELD"), 256),
  help: "Print only these values, with tabs between them",
};

/** The param by which a client says that it starts a program itself. */
export const runId: Param<string> = {
  kind: matching(/^[\w-]{16,64}$/, "16 to 64 letters, digits and dashes"),
  help: "The value of GTKWIN_RUN_ID for a program that the client starts",
};

/** The `--null` flag. */
export const nullEnded = { ...toggle("Print each value exactly, ended by a NUL"), local: true } as const;

/** The flags that every command takes. */
export const commonFlags: Params = {
  json: { ...toggle("Print the result as JSON"), local: true },
  backend: { kind: oneOf(["x11", "wayland"], "BACKEND"), local: true, help: "Window system to use" },
  help: { ...toggle("Show this help"), local: true },
};

/** The kind of a param's value, given the others of its command. */
export function kindFor(param: Param, values: Readonly<Record<string, unknown>>): Kind {
  return values.relative === true && param.relativeKind ? param.relativeKind : param.kind;
}

/** Whether a flag also has a form with `--no-`: its value can be cleared, or it is a switch with a stated default. */
export function isNegatable(param: Param): boolean {
  return Boolean(param.kind.nullable) || (!param.kind.placeholder && "initial" in param);
}

/** The flag of a param, without its dashes. */
export function flagOf(name: string, param?: Param): string {
  return param?.flag || name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
}
