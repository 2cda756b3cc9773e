import assert from "node:assert/strict";
import { Window } from "../../mod.ts";
import { until, useDesktop, xdotool, xpropNumbers, xwininfo } from "../support/mod.ts";
import { click, fails, leavesNothing, makeFile, makeImage, RED, savedForms, showsColors, ui } from "./helpers.ts";

const desktop = await useDesktop("openbox");
(await Window.open()).destroy();

const FORM = ui(`<object class="GtkAdjustment" id="range"><property name="upper">10</property></object>
<object class="GtkBox" id="box">
  <property name="orientation">vertical</property>
  <child><object class="GtkButton" id="go"><property name="label">Café</property></object></child>
  <child><object class="GtkEntry" id="name"><property name="activates-default">true</property></object></child>
  <child><object class="GtkLabel" id="note"/></child>
  <child><object class="GtkScale" id="scale"><property name="adjustment">range</property></object></child>
  <child><object class="GtkSwitch" id="switch"/></child>
  <child><object class="GtkColorButton" id="color"/></child>
  <child><object class="GtkMenuButton" id="menu"><property name="popover"><object class="GtkPopover" id="pop"/></property></object></child>
</object>`);

Deno.test("gets and sets properties of each type, also from text", () => {
  using win = new Window({ ui: FORM });
  const cases = [
    ["note", "label", "a, b", "a, b"],
    ["note", "wrap", true, "true"],
    ["note", "width_chars", 12, "12"],
    ["note", "xalign", 0.3, ".3"],
    ["note", "halign", "end", "end"],
    ["note", "css-classes", ["a", "b"], "a,b"],
    ["name", "input-hints", ["spellcheck", "emoji"], "spellcheck,emoji"],
    ["range", "value", 2.5, "2.5"],
    ["color", "rgba", "rgb(0,128,128)", "teal"],
    ["note", "tooltip-text", "12", "12"],
  ] as const;
  using other = new Window({ ui: FORM });
  for (const [id, property, value, text] of cases) {
    win.widget(id).set(property, value);
    other.widget(id).setFromText(property, text);
    assert.deepEqual([win.widget(id).get(property), other.widget(id).get(property)], [value, value]);
  }
  win.widget("note").set("tooltip-text", null);
  assert.equal(win.widget("note").get("tooltip-text"), null);
  assert.equal(win.widget("scale").get("adjustment"), win.widget("range"));
  assert.equal(win.widget("go").type, "GtkButton");
});

Deno.test("explains a wrong id, property, type, range or signal", () => {
  using win = new Window({ ui: FORM });
  const note = win.widget("note");
  assert.throws(() => win.widget("nmae"), fails("not-found", /Did you mean name/));
  note.set("use-markup", true);
  note.set("label", "good");
  const wrong: [() => unknown, RegExp][] = [
    [() => note.get("lable"), /no property "lable". Did you mean label/],
    [() => note.set("label", 5), /must be text/],
    [() => note.set("label", null), /must be text/],
    [() => note.set("label", "<b>"), /Cannot set label.*markup/],
    [() => note.set("xalign", 2), /nearest value is 1/],
    [() => note.set("width-request", 40_000), /limit is 16384/],
    [() => note.set("lines", 1.5), /whole number/],
    [() => note.set("lines", 2 ** 40), /out of range/],
    [() => note.set("halign", "left"), /one of fill, start/],
    [() => note.set("has-focus", true), /only be read/],
    [() => note.set("css-name", "a"), /in the XML/],
    [() => note.get("root"), /GtkRoot/],
    [() => win.widget("go").set("child", null), /GtkWidget/],
    [() => win.widget("pop").set("visible", true), /not on screen/],
    [() => win.widget("menu").set("active", true), /not on screen|no property/],
    [() => win.widget("go").on("click", () => {}), /Did you mean clicked/],
    [() => note.on("notify::lable", () => {}), /no property/],
    [() => note.on("show::x", () => {}), /no signal/],
  ];
  for (const [call, message] of wrong) assert.throws(call, fails("invalid", message));
  assert.equal(note.get("label"), "good");
});

Deno.test("converts a signal's arguments, and takes a listener's answer", () => {
  using win = new Window({ ui: FORM });
  const toggle = win.widget("switch");
  const heard = [] as unknown[];
  toggle.on("notify::active", (...args) => heard.push(args));
  const handling = toggle.on("state-set", (...args) => heard.push(args) > 0);
  toggle.set("active", true);
  assert.deepEqual([heard, toggle.get("state")], [[[true], ["active"]], false]);
  handling[Symbol.dispose]();
  toggle.set("active", false);
  toggle.set("active", true);
  assert.equal(toggle.get("state"), true);
});

