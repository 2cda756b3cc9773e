import assert from "node:assert/strict";
import { type Context2D, Window } from "../../mod.ts";
import { runScript, useDesktop } from "../support/mod.ts";
import { BLUE, fails, GREEN, leavesNothing, RED, showsColors, solid } from "./helpers.ts";

const desktop = await useDesktop("openbox");
(await Window.open()).destroy();

const at = (context: Context2D, x: number, y: number) => [...context.getImageData(x, y, 1, 1).data];
const nextFrame = (win: Window) => new Promise<number>((resolve) => win.requestAnimationFrame(resolve));

Deno.test("shows pixels, and draws over them", async () => {
  await leavesNothing(async () => {
    using win = new Window();
    const canvas = win.createCanvas(200, 100);
    canvas.putPixels(solid(200, 100, BLUE).data);
    await win.show();
    assert.deepEqual(win.size, { width: 200, height: 100 });
    await showsColors(win, [1, 1, BLUE], [198, 98, BLUE]);
    const context = canvas.getContext("2d");
    context.fillStyle = "red";
    context.arc(50, 50, 30, 0, 2 * Math.PI);
    context.fillRect(190, 90, 10, 10);
    context.fill();
    context.save();
    context.translate(100, 0);
    context.scale(2, 2);
    context.strokeStyle = "#0f0";
    context.lineWidth = 4;
    context.beginPath();
    context.moveTo(0, 10);
    context.lineTo(40, 10);
    context.stroke();
    context.restore();
    context.drawImage(solid(1, 1, GREEN), 120, 60, 20, 20);
    assert.equal(context.lineWidth, 1);
    await showsColors(win, [50, 50, RED], [22, 22, BLUE], [195, 95, RED], [170, 22, GREEN], [121, 61, GREEN], [
      141,
      61,
      BLUE,
    ]);
  });
});

Deno.test("follows the web in alpha, clips, arcs, fill rules, text and resizing", () => {
  using win = new Window();
  const canvas = win.createCanvas(100, 100);
  const context = canvas.getContext("2d");
  context.putImageData({ width: 1, height: 1, data: Uint8Array.of(255, 0, 0, 51) }, 3, 4);
  assert.deepEqual([at(context, 3, 4), at(context, -5, 0)], [[255, 0, 0, 51], [0, 0, 0, 0]]);
  context.arc(50, 50, 40, 0, Math.PI, true);
  context.rect(45, 20, 10, 10);
  context.globalAlpha = 0.2;
  context.fill("evenodd");
  assert.deepEqual([40, 25, 60].map((y) => at(context, 50, y)[3]), [51, 0, 0]);
  context.reset();
  context.rect(0, 0, 50, 100);
  context.clip();
  context.fillRect(0, 0, 100, 100);
  context.clearRect(0, 0, 10, 10);
  assert.deepEqual([5, 20, 60].map((x) => at(context, x, 5)[3]), [0, 255, 0]);

  canvas.resize(120, 60);
  Object.assign(context, { font: "bold 40px sans-serif", textAlign: "right", textBaseline: "middle" });
  context.fillText("█", 120, 30);
  assert.deepEqual([canvas.width, at(context, 110, 30)[3], at(context, 20, 30)[3]], [120, 255, 0]);
  assert.ok(context.measureText("██").width > 1.9 * context.measureText("█").width);
});

