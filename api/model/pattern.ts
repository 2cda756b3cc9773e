import type { Context, Script } from "node:vm";
import { invalid, quote } from "./errors.ts";

// A regular expression such as `(a+)+$` can backtrack for years, and other programs choose the titles that it is run
// on. V8's linear engine needs a flag at start-up, so patterns run under the timeout of node:vm, which needs no
// permission.

/** The most characters of a pattern. V8 cannot be interrupted while it compiles one. */
export const MAX_PATTERN_LENGTH = 1000;

/**
 * The timeouts of one match, in milliseconds. A busy or suspended machine can run out the first with a harmless
 * pattern, so there is a second attempt.
 */
const TIMEOUTS = [50, 200];
const MAX_REMEMBERED = 512;

type Verdict = "match" | "no-match" | "too-slow";

// Waits and rules test the same titles again at each event, and a slow pattern must not cost its time again.
const verdicts = new Map<string, Verdict>();
let sandbox: { script: Script; context: Context } | undefined;

/** Compiles a JavaScript regular expression, with the `u` flag if it is valid that way. Throws `invalid`. */
export function parsePattern(source: string): RegExp {
  if (source.length > MAX_PATTERN_LENGTH) {
    throw invalid(`The pattern ${quote(source)} is too long: the limit is ${MAX_PATTERN_LENGTH} characters.`);
  }
  try {
    return new RegExp(source, "u");
  } catch {
    // The `u` flag forbids needless escapes such as `\-`, which people often write.
    return parseWithoutFlags(source);
  }
}

/** Whether a pattern is found in a text. Throws `invalid` if that takes more than a quarter of a second to tell. */
export function matchesPattern(pattern: RegExp, text: string): boolean {
  const key = `${pattern.source}\0${text}`;
  const verdict = verdicts.get(key) ?? testInTime(pattern, text);
  if (verdicts.size >= MAX_REMEMBERED) verdicts.clear();
  verdicts.set(key, verdict);
  if (verdict !== "too-slow") return verdict === "match";
  throw invalid(
    `The pattern ${quote(pattern.source)} takes too long on ${quote(text)}. ` +
      "Simplify it: avoid a repeat inside a repeat, as in (a+)+.",
  );
}

function parseWithoutFlags(source: string): RegExp {
  try {
    return new RegExp(source);
  } catch (error) {
    // V8's message is "Invalid regular expression: /SOURCE/: REASON".
    const reason = (error as Error).message.split(": ").at(-1);
    throw invalid(
      `Cannot read the pattern ${quote(source)}: ${reason}. Put \\ before a character that is meant as is.`,
    );
  }
}

function testInTime(pattern: RegExp, text: string): Verdict {
  sandbox ??= createSandbox();
  const { script, context } = sandbox;
  context.pattern = pattern;
  context.text = text;
  for (const timeout of TIMEOUTS) {
    try {
      return script.runInContext(context, { timeout }) ? "match" : "no-match";
    } catch {
      // The time has run out, or V8 has run out of stack for the pattern.
    }
  }
  return "too-slow";
}

// node:vm is loaded on first use, so that a program with no pattern does not pay for it at start-up.
function createSandbox(): { script: Script; context: Context } {
  const vm = process.getBuiltinModule("node:vm");
  return { script: new vm.Script("pattern.test(text)"), context: vm.createContext({}) };
}
