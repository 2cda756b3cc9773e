import assert from "node:assert/strict";
import { openToplevel } from "../../mod.ts";
import { ownSize, PATIENT } from "../behaviour/harness.ts";
import { error, JUNK, pick, pointAt, record, test } from "../interaction/support.ts";
import {
  runScript,
  screenshot,
  until,
  useDesktop,
  windowExists,
  wmctrl,
  xdotool,
  xprop,
  xwininfo,
} from "../support/mod.ts";

const desktop = await useDesktop("openbox", { width: 800, height: 600 });

test("takes the size that computeSize gives, and is drawn", async () => {
  let height = 100;
  const computeSize = (bounds) => ({ width: bounds.width / 2, height, minWidth: 90, minHeight: 40 });
  using top = await openToplevel({ title: "Bare é", background: "#0f0", computeSize });
  assert.deepEqual([top.size, ownSize(top.xid)], [{ width: 400, height: 100 }, { width: 400, height: 100 }]);
  assert.equal(xprop(top.xid, "_NET_WM_NAME"), "Bare é");
  assert.deepEqual(xprop(top.xid, "WM_NORMAL_HINTS").slice(5, 7), [90, 40]);
  const { x, y } = xwininfo(top.xid);
  await until(async () => String((await screenshot()).pixel(x + 399, y + 99)) === "0,255,0");

  height = 160;
  await top.requestLayout(PATIENT);
  assert.deepEqual(ownSize(top.xid), { width: 400, height: 160 });
  height = NaN;
  await assert.rejects(top.requestLayout(), error("invalid", /height/));
  height = 160;
  await wmctrl("-ir", top.xid, "-b", "add,maximized_vert,maximized_horz");
  await until(() => top.size.width === 800);
  await assert.rejects(top.requestLayout({ timeout: 200 }), error("refused", /asked for 400x160/));
});

test("by default keeps the size that the user gives it, and takes input", async () => {
  using top = await openToplevel({ text: "Hello" });
  const seen = record(top, "resize", "pointer-down", "key-down");
  await xdotool("windowsize", top.xid, 333, 222);
  await until(() => top.size.width === 333);
  await top.requestLayout(PATIENT);
  assert.deepEqual(ownSize(top.xid), { width: 333, height: 222 });
  await pointAt(top, 7, 9, "click", 1, "key", "q");
  await until(() => seen.at(-1).key === "q");
  assert.deepEqual(seen.at(-3), { event: "resize", width: 333, height: 222 });
  assert.deepEqual(pick(seen.at(-2), "x", "y"), { x: 7, y: 9 });
});

test("can be fixed in size and undecorated", async () => {
  using top = await openToplevel({
    resizable: false,
    decorated: false,
    computeSize: () => ({ width: 70, height: 50 }),
  });
  await until(() => String(xprop(top.xid, "WM_NORMAL_HINTS").slice(5, 9)) === "70,50,70,50");
  assert.deepEqual(xprop(top.xid, "_NET_FRAME_EXTENTS"), [0, 0, 0, 0]);
});

test("closes on request unless that is prevented", async () => {
  const top = await openToplevel();
  const { xid } = top;
  const veto = top.on("close-request", (request) => request.preventDefault());
  await Promise.all([top.once("close-request", PATIENT), wmctrl("-ic", xid)]);
  assert.ok(windowExists(xid));
  veto[Symbol.dispose]();
  await wmctrl("-ic", xid);
  await top.closed;
  await until(() => !windowExists(xid));
  await assert.rejects(top.requestLayout(), error("destroyed"));
  assert.throws(() => top.text = "late", error("destroyed"));
});

test("ends from inside computeSize, and when its X window is destroyed from outside", async () => {
  let doomed = undefined;
  const first = await openToplevel({ computeSize: () => (doomed?.destroy(), { width: 80, height: 80 }) });
  doomed = first;
  await assert.rejects(first.requestLayout(PATIENT), error("destroyed"));
  const second = await openToplevel();
  await xdotool("windowclose", second.xid);
  await second.closed;
});

test("rejects bad options and a computeSize that fails", async () => {
  for (const bad of JUNK) {
    for (const name of ["title", "resizable", "decorated", "computeSize", "text", "background"]) {
      await assert.rejects(openToplevel({ [name]: bad }), error("invalid", new RegExp(name)));
    }
  }
  for (const result of [undefined, 5, Promise.resolve(), { width: 1e9, height: 1 }, { width: 9, height: 9, min: 1 }]) {
    await assert.rejects(openToplevel({ computeSize: () => result }), error("invalid"));
  }
  await assert.rejects(openToplevel({ computeSize: () => assert.fail("mine") }), { message: "mine" });
});

Deno.test("keeps the process alive until it is gone, and lets it exit with surfaces open", async () => {
  const { code, stdout } = await runScript(
    desktop,
    `
    import { openToplevel, Window } from "@gtkwin/gtkwin";
    const top = await openToplevel({ text: "a" });
    Deno.unrefTimer(setTimeout(() => top.destroy(), 50));
    await top.closed;
    const win = await Window.open();
    await Promise.all([win.popup({ autohide: true }), openToplevel()]);
    console.log("open");
    Deno.exit(7);
  `,
  );
  assert.deepEqual([code, stdout.trim()], [7, "open"]);
});

Deno.test("lets the process end by itself once its surfaces are gone", async () => {
  const { code } = await runScript(
    desktop,
    `
    import { openToplevel, Window } from "@gtkwin/gtkwin";
    using win = await Window.open();
    using top = await openToplevel();
    await win.popup({ autohide: true });
  `,
  );
  assert.equal(code, 0);
});
