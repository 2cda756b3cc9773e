import assert from "node:assert/strict";
import { gdk, structs, X, xlib } from "../../ffi/mod.ts";
import { Window } from "../../mod.ts";
import { PATIENT } from "../behaviour/harness.ts";
import { Bystander } from "../interaction/bystander.ts";
import { error, JUNK, openFocused, ownCorner, pick, pointAt, record, test } from "../interaction/support.ts";
import {
  allWindows,
  eventually,
  screenshot,
  until,
  useDesktop,
  windowExists,
  xdotool,
  xwininfo,
} from "../support/mod.ts";

await useDesktop("openbox", { width: 800, height: 600 });

const SIZE = { width: 120, height: 60 };

/** Where the X server has a popup, counted from its parent's own area. */
function seenRect(popup) {
  const [{ x, y, width, height }, corner] = [xwininfo(popup.xid), ownCorner(popup.parent.xid)];
  return { x: x - corner.x, y: y - corner.y, width, height };
}

test("opens beside its anchor, draws its text literally and follows its parent", async () => {
  using win = await openFocused();
  const anchor = { x: 100, y: 50, width: 40, height: 20 };
  using popup = await win.popup({ anchor, ...SIZE, text: "<b>█", background: "#ff0", color: "#00f" }, PATIENT);
  assert.deepEqual(popup.rect, { x: 60, y: 70, ...SIZE });
  assert.deepEqual(seenRect(popup), popup.rect);
  assert.deepEqual(popup.toParent({ x: 1, y: 2 }), { x: 61, y: 72 });
  assert.deepEqual(popup.fromParent({ x: 0, y: 0 }), { x: -60, y: -70 });

  const { x, y } = xwininfo(popup.xid);
  const row = async () => {
    const shot = await screenshot();
    return Array.from({ length: 118 }, (_, index) => String(shot.pixel(x + 1 + index, y + 16)));
  };
  const drawn = await row();
  assert.equal(drawn[0], "255,255,0");
  assert.ok(drawn.lastIndexOf("0,0,255") > 35, "the block comes after the tag");
  popup.text = "";
  await until(async () => (await row()).every((pixel) => pixel === "255,255,0"));

  await win.move(320, 100, PATIENT);
  await eventually(() => assert.deepEqual(seenRect(popup), { x: 60, y: 70, ...SIZE }));
});

test("flips, slides and shrinks at the edge of the screen, as far as it is allowed", async () => {
  using win = await openFocused({ x: 500, y: 400, decorated: false });
  const anchor = { x: 260, y: 160, width: 20, height: 20 };
  const cases = [
    [{}, { x: 180, y: 100, ...SIZE }],
    [{ flip: false }, { x: 180, y: 140, ...SIZE }],
    [{ flip: false, slide: "x" }, { x: 180, y: 180, width: 120, height: 20 }],
    [{ flip: "x", slide: false }, { x: 210, y: 180, width: 90, height: 20 }],
    [{ flip: false, slide: false, resize: false }, { x: 210, y: 180, ...SIZE }],
    [{ anchorGravity: "east", gravity: "west", offset: { x: 5, y: -30 } }, { x: 135, y: 110, ...SIZE }],
  ];
  for (const [options, expected] of cases) {
    using popup = await win.popup({ anchor, ...SIZE, ...options }, PATIENT);
    assert.deepEqual([popup.rect, seenRect(popup)], [expected, expected], JSON.stringify(options));
  }
});

test("knows its place though GDK has lost track of its parent's", async () => {
  using win = await openFocused({ x: 200, y: 150, decorated: false });
  const { fields } = structs.XConfigureEvent;
  const stale = new DataView(new ArrayBuffer(structs.XEvent.size));
  stale.setInt32(fields.type, X.ConfigureNotify, true);
  for (const name of ["event", "window"]) stale.setBigUint64(fields[name], BigInt(win.xid), true);
  for (const name of ["width", "height"]) stale.setInt32(fields[name], win[name], true);
  xlib.XSendEvent(gdk.gdk_x11_display_get_xdisplay(gdk.gdk_display_get_default()), BigInt(win.xid), 0, 0n, stale);
  await win.screenshot();
  using popup = await win.popup({ anchor: { x: 100, y: 50, width: 40, height: 20 }, ...SIZE }, PATIENT);
  assert.deepEqual([popup.rect, seenRect(popup)], [{ x: 60, y: 70, ...SIZE }, { x: 60, y: 70, ...SIZE }]);
});

