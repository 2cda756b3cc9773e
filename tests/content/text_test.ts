import assert from "node:assert/strict";
import { Window } from "../../mod.ts";
import { eventually, runScript, until, useDesktop, visibleFrame, xdotool, xwininfo } from "../support/mod.ts";
import { query } from "../support/tool.ts";
import { BLUE, click, type Color, fails, leavesNothing, ownPicture, RED, showsColors, solid, ui } from "./helpers.ts";

const desktop = await useDesktop("openbox");
const PROSE = "The quick brown fox jumps over the lazy dog. ";
(await Window.open()).destroy();

async function countColor(win: Window, color: Color): Promise<number> {
  const { width, height, pixel } = await ownPicture(desktop, win);
  let count = 0;
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) count += Number(String(pixel(x, y)) === String(color));
  }
  return count;
}

Deno.test("shows text literally, and markup only when asked", async () => {
  const source = `<span background="#f00">  a &amp; b  </span>`;
  using win = await Window.open({ text: source });
  assert.equal(await countColor(win, RED), 0);
  win.markup = source;
  assert.equal(win.text, null);
  assert.ok(await countColor(win, RED) > 100);
  win.text = "plain";
  assert.deepEqual([win.markup, await countColor(win, RED)], [null, 0]);
});

Deno.test("changes nothing when any part of a change is bad", async () => {
  using win = await Window.open({ text: "before", title: "before" });
  await leavesNothing(async () => {
    for (
      const markup of [
        "<b>open",
        "a & b",
        "<blink>x</blink>",
        `<span color="no">x</span>`,
        `<span font="9999">x</span>`,
        `<span letter_spacing="2000000000">x</span>`,
      ]
    ) {
      await assert.rejects(win.set({ markup, title: "after" }), fails("invalid", /markup/));
    }
    await assert.rejects(win.set({ text: "a", markup: "b" }), fails("invalid", /together/));
    await assert.rejects(
      win.set({ text: "after", icon: solid(2, 2, RED), image: new Uint8Array(9) }),
      fails("invalid"),
    );
  });
  assert.deepEqual([win.text, win.title, win.icon], ["before", "before", null]);
});

Deno.test("fits a window with no size to its text, and keeps it on the screen", async () => {
  const sizes = [];
  for (const text of ["Hi", PROSE.repeat(8), "line\n".repeat(500), "x".repeat(3000), `${PROSE}\n`.repeat(20_000)]) {
    using win = await Window.open({ text });
    sizes.push(visibleFrame(win.xid!));
  }
  for (const { width, height } of sizes) assert.ok(width >= 280 && width < 800 && height < 1000, `${width}x${height}`);
  assert.ok(sizes[0].height < 100 && sizes[1].height > sizes[0].height + 40);
  using narrow = await Window.open({ text: PROSE.repeat(8), width: 200 });
  assert.ok(narrow.height > sizes[1].height + 80);
});

Deno.test("allows a small window, and keeps place and size through changes of content", async () => {
  using strip = await Window.open({ text: "12:00", width: 80, height: 26, decorated: false });
  assert.deepEqual([xwininfo(strip.xid!).width, xwininfo(strip.xid!).height], [80, 26]);
  using capped = await Window.open({ text: PROSE.repeat(20), maxWidth: 220 });
  assert.equal(xwininfo(capped.xid!).width, 220);

  for (const size of [{ width: 300, height: 100 }, { width: 300, height: 100, resizable: false }]) {
    using win = await Window.open({ text: "a\nb\nc\nd", x: 70, y: 90, ...size });
    const before = visibleFrame(win.xid!);
    const changes = [{ text: PROSE.repeat(50) }, { text: PROSE.repeat(500) }, {
      text: "a",
      image: solid(900, 900, RED),
    }];
    for (const change of [...changes, { image: null, progress: 5, buttons: ["OK", PROSE] }, { text: null }]) {
      await win.set(change);
      await win.screenshot();
      assert.deepEqual(visibleFrame(win.xid!), before);
    }
  }
});

Deno.test("grows a window with no size for new content, in place, and never shrinks it", async () => {
  const content = { text: "Finished.\nAll is well", buttons: ["Close"] };
  using fresh = await Window.open(content);
  for (const resizable of [true, false]) {
    using win = await Window.open({ text: "Hi", x: 70, y: 90, resizable });
    await win.set(content);
    await eventually(() => assert.deepEqual([win.size, win.position], [fresh.size, { x: 70, y: 90 }]));
    win.text = PROSE.repeat(8);
    await until(() => win.height > fresh.height + 40 && win.width > fresh.width);
    const grown = visibleFrame(win.xid!);
    await win.set({ text: "Hi", buttons: null });
    await win.screenshot();
    assert.deepEqual(visibleFrame(win.xid!), grown);
  }
});

Deno.test("grows no further than the screen, and only on a side that nobody chose", async () => {
  using low = await Window.open({ text: "Hi", x: 900, y: 800 });
  low.text = `${PROSE.repeat(3)}\n`.repeat(25);
  await eventually(() => assert.deepEqual(visibleFrame(low.xid!), { x: 900, y: 800, width: 380, height: 224 }));

  using narrow = await Window.open({ text: "Hi", width: 200, y: 0 });
  narrow.text = PROSE.repeat(8);
  await until(() => narrow.height > 200);
  assert.equal(narrow.width, 200);

  using resized = await Window.open({ text: "Hi" });
  await xdotool("windowsize", resized.xid!, 310, 90);
  await until(() => resized.width === 310);
  using maximized = await Window.open({ text: "Hi", maximized: true });
  for (const win of [resized, maximized]) {
    const before = visibleFrame(win.xid!);
    win.text = PROSE.repeat(20);
    for (let frame = 0; frame < 3; frame++) await win.screenshot();
    assert.deepEqual(visibleFrame(win.xid!), before);
  }
});

