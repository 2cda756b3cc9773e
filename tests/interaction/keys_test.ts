import assert from "node:assert/strict";
import { parseAccelerator } from "../../api/input/keys.ts";
import { describeKey } from "../../mod.ts";
import { error, JUNK } from "./support.ts";

Deno.test("gives the same key for its name, its value and its character", () => {
  const eacute = { name: "eacute", keyval: 0xe9, text: "é", lower: "eacute", upper: "Eacute" };
  for (const given of ["eacute", 0xe9, "é"]) assert.deepEqual(describeKey(given), eacute);
  assert.deepEqual(describeKey("A"), { name: "A", keyval: 65, text: "A", lower: "a", upper: "A" });
  const enter = { name: "Return", keyval: 0xff0d, text: null, lower: "Return", upper: "Return" };
  assert.deepEqual(describeKey("Return"), enter);
});

Deno.test("reads back every name that it gives", () => {
  for (const given of ["中", "😀", " ", "Я", "F5", 0x12345, 0xffffff, 0x100d800, 0x1fffffff]) {
    const key = describeKey(given);
    assert.deepEqual(describeKey(key.name), key);
    assert.ok(key.text === null || key.text.isWellFormed());
  }
  assert.equal(describeKey("😀").text, "😀");
});

Deno.test("refuses what is no key", () => {
  for (const bad of [...JUNK, undefined, {}, "", 0, 1.5, "nosuchkey"]) {
    assert.throws(() => describeKey(bad), error("invalid"));
  }
  assert.throws(() => describeKey("Esc"), error("invalid", /Did you mean Escape/));
});

Deno.test("reads shortcuts in both notations", () => {
  for (const keys of ["Ctrl+Shift+S", "<Control><Shift>s", "shift+<Primary>S"]) {
    assert.deepEqual(parseAccelerator(keys), { keyval: 0x73, modifiers: 5 });
  }
  assert.deepEqual(parseAccelerator("Ctrl++"), parseAccelerator("<Ctrl>plus"));
  assert.deepEqual(parseAccelerator("Alt+U+4E2D"), { keyval: 0x1004e2d, modifiers: 8 });
});

Deno.test("reads the names that keycaps have, in any case", () => {
  const names = { Space: "space", Enter: "Return", ESC: "Escape", Backspace: "BackSpace", PageUp: "Page_Up", f5: "F5" };
  for (const [given, name] of Object.entries(names)) {
    assert.deepEqual(parseAccelerator(`Ctrl+${given}`), { keyval: describeKey(name).keyval, modifiers: 4 });
  }
});

Deno.test("names what is wrong with a shortcut", () => {
  assert.throws(() => parseAccelerator("<Contrl>s"), error("invalid", /no modifier "Contrl"/));
  assert.throws(() => parseAccelerator("Ctrl+"), error("invalid", /needs a key/));
  assert.throws(() => parseAccelerator("Ctrl+Retrun"), error("invalid", /Did you mean Return/));
  for (const bad of [...JUNK, "", "<Control", "<>", "Ctrl+a+b", "constructor+a", 5]) {
    assert.throws(() => parseAccelerator(bad), error("invalid"));
  }
});
