import assert from "node:assert/strict";
import { pathToFileURL } from "node:url";
import { bind, cString, gdk, glib, gtk } from "../../ffi/mod.ts";
import { clipboard, Window, type WindowEvents } from "../../mod.ts";
import {
  allWindows,
  Child,
  launch,
  readImage,
  runScript,
  screenshot,
  spawnScript,
  until,
  useDesktop,
  xdotool,
  xwininfo,
} from "../support/mod.ts";
import { act } from "../support/tool.ts";
import { BLUE, fails, leavesNothing, makeFile, makeImage, RED, solid } from "./helpers.ts";

const desktop = await useDesktop("openbox");
const XCLIP = ["xclip", "-selection", "clipboard"];
(await Window.open()).destroy();

/** Has xclip own the clipboard until the result is disposed. */
async function copyWithXclip(type: string, data: string | Uint8Array): Promise<Child> {
  const child = new Child([...XCLIP, "-quiet", "-t", type], { env: desktop.env, stdin: data });
  await until(() => child.stderr.includes("Waiting"));
  await until(async () => (await act([...XCLIP, "-o", "-t", "TARGETS"], desktop)).includes(type));
  return child;
}

Deno.test("reads nothing from an empty clipboard", async () => {
  assert.deepEqual([await clipboard.types(), await clipboard.readText(), await clipboard.readImage()], [
    [],
    null,
    null,
  ]);
});

Deno.test("reads text, images and other types from another program", async () => {
  await leavesNothing(async () => {
    await using _text = await copyWithXclip("UTF8_STRING", "été 日本 🎉\n");
    assert.deepEqual([await clipboard.readText(), await clipboard.readImage()], ["été 日本 🎉\n", null]);
    const bitmap = Deno.readFileSync(makeImage(desktop, "a.bmp", "-size", "8x8", "xc:#00f"));
    await using _image = await copyWithXclip("image/bmp", bitmap);
    assert.deepEqual([await clipboard.types(), await clipboard.readText()], [["image/bmp"], null]);
    assert.deepEqual((await readImage(makeFile(desktop, "a.png", (await clipboard.readImage())!))).pixel(4, 4), BLUE);
    const large = Uint8Array.from({ length: 3_000_000 }, (_, index) => index % 251);
    await using _data = await copyWithXclip("application/x-test", large);
    assert.deepEqual(await clipboard.read("application/x-test", { timeout: 20_000 }), large);
  });
});

Deno.test("offers text, images and other types to another program, and to itself", async () => {
  await leavesNothing(async () => {
    using _win = await Window.open();
    await clipboard.writeText("été 🎉");
    assert.deepEqual([await act([...XCLIP, "-o"], desktop), await clipboard.readText()], ["été 🎉", "été 🎉"]);
    await clipboard.write("text/html", new TextEncoder().encode("<b>a</b>"));
    assert.equal(await act([...XCLIP, "-o", "-t", "text/html"], desktop), "<b>a</b>");
    await clipboard.writeImage(solid(4, 4, RED));
    const path = `${desktop.dir}/pasted.png`;
    await act(["sh", "-c", `${XCLIP.join(" ")} -o -t image/png > "$0"`, path], desktop);
    assert.deepEqual((await readImage(path)).pixel(2, 2), RED);
  });
});

Deno.test("gives up on an owner that does not answer, and still ends cleanly", async () => {
  await using owner = await copyWithXclip("UTF8_STRING", "late");
  assert.equal(await clipboard.readText(), "late");
  owner.kill("SIGSTOP");
  await assert.rejects(clipboard.readText({ timeout: 100 }), fails("timeout", /owner/));
  const source = `import { clipboard } from "@gtkwin/gtkwin";
    await clipboard.readText({ timeout: 100 }).catch((error) => console.log(error.code));`;
  const { code, stdout } = await runScript(desktop, source);
  assert.deepEqual([code, stdout], [0, "timeout\n"]);
  owner.kill("SIGCONT");
  await using _next = await copyWithXclip("text/html", "next");
  assert.deepEqual(await clipboard.read("text/html"), new TextEncoder().encode("next"));
});