test("fits its text, and wraps it at a width", async () => {
  using win = await openFocused();
  using line = await win.popup({ text: "one two three four" }, PATIENT);
  using wrapped = await win.popup({ text: "one two three four", width: 70 }, PATIENT);
  assert.ok(line.size.width > 100 && wrapped.size.height > line.size.height);
});

test("with autohide, takes keys and clicks, and closes on Escape, a click elsewhere or a second one", async () => {
  using win = await openFocused();
  const show = () => win.popup({ ...SIZE, autohide: true }, PATIENT);
  const first = await show();
  const seen = record(first, "key-down", "pointer-down", "closed");
  await pointAt(first, 10, 20, "click", 1, "key", "a", "Escape");
  await first.closed;
  assert.deepEqual(pick(seen[0], "x", "y", "button"), { x: 10, y: 20, button: 1 });
  assert.deepEqual(seen.slice(1).map(({ event, key }) => key ?? event), ["a", "Escape", "closed"]);

  const [second, third] = [await show(), await show()];
  assert.ok(second.destroyed && third.autohide);
  const { xid } = third;
  await xdotool("mousemove", 5, 5, "click", 1);
  await third.closed;
  await until(() => !windowExists(xid));

  using other = new Bystander();
  assert.ok(other.grabKeyboard(), "the grab is over");
  await assert.rejects(show(), error("refused", /another program/));
});

test("with autohide, opens from a long press once the button is up", async () => {
  using win = await openFocused();
  const pressed = Promise.withResolvers();
  win.on("pointer-down", (anchor) => pressed.resolve([win.popup({ anchor, autohide: true }, PATIENT)]));
  await pointAt(win, 50, 50, "mousedown", 3);
  const [opening] = await pressed.promise;
  await xdotool("mouseup", 3);
  using popup = await opening;
  assert.equal(xwininfo(popup.xid).mapState, "IsViewable");
});

test("ends with its parent hidden, minimized, sent away or destroyed, open or opening", async () => {
  const endings = [(win) => win.hide(), (win) => win.minimize(), (win) => win.setWorkspace(1), (win) => win.destroy()];
  for (const end of endings) {
    using win = await openFocused();
    const popup = await win.popup({ text: "a", autohide: true }, PATIENT);
    const { xid } = popup;
    const opening = win.popup({ text: "b" }, PATIENT).then(({ closed }) => closed, ({ code }) => code);
    await end(win);
    await popup.closed;
    assert.ok([undefined, "refused", "destroyed"].includes(await opening));
    await until(() => !windowExists(xid));
    assert.throws(() => popup.rect, error("destroyed"));
    await assert.rejects(win.popup({}), error(win.destroyed ? "destroyed" : "invalid"));
  }
});

test("ends from its own listeners, and when its X window is destroyed from outside", async () => {
  const win = await openFocused();
  const first = await win.popup(SIZE, PATIENT);
  await xdotool("windowclose", first.xid);
  await first.closed;
  const second = await win.popup(SIZE, PATIENT);
  second.on("pointer-down", () => second.destroy());
  second.on("closed", () => win.destroy());
  await pointAt(second, 5, 5, "click", 1);
  await win.closed;
});

test("refuses bad options and impossible anchors, and leaves nothing behind", async () => {
  using win = await openFocused({ x: 700, y: 100 });
  await win.move(700, 100, PATIENT);
  const before = allWindows().length;
  const names = "text background color anchor anchorGravity gravity offset width height flip slide resize autohide";
  for (const bad of JUNK) {
    await assert.rejects(win.popup(bad), error("invalid"));
    await assert.rejects(win.popup({}, bad), error("invalid"));
    for (const name of names.split(" ")) {
      await assert.rejects(win.popup({ [name]: bad }), error("invalid", new RegExp(name)));
    }
  }
  await assert.rejects(win.popup({ anchor: { x: 300, y: 0 } }), error("invalid", /own area/));
  await assert.rejects(win.popup({ anchor: { x: 250, y: 0 } }), error("invalid", /no monitor/));
  const abort = new AbortController();
  const aborted = win.popup({}, { signal: abort.signal });
  abort.abort();
  await assert.rejects(aborted, { name: "AbortError" });
  using hidden = new Window();
  await assert.rejects(hidden.popup({}), error("invalid", /hidden/));
  await until(() => allWindows().length === before);
});
