import assert from "node:assert/strict";
import { checkOptions, windowOptions } from "../../../api/model/options/table.ts";
import { version } from "../../../mod.ts";

Deno.test("accepts the initial value of every option", () => {
  const withInitial = Object.entries(windowOptions).filter(([, spec]) => spec.initial !== undefined);
  const initial = withInitial.map(([name, spec]) => [name, spec.initial]);
  assert.ok(initial.length > 40);
  assert.deepEqual(checkOptions(Object.fromEntries(initial)), Object.fromEntries(initial));
});

Deno.test("suggests the option that was meant", () => {
  for (const [typed, meant] of [["titl", "title"], ["alwaysontop", "alwaysOnTop"], ["widht", "width"]]) {
    assert.throws(() => checkOptions({ [typed]: 1 }), {
      code: "invalid",
      message: new RegExp(`Did you mean ${meant}\\?`),
    });
  }
});

Deno.test("refuses options that contradict each other", () => {
  const contradictions = [
    { tile: "left", x: 1 },
    { center: true, y: 0 },
    { alwaysOnTop: true, keepBelow: true },
    { sticky: true, workspace: 0 },
  ];
  for (const options of contradictions) {
    assert.throws(() => checkOptions(options), { code: "invalid", message: /together/ });
  }
  assert.deepEqual(checkOptions({ center: false, x: 1.6, y: undefined }), { center: false, x: 2 });
});

Deno.test("has the version that the package has", async () => {
  assert.equal(version, JSON.parse(await Deno.readTextFile(new URL("../../../deno.json", import.meta.url))).version);
});
