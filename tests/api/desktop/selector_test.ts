import assert from "node:assert/strict";
import * as fc from "fast-check";
import { looksLikeSelector, matchesIdentity, parseSelector, selectorEvents } from "../../../api/model/selector.ts";

const window = { title: "", pid: 7, wmClass: "XTerm", wmInstance: "shell" };
const matches = (selector, changes) => matchesIdentity(parseSelector(selector), { ...window, ...changes });

Deno.test("matches a part of a title, the whole of a class or instance, and a pid", () => {
  assert.equal(matches("class:xterm"), true);
  assert.equal(matches("class:SHELL"), true);
  assert.equal(matches("class:term"), false);
  assert.equal(matches("pid:7"), true);
  assert.equal(matches("pid:70"), false);
  assert.equal(matches("title:a.c", { title: "abc" }), false);
  assert.equal(matches("title:a:b", { title: "xA:By" }), true);
  assert.deepEqual(parseSelector("0x01A00004"), { by: "id", value: "0x1a00004" });
});

Deno.test("finds any title by itself, however its accents are composed", async () => {
  await fc.assert(
    fc.property(fc.string({ unit: "grapheme", minLength: 1 }).filter((text) => !text.includes("\0")), (title) => {
      return matches(`title:${title}`, { title: `< ${title} >` }) &&
        matches(`title:${title.normalize("NFD")}`, { title });
    }),
    { seed: 6, numRuns: 500 },
  );
});

Deno.test("parses only what looks like a selector, and calls all else invalid", async () => {
  const pieces = fc.constantFrom(
    ...["0x", "title:", "title=", "class:", "class~", "pid:", "state:", "monitor:", "not:", "active", "sticky"],
    ...["1", "f", "-", " ", "(", "\0", "\ud800", "é"],
  );
  await fc.assert(
    fc.property(fc.string({ unit: pieces, maxLength: 4 }), (word) => {
      try {
        parseSelector(word);
      } catch (error) {
        return error.code === "invalid";
      }
      return looksLikeSelector(word);
    }),
    { seed: 7, numRuns: 2000 },
  );
});

Deno.test("matches exact text with its case, and a pattern anywhere in the text", () => {
  assert.equal(matches("class=XTerm"), true);
  assert.equal(matches("class=xterm"), false);
  assert.equal(matches("title=a", { title: "ab" }), false);
  assert.equal(matches("title=a=~:b", { title: "a=~:b" }), true);
  assert.equal(matches("class~^sh"), true);
  assert.equal(matches("class~.", { wmClass: null, wmInstance: null }), false);
  assert.equal(matches("title~^$"), true);
  assert.equal(matches("title~inbox", { title: "My Inbox" }), false);
  assert.equal(matches("title~(?i:inbox)", { title: "My Inbox" }), true);
  assert.equal(matches("title~^\\p{L}.$", { title: "é😀" }), true);
  assert.equal(matches("title~a\\-b", { title: "a-b" }), true);
});

Deno.test("takes both spellings of a state, and refuses what is past a limit", () => {
  assert.deepEqual(parseSelector("state:keep-below"), parseSelector("state:keepBelow"));
  assert.equal(parseSelector(`${"not:".repeat(8)}active`).by, "not");
  const refuses = (word, message) => assert.throws(() => parseSelector(word), { code: "invalid", message });
  refuses(`${"not:".repeat(9)}active`, /the limit is 8/);
  refuses(`title~${"a".repeat(1001)}`, /the limit is 1000/);
  refuses("monitor:next", /an index, a name, current or primary/);
  for (const word of ["title=", "title~", "not:", "not:12", "state=sticky"]) refuses(word, /Cannot read the selector/);
});

Deno.test("asks for moves, which sway is polled for, only for a selector by monitor", () => {
  const polls = (...words) => selectorEvents(words.map(parseSelector)).some((name) => /moved|resized/.test(name));
  assert.equal(polls("title~a", "not:state:sticky", "workspace:1", "active"), false);
  assert.equal(polls("class:a", "not:monitor:1"), true);
});
