import assert from "node:assert/strict";
import { join } from "node:path";
import { type ErrorCode, GtkwinError, type Pixels, type Window } from "../../mod.ts";
import { Handle } from "../../api/runtime/handle.ts";
import { closureCount } from "../../api/runtime/signals.ts";
import { type Desktop, eventually, readImage, screenshot, xdotool, xwininfo } from "../support/mod.ts";
import { query } from "../support/tool.ts";

export type Color = [number, number, number];
export const RED: Color = [255, 0, 0];
export const GREEN: Color = [0, 255, 0];
export const BLUE: Color = [0, 0, 255];

/** Opaque pixels of one colour. */
export function solid(width: number, height: number, color: Color): Pixels {
  const data = new Uint8Array(width * height * 4);
  new Uint32Array(data.buffer).fill(new Uint32Array(Uint8Array.of(...color, 255).buffer)[0]);
  return { width, height, data };
}

/** Has ImageMagick make a file in the desktop's folder, and returns its path. */
export function makeImage(desktop: Desktop, name: string, ...recipe: string[]): string {
  const path = join(desktop.dir, name);
  query(["convert", ...recipe, path], desktop);
  return path;
}

/** Writes a file in the desktop's folder, and returns its path. */
export function makeFile(desktop: Desktop, name: string, content: string | Uint8Array): string {
  const path = join(desktop.dir, name);
  Deno.writeFileSync(path, typeof content === "string" ? new TextEncoder().encode(content) : content);
  return path;
}

/** Text as editors on other systems save it, by the name of each form. */
export function savedForms(text: string): [string, Uint8Array][] {
  const windows = "\ufeff" + text.replaceAll("\n", "\r\n");
  const utf16 = new Uint8Array(Uint16Array.from(windows.split(""), (unit) => unit.charCodeAt(0)).buffer);
  return [
    ["plain", new TextEncoder().encode(text)],
    ["marked, with CRLF", new TextEncoder().encode(windows)],
    ["UTF-16 é", utf16],
    ["UTF-16 big-endian", utf16.map((_, at) => utf16[at ^ 1])],
  ];
}

/** GtkBuilder XML around some objects, which start on line 2. */
export function ui(objects: string): string {
  return `<interface>\n${objects}\n</interface>`;
}

/** Matches a `GtkwinError` in `assert.throws` and `assert.rejects`. */
export function fails(code: ErrorCode, message = /./): (error: unknown) => true {
  return (error) => {
    assert.ok(error instanceof GtkwinError, String(error));
    assert.equal(error.code, code, error.message);
    assert.match(error.message, message);
    return true;
  };
}

/** Waits until the X server shows these colours at these points of a window. */
export function showsColors(win: Window, ...points: [x: number, y: number, color: Color][]): Promise<void> {
  return eventually(async () => {
    const { x, y } = xwininfo(win.xid!);
    const screen = await screenshot();
    assert.deepEqual(points.map(([dx, dy]) => screen.pixel(x + dx, y + dy)), points.map(([, , color]) => color));
  });
}

/** The window's own screenshot, as ImageMagick reads it. */
export async function ownPicture(desktop: Desktop, win: Window): ReturnType<typeof readImage> {
  return await readImage(makeFile(desktop, "own.png", await win.screenshot()));
}

/** Clicks at a point of a window. */
export async function click(win: Window, x: number, y: number): Promise<void> {
  await xdotool("mousemove", "--window", win.xid!, x, y, "click", 1);
}

/** Runs some work, and waits until all the handles and closures that it made are gone. */
export async function leavesNothing(work: () => unknown): Promise<void> {
  const counts = () => ({ handles: Handle.count, closures: closureCount() });
  const before = counts();
  await work();
  await eventually(() => assert.deepEqual(counts(), before));
}
