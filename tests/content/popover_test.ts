// GTK sends all input to an open popover, even after the popover has left the screen without being closed.
import { Window } from "../../mod.ts";
import { open, PATIENT } from "../behaviour/harness.ts";
import { assertTakesInput } from "../interaction/real_input.ts";
import { until, useDesktop, xdotool, xwininfo } from "../support/mod.ts";
import { query } from "../support/tool.ts";
import { classedWindows } from "../support/windows.ts";

const desktop = await useDesktop("openbox");

const ITEMS = '<object class="GtkStringList"><items><item>One</item><item>Two</item></items></object>';
const WIDE = '<property name="hexpand">true</property>';
const OPENERS = {
  "a drop-down": { xml: `<object class="GtkDropDown"><property name="model">${ITEMS}</property></object>`, button: 1 },
  "an entry's menu": { xml: '<object class="GtkEntry"/>', button: 3 },
};
const uiWith = (xml) =>
  `<interface><object class="GtkStack" id="stack">
    <child><object class="GtkStackPage"><property name="name">first</property>
      <property name="child"><object class="GtkBox" id="box"><child>${xml}</child></object></property></object></child>
    <child><object class="GtkStackPage"><property name="name">second</property>
      <property name="child"><object class="GtkLabel"/></property></object></child>
  </object></interface>`;
const ENDINGS = {
  "its window closes": (win) => win.close(),
  "its window is hidden": (win) => win.hide(PATIENT),
  "its window is minimized": (win) => win.minimize(PATIENT),
  "the ui is replaced": (win) => win.ui = '<interface><object class="GtkLabel" id="label"/></interface>',
  "the ui is removed": (win) => win.ui = null,
  "its parent is made invisible": (win) => win.widget("box").set("visible", false),
  "its parent is made insensitive": (win) => win.widget("box").set("sensitive", false),
  "its page is turned": (win) => win.widget("stack").set("visible-child-name", "second"),
};

// openbox has a 1x1 override-redirect window of its own, which is not a popover.
const popups = () =>
  classedWindows(desktop).map((xid) => xwininfo(xid)).filter((info) => info.overrideRedirect && info.width > 1);

async function openPopover(win, button) {
  // Block until xdotool is done, so that GTK gets the press and release together. GTK may miscount a release that
  // arrives after the popover has grabbed the pointer.
  query(["xdotool", "mousemove", "--window", String(win.xid), "24", "24", "click", String(button)], desktop);
  await until(() => popups().some(({ mapState }) => mapState === "IsViewable"));
}

for (const [opener, { xml, button }] of Object.entries(OPENERS)) {
  for (const [ending, end] of Object.entries(ENDINGS)) {
    Deno.test(`other windows take input when ${opener} is open and ${ending}`, async () => {
      using win = await open({ text: null, ui: uiWith(xml), x: 600, y: 400 });
      await openPopover(win, button);
      await end(win);
      await assertTakesInput(desktop);
    });
  }
}

Deno.test("other windows take input when a click for a menu is heard only after its window is seen minimized", async () => {
  using win = await open({ text: null, ui: uiWith(OPENERS["an entry's menu"].xml), x: 600, y: 400 });
  const id = String(win.xid);
  query(["xdotool", "mousemove", "--window", id, "24", "24", "click", "3", "windowminimize", "--sync", id], desktop);
  await win.minimize(PATIENT);
  await assertTakesInput(desktop);
});

// GTK activates a button a quarter of a second after the key press.
for (const [ending, end] of Object.entries(ENDINGS)) {
  Deno.test(`other windows take input when a drop-down is about to open and ${ending}`, async () => {
    using win = await open({
      text: null,
      ui: uiWith(OPENERS["a drop-down"].xml.replace(">", ' id="list">')),
      x: 600,
      y: 400,
    });
    await xdotool("mousemove", "--window", win.xid, 24, 24);
    win.widget("list").activate();
    await end(win);
    await new Promise((resolve) => setTimeout(resolve, 400));
    await assertTakesInput(desktop);
  });
}

