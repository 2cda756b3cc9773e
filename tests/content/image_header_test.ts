import assert from "node:assert/strict";
import { join } from "node:path";
import { crc32, deflateSync } from "node:zlib";
import { claimedSize } from "../../api/content/image/header.ts";
import { Child, ROOT, startDesktop } from "../support/mod.ts";

function convert(format: string, ...options: string[]) {
  const args = ["-size", "301x47", "xc:#f008", ...options, `${format}:-`];
  return new Deno.Command("convert", { args }).outputSync().stdout;
}

Deno.test("reads the size from the header of each common format, and nothing from one that is cut short", () => {
  const files = [
    ...["png", "jpg", "gif", "bmp", "bmp2", "ppm", "tiff", "webp"].map((format) => convert(format)),
    convert("jpg", "-interlace", "plane"),
    convert("tiff", "-define", "tiff:endian=msb"),
    convert("webp", "-alpha", "off"),
    convert("webp", "-define", "webp:lossless=true"),
  ];
  for (const [index, bytes] of files.entries()) {
    assert.deepEqual(claimedSize(bytes), { width: 301, height: 47 }, `file ${index}`);
    assert.equal(claimedSize(bytes.subarray(0, 6)), null, `file ${index}`);
  }
});

/** A valid PNG of one bit a pixel, which packs a thousandfold. */
function blankPng(side: number) {
  const chunk = (name: string, data: Uint8Array) => {
    const body = Uint8Array.from([...new TextEncoder().encode(name), ...data]);
    return [...word(data.length), ...body, ...word(crc32(body))];
  };
  const word = (value: number) => [24, 16, 8, 0].map((shift) => value >>> shift & 0xff);
  return Uint8Array.from([
    ...[0x89, 0x50, 0x4e, 0x47, 13, 10, 26, 10],
    ...chunk("IHDR", Uint8Array.of(...word(side), ...word(side), 1, 0, 0, 0, 0)),
    ...chunk("IDAT", deflateSync(new Uint8Array(side * (side / 8 + 1)))),
    ...chunk("IEND", new Uint8Array()),
  ]);
}

Deno.test("refuses a small file of 20000x20000 pixels without taking the memory for it", async () => {
  await using desktop = await startDesktop("none");
  const image = join(desktop.dir, "huge.png");
  const program = join(desktop.dir, "program.ts");
  Deno.writeFileSync(image, blankPng(20000));
  Deno.writeTextFileSync(
    program,
    `import { init, Window } from "${join(ROOT, "mod.ts")}";
    init({ gl: false });
    try { new Window({ image: "${image}" }); } catch (error) { console.log(error.message); }
    console.log(/VmHWM:\\s*(\\d+)/.exec(Deno.readTextFileSync("/proc/self/status"))[1]);`,
  );
  const capped = ["prlimit", `--data=${1000 << 20}`, Deno.execPath(), "run", "-A", program];
  await using child = new Child(capped, { env: desktop.env });
  const [message, kilobytes] = (await child.wait()).stdout.split("\n");
  assert.match(message, /it has 20000x20000 pixels; the limit/, child.describe());
  assert.ok(Number(kilobytes) < 300_000, `it took ${kilobytes} kB`);
});
