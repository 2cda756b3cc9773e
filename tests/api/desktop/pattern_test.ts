import assert from "node:assert/strict";
import * as fc from "fast-check";
import { matchesPattern } from "../../../api/model/pattern.ts";
import { parsePattern } from "../../../api/model/pattern_syntax.ts";

const finds = (source, text) => matchesPattern(parsePattern(source), text);

const characters = fc.constantFrom(
  ...["a", "b", "A", " ", "😀", ".", "\\.", "\\\\", "\\(", "\\w", "\\S", "\\d", "\\n", "\\cJ", "\\x61", "\\u0062"],
  ...["\\u{1F600}", "\\ud83d\\ude00", "\\p{Lu}", "[ab]", "[^a]", "[\\]|(]", "[a-z.]", "[]", "[^]"],
);
const quantifiers = fc.constantFrom("", "", "*", "+", "?", "*?", "??", "{2}", "{0}", "{1,}", "{0,2}", "{2,3}?");
const joined = (...parts) => fc.tuple(...parts).map((words) => words.join(""));

function patterns(depth) {
  const terms = [joined(characters, quantifiers), joined(characters, quantifiers), fc.constantFrom("^", "$", "\\b")];
  if (depth > 0) {
    const body = joined(patterns(depth - 1), fc.constant(")"));
    terms.push(joined(fc.constantFrom("(", "(?:"), body, quantifiers));
    terms.push(joined(fc.constantFrom("(?=", "(?!", "(?<=", "(?<!"), body));
  }
  const sequences = fc.array(fc.oneof(...terms), { maxLength: 3 }).map((words) => words.join(""));
  return fc.array(sequences, { minLength: 1, maxLength: 2 }).map((words) => words.join("|"));
}

Deno.test("agrees with V8 on random patterns and texts", () => {
  const texts = fc.string({ unit: fc.constantFrom(..."aaabbA .1(\\\n😀"), maxLength: 5 });
  const property = fc.property(patterns(2), fc.array(texts, { minLength: 8 }), (body, samples) => {
    // Each starts at the start, since V8 also tries a search between the two halves of a surrogate pair.
    for (const source of [`^(?:${body})$`, `^[^]*(?:${body})`]) {
      const reference = new RegExp(source, "u");
      for (const text of samples) assert.equal(finds(source, text), reference.test(text), `${source} on ${text}`);
    }
  });
  fc.assert(property, { seed: 21, numRuns: 1000 });
});

Deno.test("takes flags in a group, named groups and needless escapes", () => {
  assert.equal(finds("(?i:in(?-i:b)ox)", "My INbOX"), true);
  assert.equal(finds("(?i:in(?-i:b)ox)", "My INBOX"), false);
  assert.equal(finds("(?i:a)b", "AB"), false);
  assert.equal(finds("(?m:^b)(?s:.)", "a\nb\n"), true);
  assert.equal(finds("(?<name>a)\\-\\ b\\\\-", "a- b\\-"), true);
});

Deno.test("answers for patterns on which V8 backtracks or compiles without end", () => {
  const text = "a".repeat(60) + "!";
  const backtracking = ["^(a+)+$", "(a|a)*b", "(?=(a+)+b)", `${"a*".repeat(20)}b`];
  const compiling = ["(?:a?|b?|)", "(?:|)", "(?:\\b|\\B|a)"].map((part) => `${part.repeat(80)}c`);
  for (const source of [...backtracking, ...compiling]) assert.equal(finds(source, text), false, source);
  assert.equal(finds("(".repeat(499) + "a" + ")".repeat(499), text), true);
  assert.equal(finds(".*foo.*bar$", `${"foo ".repeat(1000)}bar`), true);
});

Deno.test("gives up on a pattern that takes too many steps, and refuses a backreference", () => {
  for (const source of ["(?:){999999999}", "((.?){9999}){9999}b", "(".repeat(100) + "a?" + "){2}".repeat(100)]) {
    assert.throws(() => finds(source, "aaa"), { code: "invalid", message: /takes too long on "aaa"/ });
  }
  for (const source of ["(a)\\1", "(?<x>a)\\k<x>"]) {
    assert.throws(() => parsePattern(source), { code: "invalid", message: /backreference/ });
  }
});
