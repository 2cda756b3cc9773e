import * as fc from "fast-check";
import assert from "node:assert/strict";
import { GtkwinError } from "../../api/model/errors.ts";
import { entriesOf } from "../../cli/client/batch.ts";
import { splitWords } from "../../cli/client/words.ts";
import { linesOf, type Reader } from "../../cli/lines.ts";

const SEEDED = { seed: 20261220, numRuns: 500 };
const encode = (text: string) => new TextEncoder().encode(text);

function readerOf(bytes: Uint8Array, step: number): Reader {
  let at = 0;
  return {
    read(buffer) {
      const part = bytes.subarray(at, at += Math.min(step, buffer.length));
      buffer.set(part);
      return Promise.resolve(part.length || null);
    },
  };
}

async function entries(bytes: Uint8Array, step = Infinity): Promise<[number, unknown][]> {
  const all = await Array.fromAsync(entriesOf(readerOf(bytes, step)));
  return all.map((entry) => [entry.line, "words" in entry ? entry.words : (entry.error as Error).message]);
}

function utf16(text: string, littleEndian: boolean): Uint8Array {
  const view = new DataView(new ArrayBuffer(2 * text.length));
  for (let at = 0; at < text.length; at++) view.setUint16(2 * at, text.charCodeAt(at), littleEndian);
  return new Uint8Array(view.buffer);
}

function bash(script: string, args: string[], locale: string): string {
  const { stdout } = new Deno.Command("bash", { args: ["-c", script, "bash", ...args], env: { LC_ALL: locale } })
    .outputSync();
  return new TextDecoder().decode(stdout);
}

const anyWord = fc.string({
  unit: fc.oneof(fc.constantFrom(..." \t\n'\"\\#$`~*é語😀\x1b"), fc.string({ maxLength: 1 })),
});

Deno.test("splits a line as bash does", () => {
  const line = `a 'b c'"d \\" \\n \\\\" e\\ f '' g#h $'i\\n\\'\\x41\\u00e9' \\# # comment`;
  assert.deepEqual(splitWords(line).words, bash(`printf '%s\\0' ${line}`, [], "C.UTF-8").split("\0").slice(0, -1));
  assert.deepEqual(splitWords("$HOME ~ * `id` a;b").words, ["$HOME", "~", "*", "`id`", "a;b"]);
});

Deno.test("reads back whatever bash's printf %q writes, in either locale", async () => {
  const words = await fc.sample(anyWord, SEEDED);
  for (const locale of ["C", "C.UTF-8"]) {
    assert.deepEqual(splitWords(bash(`printf '%q ' "$@"`, words, locale)).words, words);
  }
});

Deno.test("reads back any words in single or double quotes", async () => {
  await fc.assert(
    fc.property(fc.array(fc.tuple(anyWord, fc.boolean())), (pairs) => {
      const quoted = pairs.map(([word, single]) =>
        single ? `'${word.replaceAll("'", `'\\''`)}'` : `"${word.replace(/["\\$`]/g, "\\$&")}"`
      );
      assert.deepEqual(splitWords(quoted.join(" ")).words, pairs.map(([word]) => word));
    }),
    SEEDED,
  );
});

Deno.test("a byte-order mark, CRLF, CR and UTF-16 make no difference, however the bytes arrive", async () => {
  const text = "open --title 'é語😀'\n\n# note\nmove 1 \\\n 2 3\nlist";
  const expected = [[1, ["open", "--title", "é語😀"]], [4, ["move", "1", "2", "3"]], [6, ["list"]]];
  for (
    const form of ["\n", "\r\n", "\r"].flatMap((end) => ["", "\ufeff"].map((mark) => mark + text.replaceAll("\n", end)))
  ) {
    for (const bytes of [encode(form), utf16(form, true), utf16(form, false)]) {
      for (const step of [1, 3, Infinity]) assert.deepEqual(await entries(bytes, step), expected);
    }
  }
});

Deno.test("a bad line is reported with its number, and the next is still read", async () => {
  const bytes = Uint8Array.from([...encode("a 'b\nc "), 0xe9, ...encode(`\n${"x".repeat(3 << 20)}\nlist\nd \\`)]);
  const found = await entries(bytes);
  assert.deepEqual(found.map(([line]) => line), [1, 2, 3, 4, 5]);
  [/quote ' is not closed/, /not UTF-8/, /too long/, /^list$/, /ends with a backslash/].forEach((message, at) =>
    assert.match(String(found[at][1]), message)
  );
});

Deno.test("any bytes give words or an invalid error, the same however they are cut up", async () => {
  const byte = fc.oneof(fc.constantFrom(...encode(`\n\r '"\\$#xa0\0`)), fc.nat(255));
  await fc.assert(
    fc.asyncProperty(fc.array(byte, { maxLength: 60 }), fc.integer({ min: 1, max: 9 }), async (list, step) => {
      const bytes = Uint8Array.from(list);
      for await (const entry of entriesOf(readerOf(bytes, Infinity))) {
        if ("error" in entry) assert.ok(entry.error instanceof GtkwinError && entry.error.code === "invalid");
      }
      assert.deepEqual(await entries(bytes, step), await entries(bytes));
    }),
    SEEDED,
  );
});

Deno.test("a line over the limit is cut to it, and the others are whole", async () => {
  await fc.assert(
    fc.asyncProperty(fc.array(fc.string({ unit: fc.constantFrom("a", "b", "\n") })), async (parts) => {
      const found = (await Array.fromAsync(linesOf(ReadableStream.from(parts.map(encode)), 4))).flat();
      const whole = parts.join("").split("\n");
      assert.deepEqual(
        found.map(({ bytes, cut }) => [new TextDecoder().decode(bytes), cut]),
        (whole.at(-1) ? whole : whole.slice(0, -1)).map((line) => [line.slice(0, 4), line.length > 4]),
      );
    }),
    SEEDED,
  );
});
