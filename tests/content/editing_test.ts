// Changing a ui while it is shown: rows, pieces and actions.
import assert from "node:assert/strict";
import { join } from "node:path";
import { gtk } from "../../ffi/mod.ts";
import { Window } from "../../mod.ts";
import {
  activeWindow,
  assertNoGtkWarnings,
  Child,
  ROOT,
  screenshot,
  until,
  useDesktop,
  wmctrl,
  xdotool,
  xprop,
  xwininfo,
} from "../support/mod.ts";
import { classedWindows } from "../support/windows.ts";
import { click, fails, leavesNothing, RED, showsColors, ui } from "./helpers.ts";

const desktop = await useDesktop("openbox");
const SOON = { timeout: 10_000 };
const ROWS = ["<b>one</b> & _", "två 語", ""];
const inBox = (...objects) =>
  ui(`<object class="GtkBox" id="box">${objects.map((each) => `<child>${each}</child>`).join("")}</object>`);

for (const className of ["GtkListView", "GtkGridView", "GtkListBox", "GtkDropDown", "GtkComboBoxText"]) {
  Deno.test(`sets the rows of a ${className}, and reads what the user selects`, async () => {
    const single = className === "GtkGridView" ? `<property name="max-columns">1</property>` : "";
    using win = await Window.open({
      ui: ui(`<object class="${className}" id="list">${single}</object>`),
      width: 200,
      height: 100,
    });
    const list = win.widget("list");
    assert.deepEqual([list.selection(), list.get("selected-text")], [[], null]);
    list.setRows(["old"]);
    list.setRows(ROWS);
    await win.screenshot();
    if (className === "GtkDropDown") list.set("selected", 1);
    else if (className === "GtkComboBoxText") list.set("active", 1);
    else await click(win, 50, 48);
    await until(() => list.get("selected-text") === ROWS[1]);
    assert.throws(() => list.setRows(["a", 1]), fails("invalid", /rows\[1\] must be text/));
    assert.deepEqual(list.selection(), [ROWS[1]]);
    list.setRows([]);
    assert.deepEqual(list.selection(), []);
  });
}

Deno.test("refuses rows for what is no list", () => {
  using win = new Window({ ui: inBox() });
  assert.throws(() => win.widget("box").setRows([]), fails("invalid", /GtkBox is no list/));
  assert.throws(() => win.widget("box").selection(), fails("invalid", /GtkBox is no list/));
});

Deno.test("adds and removes pieces, and keeps the rest with its listeners and the focus", async () => {
  await leavesNothing(async () => {
    const source = inBox(`<object class="GtkEntry" id="entry"/>`);
    using win = await Window.open({
      ui: source,
      focusWidget: "entry",
      width: 300,
      height: 60,
      css: "#new { background: red; }",
    });
    const box = win.widget("box");
    const entry = win.widget("entry");
    const piece =
      `<object class="GtkButton" id="new"><property name="name">new</property><property name="hexpand">1</property>
      <property name="tooltip-text" bind-source="entry" bind-property="text"/><signal name="clicked" handler="on_new"/></object>`;
    const changed = entry.once("changed", SOON);
    for (let round = 0; round < 2; round++) {
      box.add(piece);
      const added = win.widget("new");
      assert.throws(() => box.add(piece), fails("invalid", /has an object "new" already/));
      assert.equal(win.focusWidget, "entry");
      await showsColors(win, [280, 30, RED]);
      // Remove the widget during its own signal, as a row's delete button does.
      added.on("clicked", () => added.remove());
      const pressed = win.once("signal", SOON);
      await click(win, 280, 30);
      assert.deepEqual([(await pressed).handler, added.destroyed], ["on_new", true]);
      assert.throws(() => win.widget("new"), fails("not-found"));
      win.focusWidget = "entry";
    }
    assert.throws(() =>
      box.add(`<object class="GtkLabel" id="a"/><object class="GtkLabel"><property name="no">1</property></object>`)
    );
    assert.throws(() => win.widget("a"), fails("not-found"));
    assert.equal(gtk.gtk_widget_get_next_sibling(entry.handle), null);
    await xdotool("key", "x");
    await changed;
  });
});

const CONTAINERS =
  "Box ListBox FlowBox Grid Stack Notebook Fixed HeaderBar ActionBar Frame ScrolledWindow Paned Overlay";

for (const name of CONTAINERS.split(" ")) {
  Deno.test(`adds to and removes from a Gtk${name}`, async () => {
    using win = await Window.open({ ui: inBox(`<object class="Gtk${name}" id="parent"/>`), width: 200, height: 100 });
    for (let round = 0; round < 2; round++) {
      win.widget("parent").add(
        `<object class="GtkBox" id="row"><child><object class="GtkEntry" id="inner"/></child></object>`,
      );
      const inner = win.widget("inner");
      assert.ok(gtk.gtk_widget_is_ancestor(inner.handle, win.widget("parent").handle));
      win.focusWidget = "inner";
      await win.screenshot();
      win.widget("row").remove();
      assert.deepEqual([inner.destroyed, win.focusWidget === "inner"], [true, false]);
    }
  });
}