Deno.test("refuses bad values and goes on drawing, until it is destroyed", () => {
  using win = new Window();
  const canvas = win.createCanvas(10, 10);
  const context = canvas.getContext("2d");
  const wrong = [
    () => win.createCanvas(16384, 16384),
    () => canvas.resize(0, 1),
    () => canvas.putPixels(new Uint8Array(399)),
    () => canvas.getContext("3d" as never),
    () => canvas.drawGL(null as never),
    () => context.fillStyle = "blurple",
    () => context.font = "9999px sans",
    () => context.lineCap = "toString" as never,
    () => context.globalAlpha = 2,
    () => context.scale(0, 1),
    () => context.rotate(Infinity),
    () => context.moveTo(NaN, 0),
    () => context.fillRect(0, 0, 1e300, 1),
    () => context.arc(0, 0, -1, 0, 1),
    () => context.fillText("a\0", 0, 0),
    () => context.getImageData(0, 0, 1e5, 1),
    () => context.putImageData(null as never, 0, 0),
    () => context.drawImage(new Uint8Array(3), 0, 0),
  ];
  for (const call of wrong) assert.throws(call, fails("invalid"), String(call));
  context.restore();
  context.fillRect(0, 0, 10, 10);
  assert.deepEqual(at(context, 5, 5), [0, 0, 0, 255]);
  const second = win.createCanvas(5, 5);
  assert.throws(() => context.fill(), fails("destroyed"));
  win.destroy();
  assert.throws(() => second.putPixels(new Uint8Array(100)), fails("destroyed"));
});

Deno.test("runs each frame callback once, only while shown, and survives destruction in one", async () => {
  await leavesNothing(async () => {
    using win = new Window();
    const context = win.createCanvas(50, 50).getContext("2d");
    const calls: string[] = [];
    win.requestAnimationFrame(() => calls.push("early"));
    win.cancelAnimationFrame(win.requestAnimationFrame(() => calls.push("cancelled")));
    await win.show();
    assert.ok(await nextFrame(win) < await nextFrame(win));
    await win.hide();
    win.requestAnimationFrame(() => calls.push("hidden"));
    using other = await Window.open();
    await nextFrame(other);
    assert.deepEqual(calls, ["early"]);
    await win.show();
    await nextFrame(win);
    win.requestAnimationFrame(() => (context.fillRect(0, 0, 9, 9), win.destroy()));
    win.requestAnimationFrame(() => calls.push("late"));
    await win.closed;
    assert.deepEqual(calls, ["early", "hidden"]);
  });
});

Deno.test("streams 1280x720 frames without memory growth", async () => {
  using win = new Window();
  const canvas = win.createCanvas(1280, 720);
  const { data } = solid(1280, 720, RED);
  await win.show();
  const stream = async (frames: number) => {
    for (let frame = 0; frame < frames; frame++) {
      canvas.putPixels(data);
      if (frame % 2) canvas.getContext("2d").fillRect(frame, 0, 9, 9);
      await nextFrame(win);
    }
    return Deno.memoryUsage().rss;
  };
  const warm = await stream(15);
  // A leak of every second frame would be 110 MB.
  assert.ok(await stream(60) - warm < 40e6);
});

Deno.test("shows what OpenGL drew the right way up, and says when GL is off", async () => {
  await leavesNothing(async () => {
    using win = new Window();
    const canvas = win.createCanvas(100, 100);
    await win.show();
    canvas.drawGL(({ getProcAddress }) => {
      const call = (name: string, type: "u32" | "f32", ...args: number[]) =>
        new Deno.UnsafeFnPointer<Deno.ForeignFunction>(getProcAddress(name), {
          parameters: args.map(() => type),
          result: "void",
        }).call(...args as never[]);
      const SCISSOR_TEST = 0xc11;
      const COLOR_BUFFER_BIT = 0x4000;
      call("glClearColor", "f32", 1, 0, 0, 1);
      call("glClear", "u32", COLOR_BUFFER_BIT);
      call("glEnable", "u32", SCISSOR_TEST);
      call("glScissor", "u32", 0, 0, 100, 50);
      call("glClearColor", "f32", 0, 0, 1, 1);
      call("glClear", "u32", COLOR_BUFFER_BIT);
      assert.throws(() => getProcAddress("glNothing"), fails("not-found"));
    });
    await showsColors(win, [50, 20, RED], [50, 80, BLUE]);
    canvas.drawGL(() => win.destroy());
  });
  const { stdout } = await runScript(
    desktop,
    `import { init, Window } from "@gtkwin/gtkwin";
    init({ gl: false });
    try { new Window().createCanvas(9, 9).drawGL(() => {}); } catch (error) { console.log(error.code); }`,
  );
  assert.equal(stdout, "unsupported\n");
});
