// What is in the .ui files that people have: windows, templates, handlers and list factories.
import assert from "node:assert/strict";
import { Window } from "../../mod.ts";
import { glib, gtk } from "../../ffi/mod.ts";
import { netState, runScript, until, useDesktop, xdotool, xprop, xwininfo } from "../support/mod.ts";
import { click, fails, leavesNothing, makeFile, RED, showsColors, ui } from "./helpers.ts";

const desktop = await useDesktop("openbox");
const properties = (values) =>
  Object.entries(values).map(([name, value]) => `<property name="${name}">${value}</property>`).join("");
const object = (className, id, values = {}, inside = "") =>
  `<object class="${className}" id="${id}">${properties(values)}${inside}</object>`;
const child = (inside, type = "") => `<child${type && ` type="${type}"`}>${inside}</child>`;
// Starting GTK connects signals that stay, so start it before leavesNothing counts them.
(await Window.open()).destroy();
const SOON = { timeout: 10_000 };

const APPLICATION = ui(
  object("GtkAboutDialog", "about") + object(
    "GtkApplicationWindow",
    "main",
    { title: "From the file", "default-width": 420, "default-height": 260, resizable: false, visible: true },
    `<style><class name="mine"/></style>` + child(object("GtkEntry", "entry", { opacity: 0 })),
  ),
);

Deno.test("adopts a window with its title, size, settings and style, and leaves nothing of it", async () => {
  await leavesNothing(async () => {
    using win = await Window.open({ ui: APPLICATION, css: "window.mine { background: red; }" });
    const { width, height } = xwininfo(win.xid);
    assert.deepEqual([xprop(win.xid, "_NET_WM_NAME"), width, height, win.resizable], [
      "From the file",
      420,
      260,
      false,
    ]);
    await showsColors(win, [5, 5, RED]);
    win.widget("main").set("title", "Through the file's window");
    assert.equal(win.title, "Through the file's window");
    assert.throws(() => win.widget("about").set("visible", true), fails("invalid", /only gtkwin shows windows/));
  });
  assert.equal(glib.g_list_model_get_n_items(gtk.gtk_window_get_toplevels()), 0);
});

Deno.test("lets options overrule the file, also the next one", async () => {
  using win = await Window.open({ ui: APPLICATION, title: "Mine", width: 300, resizable: true });
  assert.deepEqual([win.title, xwininfo(win.xid).width, xwininfo(win.xid).height, win.resizable], [
    "Mine",
    300,
    260,
    true,
  ]);
  win.ui = ui(object("GtkWindow", "other", { title: "Second", deletable: false }));
  assert.deepEqual([win.title, win.deletable], ["Mine", false]);
  const maximized = ui(object("GtkWindow", "w", { maximized: true }));
  using full = await Window.open({ ui: maximized });
  using normal = await Window.open({ ui: maximized, maximized: false });
  assert.deepEqual([full, normal].map(({ xid }) => netState(xid).includes("maximized_vert")), [true, false]);
});

Deno.test("takes a title bar, and keeps one that comes after the first show in sight", async () => {
  const bar = child(object("GtkHeaderBar", "bar"), "titlebar");
  const source = ui(object("GtkWindow", "w", {}, bar + child(object("GtkLabel", "label"))));
  using win = await Window.open({ ui: source });
  assert.ok(Deno.UnsafePointer.equals(gtk.gtk_window_get_titlebar(win.handle), win.widget("bar").handle));
  using late = await Window.open({ text: "Plain" });
  for (const each of [win, late]) {
    each.ui = source;
    assert.ok(gtk.gtk_widget_get_mapped(each.widget("bar").handle));
    each.ui = null;
    assert.ok(each.visible);
  }
});

Deno.test("adopts a template, and follows a binding to its window", async () => {
  const title = `<property name="title" bind-source="entry" bind-property="text" bind-flags="sync-create"/>`;
  const lookup = `<binding name="label"><lookup name="title" type="MyWindow">MyWindow</lookup></binding>`;
  const box = object(
    "GtkBox",
    "box",
    {},
    child(object("GtkEntry", "entry", { text: "One" })) + child(object("GtkLabel", "label", {}, lookup)),
  );
  using win = await Window.open({
    ui: ui(`<template class="MyWindow" parent="GtkWindow">${title}${child(box)}</template>`),
  });
  assert.equal(win.title, "One");
  win.widget("entry").set("text", "Two");
  await until(() => xprop(win.xid, "_NET_WM_NAME") === "Two");
  assert.equal(win.widget("label").get("label"), "Two");
  win.ui = ui(`<template class="Row" parent="GtkBox">${properties({ spacing: 7 })}</template>`);
  assert.equal(win.widget("Row").get("spacing"), 7);
  using row = await Window.open({ ui: ui(`<template class="Row" parent="GtkListBoxRow"/>`) });
  await until(() => row.focusWidget === "Row");
});