Deno.test("sends typing to the focus widget and Enter to the default widget", async () => {
  using win = await Window.open({ ui: FORM, focusWidget: "name", defaultWidget: "go" });
  await win.focus();
  const clicked = win.widget("go").once("clicked", { timeout: 10_000 });
  await xdotool("type", "Ada");
  await xdotool("key", "Return");
  assert.deepEqual([await clicked, win.widget("name").get("text"), win.focusWidget], [[], "Ada", "name"]);
  win.widget("note").set("width-request", 500);
  await until(() => xwininfo(win.xid!).width === 500);
  const moved = win.once("focusWidget", { timeout: 10_000 });
  await xdotool("key", "shift+Tab");
  assert.deepEqual(await moved, { focusWidget: "go" });
  assert.throws(() => win.focusWidget = "note", fails("invalid", /not focusable/));
  assert.throws(() => win.defaultWidget = "range", fails("invalid", /no widget/));
  assert.throws(() => win.defaultWidget = "none", fails("not-found"));
  win.focusWidget = "name";
  win.ui = ui(`<object class="GtkLabel"/>`);
  assert.deepEqual([win.focusWidget, win.defaultWidget], [null, null]);
});

Deno.test("ends widgets with their ui or window, even from inside a listener", async () => {
  const endings = [(win: Window) => win.ui = FORM, (win: Window) => win.ui = null, (win: Window) => win.destroy()];
  for (const end of endings) {
    for (const byUser of [true, false]) {
      await leavesNothing(async () => {
        using win = await Window.open({ ui: FORM, focusWidget: "name", defaultWidget: "go" });
        const go = win.widget("go");
        const never = assert.rejects(win.widget("note").once("hide"), fails("destroyed"));
        go.on(byUser ? "clicked" : "notify::label", () => end(win));
        if (byUser) await click(win, 20, 15);
        else go.set("label", "x");
        await never;
        assert.ok(go.destroyed);
        for (
          const use of [
            () => go.get("label"),
            () => go.set("label", ""),
            () => go.on("clicked", () => {}),
            () => go.handle,
          ]
        ) {
          assert.throws(use, fails("destroyed"));
        }
        if (!win.destroyed) await win.screenshot();
      });
    }
  }
});

Deno.test("survives a listener that ends its widget while GTK shows or hides it", async () => {
  for (const signal of ["realize", "map", "unmap"]) {
    for (const end of [(win: Window) => win.ui = FORM, (win: Window) => win.destroy()]) {
      await leavesNothing(async () => {
        using win = new Window({ ui: FORM });
        const go = win.widget("go");
        go.on(signal, () => end(win));
        await win.show().then(() => win.hide()).then(() => win.ui = null).catch(fails("destroyed"));
        assert.ok(go.destroyed);
      });
    }
  }
});

Deno.test("makes a widget the title bar", async () => {
  const xml = ui(`<object class="GtkHeaderBar" id="bar"/><object class="GtkLabel" id="body"/>`);
  await leavesNothing(async () => {
    const css = "headerbar { background: #f00 }";
    using win = await Window.open({ ui: xml, titlebar: "bar", css, width: 300, height: 200 });
    await until(() => xpropNumbers(win.xid!, "_MOTIF_WM_HINTS")?.[2] === 0);
    await showsColors(win, [30, 25, RED]);
    win.ui = xml;
    assert.deepEqual([win.widget("bar").get("visible"), win.widget("body").get("vexpand")], [true, true]);
    await showsColors(win, [30, 25, RED]);
    assert.throws(() => win.titlebar = null, fails("invalid", /once the window has been shown/));
    assert.throws(() => win.ui = null, fails("invalid", /titlebar/));
    assert.throws(() => win.ui = FORM, fails("not-found", /"bar"/));
    assert.throws(() => new Window({ ui: FORM, titlebar: "go" }), fails("invalid", /top-level/));
    assert.throws(() => new Window({ ui: xml, titlebar: "bar", headerBar: true }), fails("invalid", /together/));
    using hidden = new Window({ ui: xml, titlebar: "bar" });
    assert.throws(() => hidden.headerBar = true, fails("invalid", /together/));
  });
});

Deno.test("reads a file in any usual encoding", () => {
  for (const [form, bytes] of savedForms(`<?xml version="1.0" encoding="UTF-8"?>\n${FORM}`)) {
    using win = new Window({ ui: makeFile(desktop, `${form}.ui`, bytes) });
    assert.equal(win.widget("go").get("label"), "Café", form);
  }
});

