import assert from "node:assert/strict";
import { gtk } from "../../ffi/mod.ts";
import { Window } from "../../mod.ts";
import {
  eventually,
  netState,
  runScript,
  sizeHints,
  spawnScript,
  until,
  useDesktop,
  windowExists,
  wmctrl,
  xprop,
  xwininfo,
} from "../support/mod.ts";
import { attempt, FLOATING, open, PATIENT, testsFor, X11 } from "./harness.ts";

const desktop = await useDesktop();
const onX11 = testsFor(desktop, ...X11);
const floating = testsFor(desktop, ...FLOATING);
const shows = (win, property, expected) => eventually(() => assert.deepEqual(xprop(win.xid, property), expected));
const TITLE = "Ünïcödé 日本語 🪟 <b>&amp;";

for (const locale of ["C", "C.UTF-8"]) {
  onX11(`round-trips a title with accents, CJK and emoji in the ${locale} locale`, async () => {
    const source = `
      import { Window } from "@gtkwin/gtkwin";
      const win = await Window.open({ title: ${JSON.stringify(TITLE)} });
      console.log(JSON.stringify([win.xid, win.info().title]));
      console.log(JSON.stringify((await win.once("title")).title));`;
    await using program = spawnScript(desktop, source, { env: { LC_ALL: locale } });
    const [xid, title] = JSON.parse(await program.readLine());
    assert.deepEqual([title, xprop(xid, "_NET_WM_NAME")], [TITLE, TITLE]);
    await wmctrl("-i", "-r", String(xid), "-N", `${TITLE} 2`);
    assert.equal(JSON.parse(await program.readLine()), `${TITLE} 2`);
  });
}

onX11("sets the title, and fires its event once and synchronously", async () => {
  using win = await open();
  const told = [];
  win.on("title", ({ title }) => told.push(title));
  win.title = "One";
  win.title = "One";
  win.title = "Two";
  assert.deepEqual(told, ["One", "Two"]);
  await shows(win, "_NET_WM_NAME", "Two");
  await win.hide(PATIENT);
  assert.deepEqual(told, ["One", "Two"]);
});

onX11("tells the window manager that it is fixed in size, undecorated and not closable", async () => {
  using win = await open();
  win.resizable = false;
  await eventually(() => assert.deepEqual(sizeHints(win.xid).max, sizeHints(win.xid).min));
  win.decorated = false;
  await eventually(() => assert.equal(xprop(win.xid, "_MOTIF_WM_HINTS")[2], 0));
  win.deletable = false;
  await eventually(() => assert.equal(xprop(win.xid, "_MOTIF_WM_HINTS")[1], 1 | 32));
  assert.deepEqual([win.resizable, win.decorated, win.deletable], [false, false, false]);
});

floating("is a modal transient, and goes with its parent only if told to", async () => {
  using parent = await open();
  using modal = await open({ transientFor: parent, modal: true, destroyWithParent: true });
  using survivor = await open({ transientFor: parent });
  assert.deepEqual(xprop(modal.xid, "WM_TRANSIENT_FOR"), [parent.xid]);
  assert.ok(netState(modal.xid).includes("modal"));
  assert.throws(() => parent.transientFor = modal, { code: "invalid", message: /transient for itself/ });
  const xid = modal.xid;
  parent.destroy();
  assert.deepEqual([modal.destroyed, windowExists(xid), survivor.transientFor], [true, false, null]);
  await shows(survivor, "WM_TRANSIENT_FOR", null);
});

floating("blocks the close button only of windows in a modal one's group", async () => {
  using blocked = await open({ group: "a" });
  using free = await open({ group: "b" });
  using _modal = await open({ group: "a", modal: true });
  await wmctrl("-i", "-c", String(blocked.xid));
  await wmctrl("-i", "-c", String(free.xid));
  await free.waitFor("closed", PATIENT);
  assert.ok(windowExists(blocked.xid));
});

Deno.test("keeps its own group, or none, as its parent comes and goes", () => {
  const groupOf = (win) => Deno.UnsafePointer.value(gtk.gtk_window_get_group(win.handle));
  using parent = new Window({ group: "a" });
  using peer = new Window({ group: "b" });
  using own = new Window({ group: "b", transientFor: parent });
  using plain = new Window({ group: "b", transientFor: parent });
  plain.group = null;
  assert.deepEqual([groupOf(own), groupOf(plain)], [groupOf(peer), groupOf(parent)]);
  parent.destroy();
  assert.deepEqual([groupOf(own), gtk.gtk_window_has_group(plain.handle)], [groupOf(peer), 0]);
});