Deno.test("puts a piece where its layout and its type of child say", async () => {
  const button = (id, inside = "") =>
    `<object class="GtkButton" id="${id}"><property name="name">${id}</property>${inside}</object>`;
  const cell = (column) =>
    `<layout><property name="column">${column}</property><property name="row">0</property></layout>`;
  using win = await Window.open({
    ui: inBox(`<object class="GtkGrid" id="grid"/>`),
    css: "#right { background: red; }",
    width: 200,
    height: 40,
  });
  win.widget("grid").add(button("right", cell(1)) + button("left", cell(0)));
  await showsColors(win, [50, 15, RED]);
  win.widget("box").add(`<object class="GtkFrame" id="frame"/>`);
  win.widget("frame").add(`<child type="label">${button("title")}</child>`);
  assert.equal(win.widget("frame").get("label-widget").id, "title");
});

Deno.test("says why it cannot add or remove", () => {
  using win = new Window({
    ui: inBox(`<object class="GtkFrame" id="frame"><child><object class="GtkLabel" id="label"/></child></object>`),
  });
  const piece = `<object class="GtkLabel"/>`;
  assert.throws(() => win.widget("frame").add(piece), fails("invalid", /holds one child/));
  assert.throws(() => win.widget("label").add(piece), fails("invalid", /children/));
  assert.throws(() => win.widget("box").add(`<object class="GtkWindow"/>`), fails("invalid", /window cannot go/));
  assert.throws(() => win.widget("box").add(`<object class="GtkAdjustment"/>`), fails("invalid", /no widget to add/));
  assert.throws(() => win.widget("box").remove(), fails("invalid", /replace the ui/));
});

Deno.test("keeps the focus through a new ui that has its id", async () => {
  const entries = (...ids) => inBox(...ids.map((id) => `<object class="GtkEntry" id="${id}"/>`));
  using win = await Window.open({ ui: entries("a", "b"), focusWidget: "b" });
  win.ui = entries("c", "a", "b");
  await win.focus();
  await xdotool("type", "hi");
  await until(() => win.widget("b").get("text") === "hi");
});

Deno.test("has the actions that a ui names, which can be disabled and have a state", async () => {
  const button = (className, name, target) =>
    `<object class="${className}"><property name="width-request">60</property><property name="action-name">${name}</property>
    ${target ? `<property name="action-target">${target}</property>` : ""}</object>`;
  const source = inBox(
    button("GtkButton", "app.save"),
    button("GtkToggleButton", "win.bold"),
    button("GtkToggleButton", "win.view", "'grid'"),
    button("GtkButton", "win.zoom", "2"),
  );
  using win = await Window.open({ ui: source });
  const press = async (at) => (await Promise.all([win.once("action", SOON), click(win, 30 + 60 * at, 15)]))[0];
  assert.deepEqual(await press(0), { name: "app.save", target: null });
  assert.deepEqual([await press(2), win.action("win.view").state], [{ name: "win.view", target: "grid" }, "grid"]);
  assert.deepEqual(await press(3), { name: "win.zoom", target: 2 });
  win.action("app.save").enabled = false;
  win.ui = source;
  await win.screenshot();
  const next = win.once("action", SOON);
  await click(win, 30, 15);
  await press(1);
  assert.deepEqual([(await next).name, win.action("win.bold").state], ["win.bold", true]);
  assert.throws(() => win.action("win.bolt"), fails("not-found", /Did you mean win.bold/));
  assert.throws(() => win.action("win.bold").state = "on", fails("invalid", /true or false/));
});

/** The first line of the screen below a point that has text, wherever this GTK's theme puts that. */
function inkedLine({ x, y }, what) {
  const steps = Array.from({ length: 60 }, (_, at) => at);
  return until(async () => {
    const screen = await screenshot();
    const isInked = (line) => {
      const reds = steps.map((at) => screen.pixel(x + at, line)[0]);
      return reds.some((red) => red < 128) && reds.some((red) => red > 200);
    };
    return steps.map((at) => y + at).find(isInked);
  }, { message: `${what} to be drawn` });
}

Deno.test("runs the to-do example, with real keys and clicks", async () => {
  const file = join(ROOT, "examples", "todo.ts");
  assert.ok(Deno.readTextFileSync(file).split("\n").length < 80);
  await using todo = new Child([Deno.execPath(), "run", "--allow-ffi", file], desktop);
  assert.equal(await todo.readLine(), "done: 0");
  const xid = await until(() => xprop(activeWindow(), "_NET_WM_NAME") === "To do" && activeWindow());
  await xdotool("type", "milk & <eggs>");
  await xdotool("key", "Return");
  assert.equal(await todo.readLine(), "to do: milk & <eggs>");
  const { x, y } = xwininfo(xid);
  const line = await inkedLine({ x: x + 50, y: y + 98 }, "the task's label");
  await xdotool("mousemove", x + 60, line + 4, "click", 1);
  assert.equal(await todo.readLine(), "done: 1");
  await xdotool("mousemove", x + 27, y + 27, "click", 1);
  const menu = await until(() =>
    classedWindows().map((each) => xwininfo(each)).find((each) =>
      each.overrideRedirect && each.width > 1 && each.mapState === "IsViewable"
    )
  );
  const item = await inkedLine({ x: menu.x + (menu.width >> 1) - 30, y: menu.y + 30 }, "the menu's first item");
  await xdotool("mousemove", menu.x + (menu.width >> 1), item + 4, "click", 1);
  assert.deepEqual([await todo.readLine(), await todo.readLine()], ["to do: milk & <eggs>", "done: 0"]);
  await wmctrl("-ic", xid);
  assert.equal((await todo.wait()).code, 0);
  assertNoGtkWarnings(todo.stderr);
});
