// Which top-level objects of a .ui file are shown, and what is said of the others.
import assert from "node:assert/strict";
import { Window } from "../../mod.ts";
import { gtkwin, runScript, useDesktop } from "../support/mod.ts";
import { fails, leavesNothing, makeFile, ui } from "./helpers.ts";

const desktop = await useDesktop("openbox");
const object = (className, id, inside = "") => `<object class="${className}" id="${id}">${inside}</object>\n`;
// Starting GTK connects signals that stay, so start it before leavesNothing counts them.
(await Window.open()).destroy();

Deno.test("refuses a file that holds only a popover, and says why", async () => {
  const sources = [
    object("GtkPopover", "popover", `<child>${object("GtkLabel", "label")}</child>`),
    object("GtkPopoverMenu", "popover") + object("GtkAdjustment", "range"),
    `<template class="Mine" parent="GtkPopover"/>`,
  ];
  await leavesNothing(() => {
    for (const source of sources) {
      const reason = /^ui:2: a popover cannot be shown by itself.*GtkMenuButton/;
      assert.throws(() => new Window({ ui: ui(source) }), fails("invalid", reason));
    }
  });
});

Deno.test("warns which of several top-level widgets is shown, and not of helpers or a title bar", async () => {
  const helpers = object("GtkPopover", "popover") + object("GtkAdjustment", "range") + object("GtkSizeGroup", "group") +
    `<menu id="menu"/>`;
  const expander = object("GtkExpander", "more", `<property name="child">details</property>`);
  const file = (name, objects) => makeFile(desktop, name, ui(objects));
  const options = [
    { ui: file("helpers.ui", object("GtkWindow", "main") + helpers) },
    { ui: file("bar.ui", object("GtkHeaderBar", "bar") + object("GtkBox", "box")), titlebar: "bar" },
    { ui: file("expander.ui", expander + object("GtkLabel", "details")) },
    { ui: file("labels.ui", object("GtkLabel", "first") + object("GtkLabel", "second") + helpers) },
    { ui: file("windows.ui", object("GtkDialog", "dialog") + object("GtkWindow", "main") + object("GtkBox", "box")) },
  ];
  const source = `import { Window } from "@gtkwin/gtkwin";
    for (const options of JSON.parse(Deno.args[0])) new Window(options).destroy();`;
  const { stderr } = await runScript(desktop, source, { args: [JSON.stringify(options)] });
  const warnings = stderr.trim().split("\n");
  assert.equal(warnings.length, 2, stderr);
  assert.match(warnings[0], /^gtkwin: warning: .*labels.ui:2: of 2 top-level widgets, only this GtkLabel "first" is/);
  assert.match(warnings[1], /^gtkwin: warning: .*windows.ui:3: of 3 top-level widgets, only this GtkWindow "main" is/);
});

Deno.test("the command's open and set pass the warning on to their user", async () => {
  const several = makeFile(desktop, "several.ui", ui(object("GtkLabel", "first") + object("GtkLabel", "second")));
  const single = makeFile(desktop, "single.ui", ui(object("GtkWindow", "main") + object("GtkPopover", "popover")));
  const warning = /^gtkwin: warning: .*several.ui:2: of 2 top-level widgets, only this GtkLabel "first" is.*\n$/;
  const opened = await gtkwin(desktop, ["open", "--name", "a", "--ui", several]);
  assert.match(opened.stderr, warning);
  assert.match(opened.stdout, /^\d+\n$/);
  const quiet = await gtkwin(desktop, ["set", "a", "--ui", single]);
  assert.equal(quiet.stderr, "");
  const changed = await gtkwin(desktop, ["set", "a", "--ui", several]);
  assert.match(changed.stderr, warning);
  assert.equal(changed.stdout, "");
  await gtkwin(desktop, ["quit"]);
});
