import assert from "node:assert/strict";
import { Window } from "../../mod.ts";
import { type Desktop, readImage } from "../support/mod.ts";
import { BLUE, fails, GREEN, ownPicture, RED, solid, ui } from "./helpers.ts";

/** Declares the tests that need no X server to judge them. */
export function portableTests(desktop: Desktop): void {
  Deno.test("takes a screenshot of the window's own area, with the latest change in it", async () => {
    using win = await Window.open({ width: 300, height: 200, css: "window { background: #f00 }", text: "Hi" });
    const path = `${desktop.dir}/capture d'écran.png`;
    assert.deepEqual(await win.screenshot(path), Deno.readFileSync(path));
    const { width, height, pixel } = await readImage(path);
    assert.deepEqual([{ width, height }, pixel(20, height - 20)], [win.size, RED]);
    await win.set({ text: null, image: solid(30, 20, GREEN) });
    assert.deepEqual((await ownPicture(desktop, win)).pixel(width / 2, height / 2), GREEN);
    await assert.rejects(win.screenshot(`${desktop.dir}/no/such.png`), fails("invalid", /such\.png/));
  });

  Deno.test("rejects a screenshot of a window that is hidden or goes", async () => {
    using win = new Window({ text: "Hi" });
    await assert.rejects(win.screenshot(), fails("invalid", /hidden/));
    await win.show();
    const pending = win.screenshot();
    win.destroy();
    await assert.rejects(pending, fails("destroyed"));
  });

  Deno.test("draws in a frame callback, beside every other kind of content", async () => {
    const xml = ui(`<object class="GtkHeaderBar" id="bar"/><object class="GtkEntry" id="name"/>`);
    using win = new Window({
      ui: xml,
      titlebar: "bar",
      focusWidget: "name",
      text: "a",
      progress: "pulse",
      buttons: ["b"],
    });
    const context = win.createCanvas(400, 300).getContext("2d");
    await win.show();
    await new Promise((resolve) =>
      win.requestAnimationFrame(() => {
        context.fillStyle = "#00f";
        resolve(context.fillRect(0, 0, 400, 300));
      })
    );
    const { width, pixel } = await ownPicture(desktop, win);
    assert.deepEqual([pixel(width / 2, 150), win.focusWidget], [BLUE, "name"]);
  });
}
