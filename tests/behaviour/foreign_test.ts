import assert from "node:assert/strict";
import { desktop as screen, Window } from "../../mod.ts";
import {
  Child,
  eventually,
  launch,
  netState,
  until,
  useDesktop,
  visibleFrame,
  windowExists,
  xdotool,
  xprop,
  xwininfo,
} from "../support/mod.ts";
import { attempt, corner, FLOATING, open, PATIENT, testsFor, X11 } from "./harness.ts";

const desktop = await useDesktop();
const onX11 = testsFor(desktop, ...X11);
const floating = testsFor(desktop, ...FLOATING);
const hex = (xid) => `0x${xid.toString(16)}`;
const PROGRAMS = { xclock: ["xclock"], "GTK 3": ["yad", "--text", "GTK 3", "--no-buttons"] };

Deno.test("lists every program's windows, and gives each one wrapper", async () => {
  using ours = await open();
  await using clock = desktop.name === "weston" ? undefined : await launch(desktop, ["xclock"]);
  let listed;
  await attempt(desktop, "list other programs' windows", {
    request: () => listed = screen.windows(),
    happened() {
      assert.ok(listed.includes(ours) && listed.includes(screen.find(hex(clock.xid))[0]));
      assert.deepEqual(listed.filter((win) => win instanceof Window), [ours]);
    },
    unsupported: ["weston"],
  });
});

for (const [name, command] of Object.entries(PROGRAMS)) {
  onX11(`places another program's window: ${name}`, async () => {
    await using program = await launch(desktop, command);
    const [win] = screen.find(hex(program.xid));
    const worked = await attempt(desktop, "move other programs' windows", {
      request: (options) => win.setFrame({ x: 320, y: 240, width: 400, height: 300 }, options),
      happened: () => assert.deepEqual(visibleFrame(program.xid), { x: 320, y: 240, width: 400, height: 300 }),
      refused: ["xwayland"],
    });
    await eventually(() => assert.deepEqual(win.frame, visibleFrame(program.xid)));
    if (!worked) return;
    for (let round = 0; round < 5; round++) {
      const { x, y } = win;
      await win.move(50, 50, PATIENT).then(() => win.move(x, y, PATIENT));
    }
    assert.deepEqual(corner(program.xid), { x: 320, y: 240 });
  });
}

floating("keeps to a terminal's character cells, whatever its gravity", async () => {
  await using term = await launch(desktop, ["xterm", "-geometry", "40x10-30-30"]);
  const [win] = screen.find("class:XTERM");
  await win.set({ x: 100, y: 100, width: 503, height: 307 }, PATIENT);
  const { width, height } = xwininfo(term.xid);
  assert.deepEqual([corner(term.xid), win.size], [{ x: 100, y: 100 }, { width, height }]);
  assert.ok(width > 490 && width <= 503 && height > 290 && height <= 307);
});

floating("sets the state and title of another program's window, and closes it", async () => {
  await using term = await launch(desktop, ["xterm", "-e", "cat"]);
  const [win] = screen.find("class:xterm");
  await win.set({ title: "Ünï (.*) 時計", alwaysOnTop: true, maximized: true }, PATIENT);
  assert.deepEqual(xprop(term.xid, "_NET_WM_NAME"), "Ünï (.*) 時計");
  assert.ok(netState(term.xid).includes("above") && netState(term.xid).includes("maximized_vert"));
  assert.deepEqual([screen.find("title:U\u0308NI\u0308 (.*)"), screen.find("title:Ü.ï")], [[win], []]);
  await win.focus(PATIENT);
  assert.deepEqual(screen.find("active"), [win]);
  await assert.rejects(win.set({ title: "other", resizable: false }), { code: "unsupported", message: /resizable/ });
  assert.equal(win.title, "Ünï (.*) 時計");
  assert.equal(await win.close(PATIENT), true);
  await until(() => !windowExists(term.xid));
});

onX11("waits for a window to appear, and tells of its life", async () => {
  const told = [];
  using listeners = new DisposableStack();
  for (const name of ["opened", "renamed", "closed"]) {
    listeners.use(screen.on(name, (event) => told.push([name, event.window])));
  }
  const waiting = screen.waitFor("title:latecomer", PATIENT);
  const term = await launch(desktop, ["xterm", "-T", "early"]);
  await until(() => told.length > 0);
  await xdotool("set_window", "--name", "latecomer", String(term.xid));
  const win = await waiting;
  assert.deepEqual([win.xid, win.info().pid], [term.xid, term.pid]);
  assert.equal(await screen.waitFor(`pid:${term.pid}`, { timeout: 0 }), win);
  await term[Symbol.asyncDispose]();
  await win.closed;
  assert.deepEqual(told, [["opened", win], ["renamed", win], ["closed", win]]);
  assert.throws(() => win.frame, { code: "destroyed" });
  // Through XWayland there is no telling that no such window has come.
  const code = desktop.name === "xwayland" ? "unsupported" : "timeout";
  await assert.rejects(screen.waitFor("class:nothing", { timeout: 10 }), { code });
});

onX11("does not take a new program's window for an old one that had the same id", async () => {
  const first = await launch(desktop, ["xclock"]);
  const [old] = screen.find("class:xclock");
  await first[Symbol.asyncDispose]();
  await using second = await launch(desktop, ["xclock"]);
  await assert.rejects(old.move(10, 10), { code: "destroyed" });
  const [present] = screen.find("class:xclock");
  await assert.rejects(present.waitFor("closed", { timeout: 50 }), { code: "timeout" });
  assert.equal(present.xid, second.xid);
});

onX11("knows that a window has gone, though the main loop was not running", async () => {
  const clock = await launch(desktop, ["xclock"]);
  const [win] = screen.find("class:xclock");
  await clock[Symbol.asyncDispose]();
  await win.closed;
  assert.equal(win.destroyed, true);
});

floating("ignores a shadow that leaves no window", async () => {
  await using clock = await launch(desktop, ["xclock"]);
  const set = [
    "-id",
    String(clock.xid),
    "-f",
    "_GTK_FRAME_EXTENTS",
    "32c",
    "-set",
    "_GTK_FRAME_EXTENTS",
    "500,500,500,500",
  ];
  await new Deno.Command("xprop", { args: set }).output();
  const [win] = screen.find("class:xclock");
  assert.ok(win.width > 0 && win.height > 0);
  await win.saveLayout(`${desktop.dir}/odd.json`);
});

onX11("finds no window for an id that is none, or is the root", () => {
  assert.deepEqual([screen.find("0x7654321"), screen.find("0x0"), screen.find("0xffffffff")], [[], [], []]);
  assert.throws(() => screen.find("xterm"), { code: "invalid" });
});

floating("never fails to list while windows come and go", async () => {
  // Each round's windows live longer, so that some die half made and some are seen, however busy the machine is.
  const loop = "for i in $(seq 10 999); do timeout ${i}e-2 xclock & timeout $((i + 5))e-2 xclock; wait; done";
  await using churn = new Child(["sh", "-c", loop], { env: desktop.env });
  using _ = screen.on("opened", () => {});
  const seen = new Set();
  for (; seen.size < 12; await new Promise((resolve) => setTimeout(resolve))) {
    assert.ok(churn.running);
    for (const win of screen.find("class:xclock")) seen.add(win);
  }
  await churn.stop();
  await until(() => [...seen].every((win) => win.destroyed) && screen.find("class:xclock").length === 0);
});
