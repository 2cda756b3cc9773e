import assert from "node:assert/strict";
import { clipboard, setDefaultIcon, Window } from "../../mod.ts";
import { until, useDesktop } from "../support/mod.ts";
import { fails, RED, solid } from "./helpers.ts";
import { portableTests } from "./portable.ts";

portableTests(await useDesktop("weston"));

Deno.test("says that Wayland takes no icon, and has no clipboard without a keyboard", async () => {
  assert.throws(() => new Window({ icon: solid(2, 2, RED) }), fails("unsupported"));
  assert.throws(() => setDefaultIcon(solid(2, 2, RED)), fails("unsupported"));
  await assert.rejects(clipboard.writeText("a"), fails("unsupported", /keyboard/));
  await assert.rejects(clipboard.readText(), fails("unsupported", /keyboard/));
});

Deno.test("grows a window with no size for new content", async () => {
  using win = await Window.open({ text: "Hi" });
  for (const text of ["a\nb\nc\nd", "line\n".repeat(12)]) {
    const before = win.height;
    win.text = text;
    await until(() => win.height > before + 30);
  }
});
