import { invalid, quote } from "../errors.ts";
import type { Length } from "../geometry/types.ts";
import { MAX_NAME_BYTES } from "../limits.ts";
import { suggestion } from "../suggest.ts";

/** The most UTF-8 bytes that one UTF-16 code unit of a JavaScript string can take. */
const MAX_BYTES_PER_UNIT = 3;

/** A type of value: how it is checked, and how it is written on a command line. */
export interface Kind<T = unknown> {
  /** Stands for the value in help, as in `N`. A boolean, which is a bare flag, has none. */
  readonly placeholder?: string;
  /** The words that it accepts, for help and completion. */
  readonly choices?: readonly string[];
  /** Words with a special meaning, for a kind that takes other values too, as `primary` for a monitor. */
  readonly keywords?: readonly string[];
  /** Whether `null` is accepted, which clears the setting. */
  readonly nullable?: boolean;
  /** Returns the value, or a copy of a mutable one. Throws `invalid` with `name` in the message. */
  check(value: unknown, name: string): T;
  /**
   * Turns a command-line word into a JSON value for `check`, which reports what is wrong with it. `locate` makes a
   * path absolute, for a kind whose word may or may not be one.
   */
  parse(text: string, locate?: (path: string) => string): unknown;
}

/** The `invalid` error for a value that is not what `expected` describes. */
export function mustBe(name: string, expected: string, value: unknown, advice = ""): Error {
  return invalid(`${name} must be ${expected}, not ${quote(value)}.${advice}`);
}

/** Reads a decimal number, or gives the text back for a check to refuse. */
export function parseNumber(text: string): number | string {
  return /^[+-]?(\d{1,20}(\.\d{0,20})?|\.\d{1,20})$/.test(text) ? Number(text) : text;
}

function withoutNegativeZero(value: number): number {
  return value === 0 ? 0 : value;
}

function exceedsBytes(value: string, maxBytes: number): boolean {
  // The length settles most cases, which saves encoding the text.
  if (value.length * MAX_BYTES_PER_UNIT <= maxBytes) return false;
  return value.length > maxBytes || new TextEncoder().encode(value).length > maxBytes;
}

/** `true` or `false`. */
export const boolean: Kind<boolean> = {
  check(value, name) {
    if (typeof value !== "boolean") throw mustBe(name, "true or false", value);
    return value;
  },
  parse(text) {
    if (text === "true") return true;
    if (text === "false") return false;
    return text;
  },
};

/** A number in a range. */
export function number(min: number, max: number): Kind<number> {
  return {
    placeholder: "N",
    check(value, name) {
      if (typeof value === "number" && value >= min && value <= max) return withoutNegativeZero(value);
      throw mustBe(name, `a number from ${min} to ${max}`, value);
    },
    parse: parseNumber,
  };
}

/** A whole number in a range. */
export function integer(min: number, max: number): Kind<number> {
  return {
    placeholder: "N",
    check(value, name) {
      if (typeof value === "number" && Number.isInteger(value) && value >= min && value <= max) {
        return withoutNegativeZero(value);
      }
      throw mustBe(name, `a whole number from ${min} to ${max}`, value);
    },
    parse: parseNumber,
  };
}

/**
 * Pixels in a range, or a percentage. Fractions of a pixel are rounded, not refused, since lengths are often computed.
 */
export function length(min: number, max: number): Kind<Length> {
  // A length that cannot be negative takes any percentage above 0.
  const leastShare = min < 0 ? -100 : Number.MIN_VALUE;
  return {
    placeholder: "N",
    check(value, name) {
      if (typeof value === "number" && value >= min && value <= max) return withoutNegativeZero(Math.round(value));
      const share = typeof value === "string" && value.endsWith("%") ? parseNumber(value.slice(0, -1)) : undefined;
      if (typeof share === "number" && share >= leastShare && share <= 100) return value as Length;
      throw mustBe(name, `a number from ${min} to ${max} or a percentage up to 100%`, value);
    },
    parse: parseNumber,
  };
}

