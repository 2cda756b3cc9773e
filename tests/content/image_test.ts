import assert from "node:assert/strict";
import { pathToFileURL } from "node:url";
import { setDefaultIcon, setDefaultIconName, Window } from "../../mod.ts";
import { eventually, runScript, useDesktop, visibleFrame } from "../support/mod.ts";
import { query } from "../support/tool.ts";
import { BLUE, fails, GREEN, leavesNothing, makeFile, makeImage, RED, showsColors, solid } from "./helpers.ts";

const desktop = await useDesktop("openbox");
const plain = await Window.open();
// openbox gives a default icon to a window that has none.
const none = iconOf(plain, 1000);
plain.destroy();

/** The width, height and first pixel of the icon that the window manager is given. */
function iconOf(win: Window, words = 3): number[] {
  const output = query(["xprop", "-id", String(win.xid), "-notype", "-len", "16000", "32c", "_NET_WM_ICON"], desktop);
  return output.split("=")[1]?.split(",").slice(0, words).map(Number) ?? [];
}

Deno.test("shows an image from a path, a URL, bytes or pixels, at its own size", async () => {
  const red = makeImage(desktop, "été rouge.png", "-size", "120x80", "xc:#f00");
  const blue = makeImage(desktop, "blue.gif", "-size", "120x80", "xc:#00f");
  await leavesNothing(async () => {
    using win = await Window.open({ image: red });
    assert.deepEqual(win.size, { width: 120, height: 80 });
    await showsColors(win, [1, 1, RED], [118, 78, RED]);
    const sources = [[pathToFileURL(blue), BLUE], [Deno.readFileSync(red), RED], [solid(3, 2, GREEN), GREEN]] as const;
    for (const [image, color] of sources) {
      win.image = image;
      await showsColors(win, [60, 40, color]);
    }
  });
});

Deno.test("keeps a large image on the screen, in proportion", async () => {
  using win = await Window.open({ image: solid(1000, 2000, RED) });
  assert.ok(visibleFrame(win.xid!).height < 1024);
  assert.ok(Math.abs(win.height - 2 * win.width) <= 2);
});

Deno.test("refuses images that are missing, cut short, or too large by their header", async () => {
  using win = new Window();
  const refuses = (image: string | Uint8Array, message: RegExp) =>
    assert.throws(() => win.image = image, fails("invalid", message));
  await leavesNothing(() => {
    refuses(`${desktop.dir}/none.png`, /none\.png: No such file/);
    refuses(desktop.dir, /not a regular file/);
    refuses(makeFile(desktop, "text.png", "not an image"), /text\.png/);
    refuses(new Uint8Array(), /Cannot read the image/);
    for (const format of ["png", "jpg", "gif", "bmp", "tiff"]) {
      const whole = Deno.readFileSync(makeImage(desktop, `noise.${format}`, "-size", "64x64", "plasma:"));
      win.image = whole;
      win.image = null;
      refuses(whole.subarray(0, whole.length / 2), /Cannot read the image/);
    }
    const jpeg = Deno.readFileSync(`${desktop.dir}/noise.jpg`);
    jpeg.set([0xea, 0x60, 0xea, 0x60], jpeg.findIndex((byte, at) => byte === 0xff && jpeg[at + 1] === 0xc0) + 5);
    refuses(jpeg, /60000x60000 pixels; the limit/);
    refuses(new TextEncoder().encode("P6 9000 9000 255\n" + "\0".repeat(5000)), /9000x9000 pixels; the limit/);
    assert.throws(() => win.image = { width: 16384, height: 16384, data: new Uint8Array() }, fails("invalid", /limit/));
  });
});