const MENU_BUTTON = `<object class="GtkMenuButton" id="opener"><property name="popover">
  <object class="GtkPopover" id="popover"><child><object class="GtkButton" id="inside"/></child></object>
</property></object>`;
const INTERRUPTIONS = {
  ...ENDINGS,
  "it is made invisible": (win) => win.widget("popover").set("visible", false),
};
for (const [interruption, interrupt] of Object.entries(INTERRUPTIONS)) {
  Deno.test(`other windows take input when a popover is halfway open and ${interruption}`, async () => {
    using win = await open({ text: null, ui: uiWith(MENU_BUTTON), x: 600, y: 400 });
    const interrupted = Promise.withResolvers();
    win.widget("inside").on("map", () => interrupted.resolve(interrupt(win)));
    await xdotool("mousemove", "--window", win.xid, 24, 24);
    win.widget("opener").activate();
    await interrupted.promise;
    await assertTakesInput(desktop);
  });
}

// On failure GTK logs a critical, which fails this test.
Deno.test("a window ends whose entry has had an emoji chooser and a menu", async () => {
  using win = await open({ text: null, ui: uiWith(OPENERS["an entry's menu"].xml), x: 600, y: 400 });
  await xdotool("mousemove", "--window", win.xid, 24, 24, "click", 1, "key", "ctrl+period");
  await until(() => popups().some(({ mapState }) => mapState === "IsViewable"));
  await xdotool("key", "Escape");
  await until(() => popups().every(({ mapState }) => mapState !== "IsViewable"));
  await openPopover(win, 3);
  await win.close();
  await assertTakesInput(desktop);
});

Deno.test("other windows take input when the menu of a window's text is open and the window ends", async () => {
  using win = await Window.open({ x: 600, y: 400, width: 300, height: 200 }, PATIENT);
  win.appendText("Some lines\nof a log\n");
  await win.screenshot();
  await openPopover(win, 3);
  win.destroy();
  await assertTakesInput(desktop);
});

// On failure GTK logs a critical when its tooltip timer runs out, which fails this test.
for (const type of ["GtkEntry", "GtkTextView"]) {
  for (const ending of ["its window closes", "the ui is removed"]) {
    Deno.test(`nothing is left of the menu of a ${type} that the pointer is in when ${ending}`, async () => {
      using _running = await open({ x: 20, y: 20 });
      using win = await open({ text: null, ui: uiWith(`<object class="${type}">${WIDE}</object>`), x: 600, y: 400 });
      await openPopover(win, 3);
      const menu = popups().find(({ mapState }) => mapState === "IsViewable");
      for (const offset of [40, 42]) await xdotool("mousemove", menu.x + offset, menu.y + offset);
      await win.screenshot();
      await ENDINGS[ending](win);
      await new Promise((resolve) => setTimeout(resolve, 700));
      await until(() => popups().length === 0);
    });
  }
}

const PLACINGS = {
  "a resize": [{}, (win) => win.set({ x: 900, y: 800, width: 900, height: 700 }, PATIENT)],
  "an unmaximize": [{ maximized: true }, (win) => win.unmaximize(PATIENT)],
};
for (const [what, [state, place]] of Object.entries(PLACINGS)) {
  Deno.test(`closes a menu that ${what} would take off the screen`, async () => {
    const centred = '<property name="halign">center</property><property name="valign">center</property>';
    const ui = `<interface><object class="GtkEntry">${centred}</object></interface>`;
    using win = await open({ text: null, ui, x: 800, y: 700, ...state });
    await win.screenshot();
    const middle = [win.width / 2, win.height / 2].map(Math.floor).map(String);
    query(["xdotool", "mousemove", "--window", String(win.xid), ...middle, "click", "3"], desktop);
    await until(() => popups().some(({ mapState }) => mapState === "IsViewable"));
    await place(win);
    await until(() => popups().every(({ mapState }) => mapState !== "IsViewable"));
  });
}

Deno.test("closes a menu that a new picture would push off the screen on its way down", async () => {
  const ui = '<interface><object class="GtkEntry"><property name="valign">center</property></object></interface>';
  using win = await open({ text: null, ui, maximized: true });
  const middle = [win.width / 2, win.height / 2].map(Math.floor).map(String);
  query(["xdotool", "mousemove", "--window", String(win.xid), ...middle, "click", "3"], desktop);
  await until(() => popups().some(({ mapState }) => mapState === "IsViewable"));
  win.createCanvas(40, 30);
  await until(() => popups().every(({ mapState }) => mapState !== "IsViewable"));
  await assertTakesInput(desktop);
});