Deno.test("refuses bad XML with its file and line, where GTK would warn or crash", async () => {
  const label = (inside: string) => `<object class="GtkLabel">\n${inside}</object>`;
  const frame = (id: string, child: string) =>
    `<object class="GtkFrame" id="${id}"><property name="child">${child}</property></object>`;
  const wrong: [string, RegExp][] = [
    [label("</child>"), /:3: /],
    [label(`<property name="nope">1</property>`), /:3: .*nope/],
    [label(`<property name="xalign">7</property>`), /:3: .*xalign/],
    [label(`<property name="wrap">perhaps</property>`), /:3: .*perhaps/],
    [label(`<property name="mnemonic-widget">none</property>`), /:3: .*none/],
    [label(`<signal name="shew" handler="on_show"/>`), /:3: GtkLabel has no signal "shew"/],
    [
      label(`<binding name="label"><closure type="gchararray" function="abort"/></binding>`),
      /:3: gtkwin refuses <closure>/,
    ],
    [`<?x <!-- ?><object type-func="abort"/><!-- -->`, /:2: gtkwin refuses type-func/],
    [`<object class="MyWidget"/>`, /:2: gtkwin refuses the class "MyWidget": .*C code/],
    [`<object class="GSubprocess"/>`, /gtkwin refuses the class/],
    [label(`<property name="label">R&D</property>`), /:3: .*&amp;/],
    [label(`<child type="odd"><object class="GtkLabel"/></child>`), /odd/],
    [label(`<child><object class="GtkLabel"/></child>`), /:2: .*children/],
    [`<object class="GtkLable"/>`, /:2: GTK has no class "GtkLable"/],
    [`<object class="GtkWidget"/>`, /abstract/],
    [label(`<property name="height-request">40000</property>`), /limit is 16384/],
    [`<object class="GtkStackPage"/>`, /needs its child/],
    [`<object class="GtkNamedAction"/>`, /shortcut/],
    [`<object class="GtkCellRendererText"><property name="language">fr</property></object>`, /language/],
    [`<object class="GtkEditable"/>`, /abstract/],
    [`<object class="GtkWindow">\n<property name="nope">1</property></object>`, /:3: .*nope/],
    [`<object class="GtkAdjustment"/>`, /no widget/],
    [`<!-- <object class="GtkLabel"/> -->`, /no widget/],
    [`<template class="A" parent="B"/>`, /:2: gtkwin refuses the class "B"/],
    [`<object class="GtkPopover"><property name="visible">True</property></object>`, /cannot start open/],
    [`<object class="GtkLabel" id="a"/>\n<object class="GtkLabel" id="a"/>`, /:3: Duplicate/],
    [frame("a", "b") + frame("b", "a"), /inside itself/],
    [`<object class="GtkBox"><child>`.repeat(5000) + `</child></object>`.repeat(5000), /nested too deeply/],
  ];
  await leavesNothing(() => {
    for (const [objects, message] of wrong) {
      const path = makeFile(desktop, "wrong.ui", ui(objects));
      assert.throws(() => new Window({ ui: path }), fails("invalid", message));
      assert.throws(() => new Window({ ui: path }), fails("invalid", /wrong\.ui:/));
    }
  });
  using deep = await Window.open({
    ui: ui(`<object class="GtkBox"><child>`.repeat(63) + label("") + `</child></object>`.repeat(63)),
  });
  assert.ok(deep.visible);
});

Deno.test("activates a widget from code, and says why when it cannot", async () => {
  using win = new Window({ ui: FORM, defaultWidget: "go" });
  const go = win.widget("go");
  assert.throws(() => go.activate(), fails("invalid", /not on screen/));
  await win.show();
  assert.throws(() => win.widget("note").activate(), fails("invalid", /no such action/));
  assert.throws(() => win.widget("range").activate(), fails("invalid", /no widget/));
  go.set("sensitive", false);
  const entered = win.widget("name").once("activate", { timeout: 10_000 });
  win.widget("name").activate();
  await entered;
  assert.throws(() => go.activate(), fails("invalid", /insensitive/));
  go.set("sensitive", true);
  go.on("clicked", () => win.destroy());
  win.widget(win.defaultWidget!).activate();
  await win.waitFor("closed", { timeout: 10_000 });
});

Deno.test("finds images beside the ui file, and names one that is missing", async () => {
  Deno.mkdirSync(`${desktop.dir}/my #1 fïles`);
  makeImage(desktop, "my #1 fïles/a&b.png", "-size", "64x64", "xc:red");
  const write = (className: string, property: string, file: string): string =>
    makeFile(
      desktop,
      "my #1 fïles/image.ui",
      ui(`<object class="${className}">\n<property name="${property}">\n${file}\n</property></object>`),
    );
  for (const [className, property] of [["GtkImage", "file"], ["GtkPicture", "file"], ["GtkPicture", "paintable"]]) {
    using win = await Window.open({ ui: write(className, property, "a&amp;b.png"), width: 100, height: 100 });
    await showsColors(win, [50, 50, RED]);
    const missing = fails("invalid", /image\.ui:3: cannot read .*fïles\/none\.png: No such file/);
    assert.throws(() => win.ui = write(className, property, "none.png"), missing);
  }
});