Deno.test("makes buttons of a dialog's action widgets, and Enter presses its default", async () => {
  const button = (id, label) => child(object("GtkButton", id, { label, "use-underline": true }), "action");
  const content = `<child internal-child="content_area">${
    object("GtkBox", "area", {}, child(object("GtkEntry", "entry")))
  }</child>`;
  const responses = `<action-widgets><action-widget response="cancel">no</action-widget>
    <action-widget response="ok" default="true">yes</action-widget></action-widgets>`;
  using win = await Window.open({
    ui: ui(object("GtkDialog", "dialog", {}, content + button("no", "_No") + button("yes", "_Go on") + responses)),
  });
  assert.deepEqual([win.defaultWidget, win.focusWidget], ["yes", "entry"]);
  assert.throws(() => win.widget("area").remove(), fails("invalid", /Cannot remove/));
  await win.focus();
  const pressed = win.once("button", SOON);
  const response = win.widget("dialog").once("response", SOON);
  await xdotool("key", "Return");
  assert.deepEqual([await pressed, await response], [{ label: "Go on", index: 1 }, [-5]]);
});

Deno.test("turns a handler into an event, and never calls a C function of that name", async () => {
  const signals =
    `<signal name="clicked" handler="abort" swapped="yes" object="w"/><signal name="notify::label" handler="exit"/>`;
  const ending = `<signal name="destroy" handler="on_destroy"/>`;
  const win = await Window.open({
    ui: ui(object("GtkWindow", "w", {}, ending + child(object("GtkButton", "go", {}, signals)))),
  });
  const events = Array.fromAsync(win.events("signal"));
  const clicked = win.once("signal", SOON);
  await click(win, 10, 10);
  await clicked;
  win.widget("go").set("label", "New");
  win.destroy();
  assert.deepEqual((await events).map(({ handler, signal, widget, args }) => [handler, signal, widget, args]), [
    ["abort", "clicked", "go", []],
    ["exit", "notify::label", "go", ["label"]],
    ["on_destroy", "destroy", "w", []],
  ]);
});

function list(row) {
  const factory = `<object class="GtkBuilderListItemFactory"><property name="bytes"><![CDATA[
    <interface><template class="GtkListItem"><property name="child">${row}</property></template></interface>
  ]]></property></object>`;
  const model = `<object class="GtkNoSelection"><property name="model"><object class="GtkStringList">
    <items><item>red</item><item>plain</item></items></object></property></object>`;
  return object("GtkListView", "list", { factory, model });
}

Deno.test("builds a list's rows from its factory, and tells which row a signal came from", async () => {
  const name =
    `<binding name="name"><lookup name="string" type="GtkStringObject"><lookup name="item">GtkListItem</lookup></lookup></binding>`;
  for (const signal of ["", `<signal name="clicked" handler="on_row"/>`]) {
    await leavesNothing(async () => {
      const row = object("GtkButton", "button", { "height-request": 50 }, name + signal);
      using win = await Window.open({ ui: ui(list(row)), width: 200, height: 150, css: "#red { background: red; }" });
      await showsColors(win, [100, 25, RED]);
      if (!signal) return;
      const clicked = win.once("signal", SOON);
      await click(win, 100, 80);
      assert.deepEqual([(await clicked).handler, (await clicked).row], ["on_row", 1]);
      win.widget("list").setRows([]);
    });
  }
});

Deno.test("refuses a bad row with its line, and a closure only in a list that is shown", () => {
  const closure = object(
    "GtkLabel",
    "l",
    {},
    `<binding name="label"><closure type="gchararray" function="abort"/></binding>`,
  );
  assert.throws(
    () => new Window({ ui: ui(list(object("GtkLabel", "l", { nope: 1 }))) }),
    fails("invalid", /^ui:3: .*nope/),
  );
  assert.throws(() => new Window({ ui: ui(list(closure)) }), fails("invalid", /^ui:3: gtkwin refuses <closure>/));
  using win = new Window({ ui: ui(object("GtkWindow", "w") + list(closure)) });
  assert.equal(win.widget("list").type, "GtkListView");
});

Deno.test("makes GLib's plain helpers", () => {
  const store = object("GListStore", "store", { "item-type": "GtkStringObject" });
  const icon = object("GThemedIcon", "icon", { name: "edit-find" });
  using win = new Window({ ui: ui(store + icon + object("GtkImage", "image", { gicon: "icon" })) });
  assert.deepEqual([win.widget("store").type, win.widget("image").get("gicon").id], ["GListStore", "icon"]);
});

