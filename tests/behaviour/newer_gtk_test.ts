// What GTK does differently from one version to the next. The matrix runs this on each.
import assert from "node:assert/strict";
import { Handle } from "../../api/runtime/handle.ts";
import { gdk, glib, gtk } from "../../ffi/mod.ts";
import { capabilities, Window } from "../../mod.ts";
import { assertTakesInput } from "../interaction/real_input.ts";
import { runScript, until, useDesktop, windowExists, xdotool, xprop } from "../support/mod.ts";
import { attempt, corner, open, ownSize, PATIENT, PLACING, testsFor } from "./harness.ts";

const desktop = await useDesktop();
const placing = testsFor(desktop, ...PLACING);

for (const resizable of [true, false]) {
  placing(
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

placing("stays in place when GTK enlarges it for a widget", async () => {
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

// GTK 4.24 emits force-close on a window whose surface is destroyed under it.
const WAYS_TO_LOSE_A_SURFACE = {
  "another program": {
    applies: (win) => win.xid !== null,
    destroy: (win) => xdotool("windowclose", win.xid),
  },
  GDK: {
    applies: () => gtk.gtk_get_minor_version() >= 24,
    destroy: (win) => gdk.gdk_surface_destroy(glib.g_object_ref(gtk.gtk_native_get_surface(win.handle))),
  },
};

const WITH_MENU = `<interface><object class="GtkMenuButton"><property name="popover">
  <object class="GtkPopover" id="popover"><child><object class="GtkEntry"/></child></object></property></object></interface>`;

Deno.test("ends, whatever it does about closing, when its surface is destroyed", async () => {
  using first = await open();
  const handles = Handle.count;
  const ways = Object.entries(WAYS_TO_LOSE_A_SURFACE).filter(([, { applies }]) => applies(first));
  for (const [name, { destroy }] of ways) {
    for (const hideOnClose of [false, true]) {
      using win = await open({ hideOnClose, modal: true, text: null, ui: WITH_MENU });
      using child = await open({ transientFor: win, destroyWithParent: true });
      if (win.xid) win.widget("popover").set("visible", true);
      await win.screenshot();
      const { xid } = win;
      const heard = [];
      for (const event of ["close-request", "hide", "closed"]) win.on(event, () => heard.push(event));
      await destroy(win);
      await until(() => win.destroyed, { message: `the window to end after ${name} destroyed its surface` });
      await until(() => glib.g_list_model_get_n_items(gtk.gtk_window_get_toplevels()) === 1);
      assert.deepEqual(heard, ["closed"], name);
      assert.equal(child.destroyed, true, name);
      assert.equal(Handle.count, handles, name);
      if (xid) await until(() => !windowExists(xid));
    }
  }
  assert.deepEqual(Window.list(), [first]);
  if (PLACING.includes(desktop.name)) await assertTakesInput(desktop);
});
