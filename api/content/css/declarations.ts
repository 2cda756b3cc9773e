import { MAX_DIMENSION } from "../../model/limits.ts";
import { MAX_FONT_SIZE } from "../../model/options/content.ts";
import { closerOf, type Fail, type Token, withoutSpace } from "./tokens.ts";

// Finds a style sheet's declarations, expands their variables and checks their lengths. Needs no display.

/** `property: value`. The tokens are shared with the sheet, so changing one changes the sheet. */
export interface Declaration {
  property: string;
  name: Token;
  value: Token[];
}

const MAX_SHADOW = 1000;
const MAX_VALUE_TOKENS = 10_000;
/** The most values that a variable may have, and how deep variables may nest. A reading is one expansion of a value. */
const MAX_READINGS = 32;
const MAX_EXPANDED_TOKENS = 2_000_000;
const PIXELS_PER_UNIT = new Map(Object.entries({ px: 1, pt: 4 / 3, pc: 16, in: 96, cm: 38, mm: 3.8, em: 16, rem: 16 }));

/** The declarations in a block, at any depth. */
export function declarationsIn(block: readonly Token[]): Declaration[] {
  const found: Declaration[] = [];
  let start = 0;
  block.forEach(({ text }, at) => {
    if (!/^[{};]$/.test(text)) return;
    const piece = block.slice(start, at);
    const [name, colon] = withoutSpace(piece);
    start = at + 1;
    if (text === "{" || colon?.text !== ":") return;
    const property = name.text.startsWith("--") ? name.text : name.text.toLowerCase();
    found.push({ property, name, value: piece.slice(piece.indexOf(colon) + 1) });
  });
  return found;
}

/** Whether a declaration defines a variable or uses one. */
export function hasVariable({ property, value }: Declaration): boolean {
  return property.startsWith("--") || value.some((_, at) => isCall(value, at, "var"));
}

/** The variables of a sheet. */
export class Variables {
  readonly #values: Map<string, Declaration[]>;
  readonly #fail: Fail;
  readonly #themeHasSome: boolean;
  #expanded = 0;

  /** `themeHasSome` is true if the theme defines variables, so that one missing from the sheet is no error. */
  constructor(declarations: readonly Declaration[], themeHasSome: boolean, fail: Fail) {
    this.#values = Map.groupBy(
      declarations.filter(({ property }) => property.startsWith("--")),
      ({ property }) => property,
    );
    this.#themeHasSome = themeHasSome;
    this.#fail = fail;
  }

  /**
   * The values that a declaration can expand to, except those that need the theme's variables. Throws what `fail`
   * makes.
   */
  readings({ value, name }: Declaration): Token[][] {
    const readings: Token[][] = [];
    const most = { count: 1 };
    for (let round = 0; round < most.count; round++) {
      const reading = this.#expand(value, round, [], most);
      if (most.count > MAX_READINGS) {
        throw this.#fail(name.place, `a variable has too many values: the limit is ${MAX_READINGS}`);
      }
      if (reading) readings.push(reading);
    }
    return readings;
  }

  // Expands a value, using definition number `round` of each variable, or its fallback once those run out. `chain`
  // lists the variables being expanded, and `most.count` grows to the rounds needed. Returns `null` for a theme's
  // variable.
  #expand(value: readonly Token[], round: number, chain: readonly string[], most: { count: number }): Token[] | null {
    const result: Token[] = [];
    let known = true;
    for (let at = 0; at < value.length; at++) {
      const { place } = value[at];
      this.#expanded++;
      if (this.#expanded > MAX_EXPANDED_TOKENS || result.length > MAX_VALUE_TOKENS) {
        throw this.#fail(place, `variables make this too long: the limit is ${MAX_VALUE_TOKENS} words a value`);
      }
      if (!isCall(value, at, "var")) {
        result.push(value[at]);
        continue;
      }
      const inside = value.slice(at + 2, closerOf(value, at + 1));
      const name = withoutSpace(inside)[0]?.text ?? "";
      const comma = inside.findIndex(({ text }) => text === ",");
      if (chain.includes(name) || chain.length > MAX_READINGS) throw this.#fail(place, `${name} is defined by itself`);
      const defined = (this.#values.get(name) ?? []).map(({ value }) => value);
      const choices = comma < 0 ? defined : [...defined, inside.slice(comma + 1)];
      if (choices.length === 0 && !this.#themeHasSome) {
        throw this.#fail(place, `${name} is not defined, and has no fallback`);
      }
      most.count = Math.max(most.count, choices.length);
      const choice = Math.min(round, choices.length - 1);
      const innerChain = choice < defined.length ? [...chain, name] : chain;
      const expansion = choice < 0 ? null : this.#expand(choices[choice], round, innerChain, most);
      if (expansion === null) known = false;
      result.push(...expansion ?? []);
      // Skip the arguments of `var` and their two brackets.
      at += inside.length + 2;
    }
    return known ? result : null;
  }
}

/**
 * Throws what `fail` makes if a value has a length that is too large. GTK would warn or run out of memory as it draws.
 */
export function checkLengths({ property, name }: Declaration, value: readonly Token[], fail: Fail): void {
  const limit = largestLengthOf(property);
  value.forEach(({ text }, at) => {
    const sum = isCall(value, at, "calc") ? value.slice(at, closerOf(value, at + 1) + 1) : undefined;
    if ((sum ? largestSum(withoutSpace(sum)) : pixelsOf(text)) <= limit) return;
    throw fail(name.place, `${sum?.map(({ text }) => text).join("") ?? text} is too large: the limit is ${limit}px`);
  });
}

function largestLengthOf(property: string): number {
  const blurs = /(shadow|filter)$/.test(property) && !property.startsWith("--");
  if (blurs) return MAX_SHADOW;
  return /^font(-size)?$/.test(property) ? MAX_FONT_SIZE : MAX_DIMENSION;
}

// The absolute size of a length such as `2em` in pixels, or 0 for any other token.
function pixelsOf(text: string): number {
  const [, number, unit = ""] = /^-?([\d.]+(?:e\+?\d+)?)([a-z]+)$/i.exec(text) ?? [];
  return Number(number) * (PIXELS_PER_UNIT.get(unit.toLowerCase()) ?? 0) || 0;
}

// An upper bound for a calc() in pixels: the sum of its lengths, times every factor that could enlarge them.
function largestSum(tokens: readonly Token[]): number {
  const factors = tokens.map(({ text }, at) => Math.abs(Number(text)) ** (tokens[at - 1]?.text === "/" ? -1 : 1));
  const lengths = tokens.reduce((sum, { text }) => sum + pixelsOf(text), 0);
  return lengths && factors.filter((factor) => factor > 1).reduce((product, factor) => product * factor, lengths);
}

function isCall(tokens: readonly Token[], at: number, name: string): boolean {
  return tokens[at].text.toLowerCase() === name && tokens[at + 1]?.text === "(";
}
