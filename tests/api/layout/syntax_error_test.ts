import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import * as fc from "fast-check";
import { decodeText } from "../../../api/model/files.ts";
import { parseJson } from "../../../api/model/json.ts";
import { parseLayout } from "../../../api/model/layout/format.ts";

/** A text with each kind of syntax error. `^` marks the place that must be reported, and is taken out. */
const MISTAKES = [
  "^",
  "^layout",
  '{\n"a": ^tru\n}',
  '{\n"a": ^NaN\n}',
  "{\n\"a\": ^'b'\n}",
  '{\n"a":\n^}',
  '{\n"a" ^1\n}',
  "{\n^a: 1\n}",
  '{\n"a": 1\n^"b": 2\n}',
  '{\n"a": 1,\n^}',
  "[\n1,\n^]",
  "[\n^,1]",
  "[\n[], {}\n^}",
  "[\n^// note\n]",
  "[\n0^1]",
  "[\n1^.]",
  "[\n1^e]",
  "[\n^-]",
  "[\n^+1]",
  '[\n"a^\n"]',
  '[\n"a^\tb"]',
  '[\n"\\n^\\q"]',
  '[\n"^\\u12"]',
  '[\n"é😀" ^1]',
  "[\n^\u00a01]",
  '[\n"cut^',
  '{\n"a": [1,^\n\n',
  "{}\n^{}",
  "[]\n^]",
  '{\n"(line 9 column 9)": ^x}',
];

const withBomAndCrlf = (text) => "\ufeff" + text.replaceAll("\n", "\r\n");
const ENCODINGS = {
  "UTF-8": (text) => Buffer.from(text),
  "a BOM": (text) => Buffer.from("\ufeff" + text),
  "CRLF": (text) => Buffer.from(text.replaceAll("\n", "\r\n")),
  "UTF-16LE": (text) => Buffer.from(withBomAndCrlf(text), "utf16le"),
  "UTF-16BE": (text) => Buffer.from(withBomAndCrlf(text), "utf16le").swap16(),
  "UTF-16 and no BOM": (text) => Buffer.from(text, "utf16le"),
};

function markedPosition(marked) {
  const lines = marked.slice(0, marked.indexOf("^")).split("\n");
  return `line ${lines.length}, column ${[...lines.at(-1)].length + 1}`;
}

for (const [name, encode] of Object.entries(ENCODINGS)) {
  Deno.test(`names the line and column of each syntax error in a layout with ${name}`, () => {
    for (const marked of MISTAKES) {
      const text = decodeText(encode(marked.replace("^", "")), "sample");
      const message = `The layout sample is damaged: it is not valid JSON at ${markedPosition(marked)}.`;
      assert.throws(() => parseLayout(text, "sample"), { code: "invalid", message }, marked);
    }
  });
}

Deno.test("finds an error that follows any valid JSON", () => {
  fc.assert(
    fc.property(fc.jsonValue({ stringUnit: "binary" }), fc.nat(2), (value, indent) => {
      const valid = JSON.stringify(value, null, indent);
      const message = `It is not valid JSON at line ${valid.split("\n").length + 1}, column 1.`;
      assert.throws(() => parseJson(`[${valid},\n?]`, "It"), { message });
    }),
    { seed: 9, numRuns: 500 },
  );
});

Deno.test("finds an error after deep nesting or a long string", () => {
  for (const start of ["[".repeat(200_000), `["${"a\\n".repeat(200_000)}"`]) {
    assert.throws(() => parseJson(`${start}\n?`, "It"), { code: "invalid", message: /line 2, column 1\./ });
  }
});
