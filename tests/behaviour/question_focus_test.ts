// A question takes the keyboard from a terminal that its user is typing in. The keys are real.
import assert from "node:assert/strict";
import { join } from "node:path";
import { gtk } from "../../ffi/mod.ts";
import { dialogs, Window } from "../../mod.ts";
import { activeWindow, launch, until, useDesktop, WAYLAND_DESKTOPS, wmctrl, xdotool, xprop } from "../support/mod.ts";
import { FLOATING, open, PATIENT, testsFor } from "./harness.ts";

const desktop = await useDesktop();
const managed = testsFor(desktop, ...FLOATING, "i3");
const unmanaged = testsFor(desktop, "none");
const floating = testsFor(desktop, ...FLOATING);
const hasFocus = (title) => activeWindow() && xprop(activeWindow(), "_NET_WM_NAME") === title;
const WITHOUT_KEYS = ["weston", "xwayland", "labwc", ...WAYLAND_DESKTOPS];
let terminals = 0;

/** An xterm, and the lines that have been typed into it. */
async function launchTerminal() {
  const file = join(desktop.dir, `typed-${++terminals}`);
  const program = await launch(desktop, ["xterm", "-e", "sh", "-c", 'cat > "$0"', file]);
  const typed = () => Deno.readTextFileSync(file);
  async function use() {
    await wmctrl("-ia", program.xid);
    await until(() => activeWindow() === program.xid);
    const before = await until(() => ({ text: typed() }));
    // Openbox knows that a terminal is in use only from a click.
    await xdotool("mousemove", "--window", program.xid, 20, 20, "click", 1, "key", "l", "s", "Return");
    await until(() => typed() === `${before.text}ls\n`);
  }
  return { ...program, typed, use };
}

async function answersPassword(options = {}) {
  const asked = dialogs.password("Secret?", { timeout: 10_000, ...options });
  asked.catch(() => {});
  await until(() => hasFocus("Password"), { message: "the question to get the focus" });
  await xdotool("key", "p", "w", "Return");
  assert.equal(await asked, "pw");
}

managed("a question takes the keyboard, whatever else the program has open", async () => {
  await using terminal = await launchTerminal();
  using other = await open();
  await terminal.use();
  await answersPassword();

  await terminal.use();
  await answersPassword({ transientFor: other });

  other.modal = true;
  await terminal.use();
  await answersPassword();
  assert.equal(terminal.typed(), "ls\nls\nls\n");
});

managed("a question takes the keyboard from a menu, a popup or a grab of the program", async () => {
  const ui = `<interface><object class="GtkMenuButton" id="menu"><property name="popover">
    <object class="GtkPopover" id="popover"><child><object class="GtkEntry"/></child></object></property></object></interface>`;
  using other = await open({ text: null, ui });
  other.widget("popover").set("visible", true);
  await until(() => gtk.gtk_widget_get_mapped(other.widget("popover").handle));
  await answersPassword();

  await other.focus(PATIENT);
  using _popup = await other.popup({ anchor: { x: 10, y: 10 }, width: 60, height: 40, autohide: true }, PATIENT);
  await answersPassword();

  await other.focus(PATIENT);
  await other.setShortcutsInhibited(true, PATIENT);
  await answersPassword();
});

floating("a question comes up where the user is, and not beside a window on another workspace", async () => {
  using _other = await open({ workspace: 2 });
  // KWin follows a new window to its workspace.
  await wmctrl("-s", 0);
  await until(() => xprop("root", "_NET_CURRENT_DESKTOP")[0] === 0);
  await answersPassword();
  assert.deepEqual(xprop("root", "_NET_CURRENT_DESKTOP"), [0]);
});

managed("a second window gets the focus as a new program's would, and then is in the program's group", async () => {
  await using terminal = await launchTerminal();
  using first = await open();
  await terminal.use();
  using second = await open();
  await until(() => activeWindow() === second.xid);
  await until(() => String(xprop(second.xid, "WM_HINTS")) === String(xprop(first.xid, "WM_HINTS")));
});

testsFor(desktop, "openbox")("a question without the keyboard says so until it has it", async () => {
  await using terminal = await launchTerminal();
  await terminal.use();
  const asked = dialogs.text("Name?", { focusOnMap: false, timeout: 20_000 });
  const [win] = Window.list();
  await until(() => gtk.gtk_widget_get_mapped(win.widget("no-keyboard").handle));
  assert.equal(activeWindow(), terminal.xid);
  await wmctrl("-ia", win.xid);
  await until(() => !gtk.gtk_widget_get_mapped(win.widget("no-keyboard").handle));
  await xdotool("key", "a", "Return");
  assert.equal(await asked, "a");
});

testsFor(desktop, ...WITHOUT_KEYS)("a question waits for its answer also on a desktop with no keyboard", async () => {
  await assert.rejects(dialogs.confirm("Go?", { timeout: 900 }), { code: "timeout" });
});

unmanaged("a question takes the keyboard with no window manager", async () => {
  await xdotool("mousemove", 1200, 1000);
  const asked = dialogs.password("Secret?", { timeout: 20_000 });
  const [{ xid }] = Window.list();
  await until(async () => Number(await xdotool("getwindowfocus")) === xid);
  await xdotool("key", "p", "w", "Return");
  assert.equal(await asked, "pw");
});