Deno.test("keeps a line of text in sight in a window whose size was chosen", async () => {
  const css = ".text { color: #f00; }";
  using roomy = await Window.open({ text: "██", css });
  using win = await Window.open({ text: "██", css, width: 280, height: 60 });
  win.buttons = ["Close"];
  const whole = await countColor(roomy, RED);
  await until(async () => await countColor(win, RED) >= whole * 0.9);
  assert.equal(win.width, 280);
});

Deno.test("refuses a screenshot on another workspace, or under the name of another format", async () => {
  using win = await Window.open({ text: "Hi" });
  await assert.rejects(win.screenshot(`${desktop.dir}/out.JPG`), fails("invalid", /PNG/));
  await win.set({ workspace: 1 });
  await assert.rejects(win.screenshot(), fails("invalid", /another workspace/));
});

Deno.test("leaves the primary selection alone", async () => {
  using _short = await Window.open({ text: "secret" });
  using long = await Window.open({ text: PROSE.repeat(200) });
  await long.screenshot();
  assert.throws(() => query(["timeout", "5", "xclip", "-o", "-selection", "primary"], desktop), /not available/);
});

Deno.test("keeps a bounded tail of appended text, and shows its end", async () => {
  using win = new Window({ width: 300, height: 200, css: ".text { color: #f00; }" });
  win.appendText("");
  await win.show();
  let events = 0;
  win.on("text", () => events++);
  for (let line = 0; line < 100_000; line++) win.appendText(`line ${line}\n`);
  assert.ok(win.text!.length <= 100_000);
  assert.match(win.text!, /^line \d+\n[^]*line 99999\n$/);
  await until(() => events === 1);
  win.appendText("\n".repeat(40));
  await eventually(async () => assert.equal(await countColor(win, RED), 0));
  win.appendText("██████");
  await until(async () => await countColor(win, RED) > 200);
});

Deno.test("fills the progress bar by percent, and pulses only while it is shown", async () => {
  const css = "progress { background: #f00; border-color: #f00 } trough { background: #00f; border-color: #00f }";
  using win = await Window.open({ progress: 50, width: 436, height: 60, css });
  await showsColors(win, [200, 32, RED], [240, 32, BLUE]);
  win.progress = 100;
  await showsColors(win, [400, 32, RED]);
  const { stdout } = await runScript(
    desktop,
    `import { Window } from "@gtkwin/gtkwin";
    const win = await Window.open({ progress: "pulse" });
    const first = String(await win.screenshot());
    while (String(await win.screenshot()) === first);
    await win.hide();
    console.log("moved");`,
    { flags: ["--allow-ffi"] },
  );
  assert.equal(stdout, "moved\n");
});

Deno.test("reports the button that is clicked or entered, with its literal label", async () => {
  await leavesNothing(async () => {
    using win = await Window.open({
      text: "Sure?",
      buttons: ["_No", "<b>Yes"],
      defaultButton: "_No",
      width: 300,
      height: 120,
    });
    let pressed = win.once("button", { timeout: 10_000 });
    await win.focus();
    await xdotool("key", "Return");
    assert.deepEqual(await pressed, { label: "_No", index: 0 });
    win.on("button", () => win.buttons = ["Again"]);
    pressed = win.once("button", { timeout: 10_000 });
    await click(win, 250, 90);
    assert.deepEqual(await pressed, { label: "<b>Yes", index: 1 });
    await win.screenshot();
    win.on("button", () => win.destroy());
    await click(win, 250, 90);
    await win.closed;
  });
});

Deno.test("refuses bad values for every option and argument", async () => {
  const never = [5n, {}, true, "a\0b", "\ud800", "x".repeat(2 << 20)];
  const bad: Record<string, unknown[]> = {
    ...{ text: [1], markup: [1], css: [1, new URL("data:,a")], ui: [1, ""], icon: [1], titlebar: ["", "bar"] },
    ...{ focusWidget: ["", "a"], defaultWidget: ["", "a"], progress: [-1, 101, NaN, "50"] },
    image: [1, "", new URL("data:,a"), { ...solid(2, 2, RED), width: 3 }, { width: 1, height: 1, data: [0, 0, 0, 0] }],
    buttons: ["OK", [1], Array(17).fill("a"), ["a".repeat(256)]],
  };
  await leavesNothing(async () => {
    for (const [name, values] of Object.entries(bad)) {
      for (const value of [...never, ...values]) assert.throws(() => new Window({ [name]: value }), fails("invalid"));
    }
    using win = new Window({ ui: ui(`<object class="GtkLabel" id="a"/>`) });
    const widget = win.widget("a");
    for (const value of [...never, null, NaN] as never[]) {
      const calls = [
        () => win.appendText(value),
        () => win.widget(value),
        () => win.createCanvas(value, 1),
        () => win.requestAnimationFrame(value),
        () => win.cancelAnimationFrame(value),
        () => widget.get(value),
        () => widget.set("xalign", value),
        () => widget.setFromText("xalign", value),
        () => widget.on(value, () => {}),
        () => widget.on("show", value),
      ];
      for (const call of calls) assert.throws(call, fails("invalid"));
      await assert.rejects(win.screenshot(value), fails("invalid", /file/));
    }
  });
});
