import assert from "node:assert/strict";
import * as fc from "fast-check";
import { decodeText } from "../../../api/model/files.ts";
import { fitSaved, pairUp } from "../../../api/model/layout/fitting.ts";
import { formatLayout, parseLayout } from "../../../api/model/layout/format.ts";

const text = await Deno.readTextFile(new URL("./version_1.json", import.meta.url));
const [saved] = parseLayout(text, "sample");
const monitor = (name, x, width) => ({
  name,
  x,
  y: 0,
  width,
  height: 1080,
  primary: x === 0,
  workArea: { x, y: 30, width, height: 1050 },
});

Deno.test("reads all of a version 1 file, and writes the same", () => {
  assert.deepEqual([saved], JSON.parse(text).windows);
  assert.deepEqual(JSON.parse(formatLayout([saved])), JSON.parse(text));
});

Deno.test("reads a layout with a BOM, CRLF or UTF-16 like a clean one", () => {
  const crlf = "\ufeff" + text.replaceAll("\n", "\r\n");
  const utf8 = new TextEncoder().encode(crlf);
  const littleEndian = new Uint8Array(Uint16Array.from(crlf, (unit) => unit.charCodeAt(0)).buffer);
  const withoutBom = littleEndian.slice(2);
  const bigEndian = littleEndian.map((_, at) => littleEndian[at ^ 1]);
  for (const bytes of [utf8, littleEndian, withoutBom, bigEndian]) {
    assert.deepEqual(parseLayout(decodeText(bytes, "sample"), "sample"), [saved]);
  }
  const latin1 = Uint8Array.from(text, (unit) => unit.charCodeAt(0));
  assert.throws(() => decodeText(latin1, "sample"), { code: "invalid", message: /^sample:9: this is not UTF-8/ });
});

Deno.test("names the field that is damaged", () => {
  assert.throws(() => parseLayout(text.replace("420", '"wide"'), "sample"), {
    message: /sample is damaged: windows\[0\]\.size\.width/,
  });
});

Deno.test("gives what it can write again, or `invalid`, whatever is put in any field or cut from the end", async () => {
  const damaged = fc.oneof(
    fc.nat(text.length - 3).map((length) => text.slice(0, length)),
    fc.tuple(fc.constantFrom(...Object.keys(saved)), fc.jsonValue()).map(([key, value]) =>
      JSON.stringify({ ...JSON.parse(text), windows: [{ ...saved, [key]: value }] })
    ),
    fc.json(),
  );
  await fc.assert(
    fc.property(damaged, (content) => {
      let windows;
      try {
        windows = parseLayout(content, "sample");
      } catch (error) {
        return error.code === "invalid";
      }
      assert.deepEqual(parseLayout(formatLayout(windows), "again"), windows);
    }),
    { seed: 8, numRuns: 1000 },
  );
});

Deno.test("follows a monitor that has moved, and keeps a window that hangs over its edge", () => {
  const hanging = { ...saved, frame: { ...saved.frame, x: -100 } };
  assert.deepEqual(fitSaved(hanging, [monitor("HDMI-1", 0, 1920)]), { x: -100, y: 140, width: 420, height: 260 });
  assert.equal(fitSaved(saved, [monitor("eDP-1", 0, 1000), monitor("HDMI-1", 1000, 1920)]).x, 1180);
  assert.deepEqual(fitSaved(hanging, [monitor("eDP-1", 0, 400)]), { x: 0, y: 140, width: 398, height: 260 });
});

Deno.test("pairs by name, then by title, then in order, and no window twice", () => {
  const of = (title, name = null, wmClass = "XTerm") => ({ name, wmClass, role: null, title });
  const present = [of("b"), of("x"), of("a", "main"), of("a", null, "Other")];
  assert.deepEqual(pairUp([of("a"), of("b"), of("z", "main"), of("c")], present), [1, 0, 2, -1]);
});