Deno.test("gives the window manager an icon from pixels or a file, and keeps it", async () => {
  await leavesNothing(async () => {
    using win = await Window.open({ icon: solid(16, 16, RED) });
    assert.deepEqual(iconOf(win), [16, 16, 0xffff0000]);
    win.iconName = "folder";
    await win.hide();
    await win.show();
    assert.deepEqual(iconOf(win), [16, 16, 0xffff0000]);
    win.icon = makeImage(desktop, "icon.png", "-size", "1024x512", "xc:#00f");
    await eventually(() => assert.deepEqual(iconOf(win), [128, 64, 0xff0000ff]));
    win.icon = solid(600, 600, GREEN);
    await eventually(() => assert.deepEqual(iconOf(win), [128, 128, 0xff00ff00]));
    await win.set({ icon: null, iconName: null });
    await eventually(() => assert.deepEqual(iconOf(win, 1000), none));
  });
});

Deno.test("gives the default icon to windows that have none", async () => {
  await leavesNothing(async () => {
    using earlier = await Window.open();
    using own = await Window.open({ icon: solid(4, 4, RED) });
    setDefaultIcon(solid(8, 8, BLUE));
    using later = await Window.open();
    const blue = [8, 8, 0xff0000ff];
    await eventually(() =>
      assert.deepEqual([earlier, later, own].map((win) => iconOf(win)), [blue, blue, [4, 4, 0xffff0000]])
    );
    setDefaultIcon(null);
    await eventually(() => assert.deepEqual(iconOf(later, 1000), none));
    setDefaultIconName("folder");
    await eventually(() => assert.notDeepEqual(iconOf(later, 1000), none));
    assert.deepEqual(iconOf(own), [4, 4, 0xffff0000]);
    setDefaultIconName(null);
    assert.throws(() => setDefaultIconName(""), fails("invalid"));
    assert.throws(() => setDefaultIcon(5 as never), fails("invalid"));
  });
});

Deno.test("needs a permission beyond FFI only for a file, and counts device pixels in a screenshot", async () => {
  const { stdout } = await runScript(
    desktop,
    `import { Window } from "@gtkwin/gtkwin";
    const ui = '<interface><object class="GtkLabel"/></interface>';
    using win = await Window.open({ ui, css: "* { color: red }", markup: "<b>a</b>", width: 200, height: 150 });
    win.image = await win.screenshot();
    console.log(new DataView(win.image.buffer).getUint32(16));
    await win.set({ image: "a.png" }).catch((error) => console.log(error.code, error.message));`,
    { flags: ["--allow-ffi"], env: { GDK_SCALE: "2" } },
  );
  assert.match(stdout, /^400\nunavailable .*--allow-read/);
});

// An SVG whose edge between red and blue falls inside a viewBox unit, so stretching a small drawing would blur it.
const svg = (box: number) =>
  `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${box} ${box}"><rect width="${box}" height="${box}" fill="blue"/>
  <rect width="${box * 3 / 8}" height="${box}" fill="red"/></svg>`;

Deno.test("draws an SVG at the size that it is shown in, whatever its box, also from .svgz", async () => {
  const packed = await new Response(new Blob([svg(4)]).stream().pipeThrough(new CompressionStream("gzip"))).bytes();
  for (
    const image of [
      makeFile(desktop, "tiny.svg", svg(4)),
      makeFile(desktop, "a.svgz", packed),
      makeFile(desktop, "vast.svg", svg(80000)),
    ]
  ) {
    using win = await Window.open({ image, width: 400, height: 400 });
    await showsColors(win, [149, 200, RED], [150, 200, BLUE]);
    await win.resize(640, 640);
    await showsColors(win, [239, 200, RED], [240, 200, BLUE]);
  }
  assert.throws(() => new Window({ image: packed.subarray(0, 40) }), fails("invalid", /damaged or cut short/));
});

Deno.test("shows a WebP, or names the loader that it needs", async () => {
  const image = makeImage(desktop, "red.webp", "-size", "64x64", "xc:red", "-define", "webp:lossless=true");
  const opened = await Window.open({ image }).catch(fails("unsupported", /it is WebP.*webp-pixbuf-loader/));
  if (opened === true) return;
  using win = opened;
  await showsColors(win, [32, 32, RED]);
});