/** Text that C can hold: well-formed Unicode with no NUL, of at most `maxBytes` in UTF-8. */
export function text(maxBytes: number = MAX_NAME_BYTES, placeholder = "TEXT"): Kind<string> {
  return {
    placeholder,
    check(value, name) {
      if (typeof value !== "string") throw mustBe(name, "text", value);
      if (exceedsBytes(value, maxBytes)) throw invalid(`${name} is too long: the limit is ${maxBytes} bytes.`);
      if (value.includes("\0")) throw invalid(`${name} must not contain a NUL character.`);
      if (!value.isWellFormed()) throw invalid(`${name} is not valid Unicode: it has a lone surrogate.`);
      return value;
    },
    parse: (word) => word,
  };
}

/** A name of at most 255 bytes that matches a pattern, which `expected` puts in words. */
export function matching(pattern: RegExp, expected: string, placeholder = "NAME"): Kind<string> {
  const base = text(255, placeholder);
  return {
    ...base,
    check(value, name) {
      const checked = base.check(value, name);
      if (!pattern.test(checked)) throw mustBe(name, expected, value);
      return checked;
    },
  };
}

/** One of a few words. */
export function oneOf<const T extends string>(choices: readonly T[], placeholder: string): Kind<T> {
  return {
    placeholder,
    choices,
    check(value, name) {
      if (choices.includes(value as T)) return value as T;
      const advice = typeof value === "string" ? suggestion(value, choices) : "";
      throw mustBe(name, `one of ${choices.join(", ")}`, value, advice);
    },
    parse: (word) => word,
  };
}

/** A list of at most `limit` items, written with `separator` between them. */
export function listOf<T>(item: Kind<T>, limit: number, separator = ","): Kind<readonly T[]> {
  return {
    placeholder: `${item.placeholder}${separator}…`,
    choices: item.choices,
    check(value, name) {
      if (!Array.isArray(value)) throw mustBe(name, "a list", value);
      if (value.length > limit) throw invalid(`${name} has ${value.length} items; the limit is ${limit}.`);
      return Object.freeze(Array.from(value, (each, index) => item.check(each, `${name}[${index}]`)));
    },
    parse: (word) => word === "" ? [] : word.split(separator).map((each) => item.parse(each)),
  };
}

/** The same kind, or `null`. */
export function nullable<T>(kind: Kind<T>): Kind<T | null> {
  return { ...kind, nullable: true, check: (value, name) => value === null ? null : kind.check(value, name) };
}

/** An instance of a class, which has no command-line form. */
export function instanceOf<T>(type: abstract new (...args: never[]) => T, expected: string): Kind<T> {
  return {
    check(value, name) {
      if (value instanceof type) return value;
      throw mustBe(name, expected, value);
    },
    parse: (word) => word,
  };
}

/** The checked values of an object whose fields have these kinds. */
export type Fields<Kinds> = { [Name in keyof Kinds]?: Kinds[Name] extends Kind<infer T> ? T : never };

/** Checks an options object. An unknown key is refused, with the nearest known one; `undefined` is left out. */
export function checkFields<Kinds extends Record<string, Kind>>(
  value: unknown,
  kinds: Kinds,
  what: string,
): Fields<Kinds> {
  const checked: Record<string, unknown> = {};
  if (value === undefined) return checked as Fields<Kinds>;
  if (typeof value !== "object" || value === null || Array.isArray(value)) throw mustBe(what, "an object", value);
  for (const [name, field] of Object.entries(value)) {
    if (!Object.hasOwn(kinds, name)) {
      throw invalid(`There is no ${quote(name)} in ${what}.${suggestion(name, Object.keys(kinds))}`);
    }
    if (field !== undefined) checked[name] = kinds[name].check(field, name);
  }
  return checked as Fields<Kinds>;
}
