import { invalid, quote } from "./errors.ts";
import type { Pattern, PatternNode } from "./pattern_syntax.ts";

// V8 cannot be trusted with a user's pattern. It can backtrack for years on `(a+)+$`, and a timeout is no cure: merely
// compiling `(?:a?|b?|)` written 20 times over hangs it, in code that neither node:vm nor a worker's end interrupts.
// So V8 only tests single characters. The matcher here follows all ways through a pattern at once, as the set of
// positions in the text that they have reached, and never backtracks.

/** The most positions that one match may visit. A usual pattern visits each a few times. */
const MAX_STEPS = 500_000;

/** Offsets into the text, in UTF-16 code units. */
type Positions = ReadonlySet<number>;

/** Whether a pattern is found in a text. Throws `invalid` if that takes too many steps to tell. */
export function matchesPattern(pattern: Pattern, text: string): boolean {
  return new Search(pattern, text).succeeds();
}

/** One search for a pattern in a text. */
class Search {
  readonly #pattern: Pattern;
  readonly #text: string;
  readonly #everywhere = new Set([0]);
  #steps = 0;

  constructor(pattern: Pattern, text: string) {
    this.#pattern = pattern;
    this.#text = text;
    let position = 0;
    for (const character of text) {
      position += character.length;
      this.#everywhere.add(position);
    }
  }

  succeeds(): boolean {
    return this.#endsOf(this.#pattern.root, this.#everywhere).size > 0;
  }

  // Where a part of the pattern can end, if it begins at any of `starts`.
  #endsOf(node: PatternNode, starts: Positions): Positions {
    if (starts.size === 0) return starts;
    this.#spend(starts.size);
    switch (node.kind) {
      case "atom":
        return this.#endsOfAtom(node.regExp, starts);
      case "sequence":
        return node.parts.reduce((reached, part) => this.#endsOf(part, reached), starts);
      case "choice":
        return node.parts.map((part) => this.#endsOf(part, starts)).reduce((all, ends) => this.#union(all, ends));
      case "repeat":
        return this.#repeatUpTo(node.body, node.max - node.min, this.#repeatExactly(node.body, node.min, starts));
      case "lookahead": {
        const follows = (start: number): boolean => this.#endsOf(node.body, new Set([start])).size > 0;
        return new Set([...starts].filter((start) => follows(start) !== node.negated));
      }
      case "lookbehind": {
        const ends = this.#endsOf(node.body, this.#everywhere);
        return node.negated ? starts.difference(ends) : starts.intersection(ends);
      }
    }
  }

  #endsOfAtom(regExp: RegExp, starts: Positions): Positions {
    const ends = new Set<number>();
    for (const start of starts) {
      regExp.lastIndex = start;
      if (regExp.test(this.#text)) ends.add(regExp.lastIndex);
    }
    return ends;
  }

  #repeatExactly(body: PatternNode, times: number, starts: Positions): Positions {
    let reached = starts;
    for (let round = 0; round < times && reached.size > 0; round++) reached = this.#endsOf(body, reached);
    return reached;
  }

  // Each round goes on only from the positions that are new, so the rounds end when the text does.
  #repeatUpTo(body: PatternNode, times: number, starts: Positions): Positions {
    const reached = new Set(starts);
    let newest = starts;
    for (let round = 0; round < times && newest.size > 0; round++) {
      newest = this.#endsOf(body, newest).difference(reached);
      for (const position of newest) reached.add(position);
    }
    return reached;
  }

  #union(a: Positions, b: Positions): Positions {
    this.#spend(a.size + b.size);
    return a.union(b);
  }

  #spend(steps: number): void {
    this.#steps += steps;
    if (this.#steps <= MAX_STEPS) return;
    throw invalid(
      `The pattern ${quote(this.#pattern.source)} takes too long on ${quote(this.#text)}. ` +
        "Simplify it: use smaller counts and fewer repeats inside repeats, or start it with ^.",
    );
  }
}