Deno.test("opens a program's window whose picture is missing, with a warning", async () => {
  const file = makeFile(
    desktop,
    "pictured.ui",
    ui(object("GtkWindow", "w", {}, child(object("GtkImage", "i", { file: "no.png" })))),
  );
  const source = `import { Window } from "@gtkwin/gtkwin";
    using win = await Window.open({ ui: Deno.args[0] });
    console.log(win.widget("i").get("icon-name"));`;
  const { stdout, stderr } = await runScript(desktop, source, { args: [file] });
  assert.equal(stdout, "image-missing\n");
  assert.match(stderr, /^gtkwin: warning: .*pictured.ui:2: cannot read .*no.png/m);
});

// This test runs in its own process, because loading libadwaita restyles every window of a process.
Deno.test("loads libadwaita for its classes, and adopts its window", async () => {
  const content = object("AdwStatusPage", "page", { title: "Hello" });
  const source = `import { Window } from "@gtkwin/gtkwin";
    import { gtk } from "@gtkwin/gtkwin/ffi";
    using win = await Window.open({ ui: Deno.args[0] });
    console.log(win.title, gtk.gtk_widget_get_mapped(win.widget("page").handle));
    try { win.ui = '<object class="AdwNoSuchThing"/>'; } catch (error) { console.log(error.code, error.message); }`;
  const args = [ui(object("AdwApplicationWindow", "w", { title: "Adwaita", content }))];
  const { stdout } = await runScript(desktop, source, { args });
  assert.match(stdout, /^Adwaita 1\nunsupported ui:1: the installed libadwaita, 1\.\d+, has no class "AdwNoSuchThing"/);

  Deno.mkdirSync(`${desktop.dir}/broken`);
  makeFile(desktop, "broken/libadwaita-1.so.0", "");
  const { stderr } = await runScript(desktop, source, { args, env: { LD_LIBRARY_PATH: `${desktop.dir}/broken` } });
  assert.match(stderr, /AdwApplicationWindow needs libadwaita. Install it: libadwaita-1-0/);
});

Deno.test("gives a ui the margins of the buttons below it, and Enter in an entry presses the default one", async () => {
  const form = ui(object("GtkEntry", "entry"));
  using win = await Window.open({ ui: form, buttons: ["Cancel", "OK"], css: "entry { background: red; }" });
  const { width } = xwininfo(win.xid);
  await showsColors(win, [22, 35, RED], [width - 23, 35, RED]);
  assert.equal(gtk.gtk_widget_get_allocated_width(win.widget("entry").handle), width - 36);
  await win.focus();
  const labels = [];
  win.on("button", ({ label }) => labels.push(label));
  for (const defaultButton of [null, "Cancel"]) {
    win.defaultButton = defaultButton;
    await Promise.all([win.once("button", SOON), xdotool("key", "Return")]);
  }
  // Enter in an entry that has an "activate" listener does not press the default button.
  await Promise.all([win.widget("entry").once("activate", SOON), xdotool("key", "Return")]);
  assert.deepEqual(labels, ["OK", "Cancel"]);
  assert.throws(() => win.defaultButton = "Maybe", fails("invalid", /no button has that label/));
  using plain = await Window.open({ text: "Go?", buttons: ["No", "Yes"] });
  await until(() => plain.focused);
  assert.equal((await Promise.all([plain.once("button", SOON), xdotool("key", "Return")]))[0].label, "Yes");
});

Deno.test("the file's window has our title and states, and its handlers hear of them and of close()", async () => {
  const handlers = ["notify::title", "notify::maximized", "close-request"];
  const signals = handlers.map((name) => `<signal name="${name}" handler="${name}"/>`).join("");
  using win = await Window.open({
    ui: ui(object("GtkWindow", "main", {}, signals + child(object("GtkLabel", "label")))),
  });
  const main = win.widget("main");
  const heard = [];
  win.on("signal", ({ handler }) => heard.push(handler));
  await win.set({ title: "New", maximized: true }, SOON);
  assert.deepEqual([main.get("title"), main.get("maximized")], ["New", true]);
  main.set("maximized", false);
  await until(() => !netState(win.xid).includes("maximized_vert"));
  await win.close();
  assert.deepEqual(heard, ["notify::title", "notify::maximized", "notify::maximized", "close-request"]);
});

Deno.test("refuses to select a row that is not there", () => {
  using win = new Window({ ui: ui(object("GtkDropDown", "list")) });
  const list = win.widget("list");
  list.setRows(["a", "b"]);
  list.set("selected", 1);
  assert.throws(() => list.set("selected", 2), fails("invalid", /cannot be 2: .* it has 2/));
  assert.throws(() => list.set("selected-text", "a"), fails("invalid", /can only be read/));
  assert.deepEqual(list.selection(), ["b"]);
});