Deno.test("refuses bad clipboard arguments, and too much data either way", async () => {
  const tooMuch = new Uint8Array((64 << 20) + 1);
  const wrong = [
    () => clipboard.read("html"),
    () => clipboard.readText({ timeout: -1 }),
    () => clipboard.writeText("a\0"),
    () => clipboard.write("a/b", "text" as never),
    () => clipboard.write("a/b", tooMuch),
    () => clipboard.writeImage(new Uint8Array(4)),
  ];
  for (const call of wrong) await assert.rejects(call, fails("invalid"));
  await using _owner = await copyWithXclip("application/x-test", tooMuch);
  await assert.rejects(clipboard.read("application/x-test", { timeout: 30_000 }), fails("invalid", /limit/));
});

Deno.test("gives the paths of files that are dragged from another program", async () => {
  const paths = [makeFile(desktop, "été 1.txt", ""), makeFile(desktop, "b#2.txt", "")];
  const uris = paths.map((path) => pathToFileURL(path).href);
  await using source = await launch(desktop, [
    Deno.execPath(),
    "run",
    "-A",
    `${import.meta.dirname}/drag_source.ts`,
    ...uris,
  ]);
  await leavesNothing(async () => {
    const css = "window:drop(active) { background: #f00 }";
    using win = await Window.open({ text: "Drop here", css, x: 50, y: 50, width: 200, height: 200 });
    let dropped: WindowEvents["drop"] | undefined;
    win.on("drop", (event) => (dropped = event, win.destroy()));
    let step = 0;
    await xdotool("mousemove", "--window", source.xid, 20, 20, "mousedown", 1);
    const windows = allWindows().length;
    // GTK shows the drag icon's window once the drag has begun.
    await until(
      async () => (await xdotool("mousemove", "--window", source.xid, 40 + step++, 40), allWindows().length > windows),
    );
    await until(async () => {
      await xdotool("mousemove", "--window", win.xid!, 60 + step++ % 2, 70);
      return String((await readImage(makeFile(desktop, "drop.png", await win.screenshot()))).pixel(20, 20)) ===
        String(RED);
    });
    await xdotool("mousemove", "--window", win.xid!, 50, 70, "mouseup", 1);
    const event = await until(() => dropped);
    assert.deepEqual(event.paths, paths);
    assert.ok(event.x >= 50 && event.x <= 61 && event.y === 70, `${event.x},${event.y}`);
  });
});

Deno.test("lets a drag that starts in one of our windows reach another program", async () => {
  const native = bind({
    gtk_drag_source_new: { parameters: [], result: "pointer" },
    gtk_drag_source_set_content: { parameters: ["pointer", "pointer"], result: "void" },
  });
  await using target = spawnScript(
    desktop,
    `import { Window } from "@gtkwin/gtkwin";
    const win = await Window.open({ x: 400, y: 50, width: 200, height: 200, css: "window:drop(active) { background: #f00 }" });
    win.on("drop", ({ paths }) => console.log(String(paths)));
    console.log(win.xid);`,
  );
  const xid = Number(await target.readLine());
  using win = await Window.open({ x: 50, y: 50, width: 200, height: 200 });
  const path = makeFile(desktop, "dragged.txt", "");
  const list = new TextEncoder().encode(`${pathToFileURL(path).href}\r\n`);
  const content = gdk.gdk_content_provider_new_for_bytes(
    cString("text/uri-list"),
    glib.g_bytes_new(list, BigInt(list.length)),
  );
  const source = native.gtk_drag_source_new();
  native.gtk_drag_source_set_content(source, content);
  gtk.gtk_widget_add_controller(win.handle, source);

  let step = 0;
  await xdotool("mousemove", "--window", win.xid!, 20, 20, "mousedown", 1);
  const windows = allWindows().length;
  await until(
    async () => (await xdotool("mousemove", "--window", win.xid!, 40 + step++, 40), allWindows().length > windows),
  );
  const { x, y } = xwininfo(xid);
  await until(async () => {
    await xdotool("mousemove", x + 100 + step++ % 2, y + 100);
    return String((await screenshot()).pixel(x + 20, y + 20)) === String(RED);
  });
  await xdotool("mouseup", 1);
  assert.equal(await target.readLine(), path);
});
