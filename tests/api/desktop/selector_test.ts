import assert from "node:assert/strict";
import * as fc from "fast-check";
import { looksLikeSelector, matchesIdentity, parseSelector } from "../../../api/model/selector.ts";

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
  const pieces = fc.constantFrom("0x", "title:", "class:", "pid:", "active", "1", "f", "-", " ", "\0", "\ud800", "é");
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
