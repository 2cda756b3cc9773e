// What GTK does differently from one version to the next. The matrix runs this on each.
import assert from "node:assert/strict";
import { capabilities } from "../../mod.ts";
import { runScript, until, useDesktop, xprop } from "../support/mod.ts";
import { attempt, corner, FLOATING, open, ownSize, PATIENT, testsFor } from "./harness.ts";

const desktop = await useDesktop();
const floating = testsFor(desktop, ...FLOATING);

for (const resizable of [true, false]) {
  floating(
    `stays in place as it is resized, and takes a place and a size at once, resizable: ${resizable}`,
    async () => {
      using win = await open({ x: 400, y: 300, resizable });
      for (let step = 1; step <= 5; step++) {
        await win.resize(300 + 10 * step, 200 + 10 * step, PATIENT);
        assert.deepEqual(corner(win.xid), { x: 400, y: 300 });
      }
      for (let step = 1; step <= 5; step++) {
        const [position, size] = [{ x: 100 + step, y: 120 + step }, { width: 250 + step, height: 150 + step }];
        await win.set({ ...position, ...size }, PATIENT);
        assert.deepEqual([corner(win.xid), ownSize(win.xid)], [position, size]);
      }
    },
  );
}

floating("stays in place when GTK enlarges it for a widget", async () => {
  const ui = '<interface><object class="GtkLabel" id="label"/></interface>';
  using win = await open({ x: 400, y: 300, text: null, ui });
  win.widget("label").set("width-request", 450);
  await until(() => win.width >= 450);
  await win.screenshot();
  await until(() => corner(win.xid).x === 400 && corner(win.xid).y === 300);
});

Deno.test("takes an icon of any shape where it says that it can", async () => {
  using win = await open();
  const icon = { width: 8, height: 4, data: new Uint8Array(128).fill(255) };
  await attempt(desktop, "icon from an image", {
    request: async () => await win.set({ icon }) ?? await win.screenshot(),
    happened: () => win.xid && assert.deepEqual(xprop(win.xid, "_NET_WM_ICON").slice(0, 2), [8, 4]),
    unsupported: capabilities().features.icon ? [] : ["weston"],
  });
});

testsFor(desktop, "openbox")("starts the OpenGL renderer by the name that this GTK has for it", async () => {
  const source = `import { init, Window } from "@gtkwin/gtkwin";
    import { glib, gtk, readString } from "@gtkwin/gtkwin/ffi";
    init({ renderer: "gl" });
    using win = await Window.open({ text: "Hello" }, { timeout: 60_000 });
    console.log(readString(glib.g_type_name_from_instance(gtk.gtk_native_get_renderer(win.handle))));`;
  assert.match((await runScript(desktop, source)).stdout, /^Gsk(Ngl|GL)Renderer\n$/);
});
