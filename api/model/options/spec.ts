import type { Feature } from "../features.ts";
import type { Rect } from "../geometry/types.ts";
import type { Kind } from "./kinds.ts";

/** The one description of a window option. Checks, flags, help, completions and the reference derive from it. */
export interface OptionSpec {
  readonly kind: Kind;
  /** One line for `--help`, with no full stop. */
  readonly help: string;
  /** What the desktop must offer for any value but `initial`. */
  readonly needs?: Feature;
  /** The value of a new window. */
  readonly initial?: unknown;
  /** It cannot change once the window has been shown. */
  readonly fixed?: boolean;
  /** It also applies to other programs' windows. */
  readonly foreign?: boolean;
  /** The value is another window, which the command takes as a selector. */
  readonly window?: boolean;
  /** The command-line word is a path, which is relative to the caller's directory. */
  readonly path?: boolean;
  /** The flag, without its dashes, where it is not the name in kebab-case. `false` if the command has none. */
  readonly flag?: string | false;
  /** The flag may be given several times, each adding one item to a list. */
  readonly repeatable?: boolean;
}

/** A `Window` as the value of an option. The class is in `api/window/`, which the model may not import. */
export interface WindowRef {
  readonly handle: Deno.PointerObject;
  readonly destroyed: boolean;
  readonly xid: number | null;
  readonly frame: Rect | null;
}

/** A spec for each option of an interface. */
export type OptionSpecs<Options> = { readonly [Name in keyof Options]-?: OptionSpec };

/** The kind of each option, for `checkFields`. */
export function kindsOf(specs: Readonly<Record<string, OptionSpec>>): Record<string, Kind> {
  return Object.fromEntries(Object.entries(specs).map(([name, spec]) => [name, spec.kind]));
}