floating("asks before it closes, from the close button too, and can hide instead", async () => {
  using win = await open();
  const xid = win.xid;
  let asked = 0;
  const veto = win.on("close-request", (event) => (asked++, event.preventDefault()));
  assert.equal(await win.close(), false);
  await wmctrl("-i", "-c", String(xid));
  await until(() => asked === 2);
  assert.equal(xwininfo(xid).mapState, "IsViewable");
  veto[Symbol.dispose]();

  win.hideOnClose = true;
  assert.equal(await win.close(PATIENT), true);
  assert.deepEqual([xwininfo(xid).mapState, win.destroyed], ["IsUnMapped", false]);
  await win.set({ hideOnClose: false }).then(() => win.show(PATIENT));
  await wmctrl("-i", "-c", String(xid));
  await win.closed;
  await until(() => !windowExists(xid));
  assert.throws(() => win.title, { code: "destroyed" });
  await assert.rejects(win.move(0, 0), { code: "destroyed" });
});

onX11("sets the icon from the theme, and the start-up id", async () => {
  using win = await open({ iconName: "folder", startupId: "launcher-1" });
  assert.ok(xprop(win.xid, "_NET_WM_ICON").length > 2);
  assert.deepEqual(xprop(win.xid, "_NET_STARTUP_ID"), "launcher-1");
});

Deno.test("sets the hints that GTK 4 dropped, and keeps them after hide and show", async () => {
  using leader = await open();
  using win = new Window({ width: 300, height: 200 });
  const hints = {
    type: "utility",
    role: "palette",
    wmClass: "Paint",
    wmInstance: "paint",
    iconTitle: "Pälette",
    acceptFocus: false,
  };
  const happened = () => {
    assert.deepEqual(xprop(win.xid, "_NET_WM_WINDOW_TYPE"), ["_NET_WM_WINDOW_TYPE_UTILITY"]);
    assert.deepEqual([xprop(win.xid, "WM_WINDOW_ROLE"), xprop(win.xid, "WM_CLASS")], ["palette", ["paint", "Paint"]]);
    assert.deepEqual(xprop(win.xid, "_NET_WM_ICON_NAME"), "Pälette");
    assert.ok(!xprop(win.xid, "WM_PROTOCOLS").includes("WM_TAKE_FOCUS"));
    const [flags, input, , , , , , , group] = xprop(win.xid, "WM_HINTS");
    assert.deepEqual([flags & 256, input, group], [256, 0, leader.xid]);
    assert.deepEqual(xprop(win.xid, "_MOTIF_WM_HINTS").slice(0, 3), [3, 4 | 32, 2 | 8]);
  };
  const request = async (options) => {
    await win.set({
      ...hints,
      urgent: true,
      groupLeader: leader,
      decorations: ["border", "title"],
      functions: ["move", "close"],
    });
    await win.show(options);
  };
  if (!await attempt(desktop, "type, role, class and other hints", { request, happened, unsupported: ["weston"] })) {
    return;
  }
  await win.hide(PATIENT).then(() => win.show(PATIENT));
  await win.set({ title: "Renamed", iconName: "dialog-information", deletable: true });
  await eventually(happened);
  await win.set({ urgent: false, role: null, iconTitle: null, type: "normal" });
  await eventually(() => assert.equal(xprop(win.xid, "WM_HINTS")[0] & 256, 0));
  assert.deepEqual([xprop(win.xid, "WM_WINDOW_ROLE"), xprop(win.xid, "_NET_WM_ICON_NAME")], [null, "Renamed"]);
});

Deno.test("bypasses the window manager", async () => {
  using win = new Window({ width: 200, height: 100 });
  const worked = await attempt(desktop, "override-redirect", {
    async request(options) {
      await win.set({ overrideRedirect: true, x: 10, y: 10 });
      await win.show(options);
      await win.set({ x: 70, y: 80, width: 220 }, options);
    },
    happened() {
      const { x, y, width, overrideRedirect } = xwininfo(win.xid);
      assert.deepEqual([x, y, width, overrideRedirect], [70, 80, 220, true]);
    },
    unsupported: ["weston"],
  });
  if (!worked) return;
  await assert.rejects(win.maximize(), { code: "unsupported", message: /overrideRedirect/ });
  assert.throws(() => win.overrideRedirect = false, { code: "invalid", message: /once the window has been shown/ });
});

onX11("belongs to an application", async () => {
  const source = `
    import { init, Window } from "@gtkwin/gtkwin";
    import { gtk } from "@gtkwin/gtkwin/ffi";
    init({ appId: "org.example.Paint" });
    using win = await Window.open();
    if (gtk.gtk_window_get_application(win.handle)) console.log("has an application");
    console.log(new TextDecoder().decode(new Deno.Command("xprop", { args: ["-id", String(win.xid)] }).outputSync().stdout));`;
  const { stdout, code } = await runScript(desktop, source);
  assert.equal(code, 0);
  assert.match(stdout, /WM_CLASS\(STRING\) = "org.example.Paint"/);
  assert.match(stdout, /^has an application$/m);
});

Deno.test("lists its windows, shown or not, until they are destroyed", async () => {
  using shown = await open();
  const hidden = new Window();
  assert.deepEqual(Window.list(), [shown, hidden]);
  assert.deepEqual([hidden.visible, hidden.position, hidden.xid], [false, null, null]);
  hidden.destroy();
  hidden.destroy();
  assert.deepEqual(Window.list(), [shown]);
});
