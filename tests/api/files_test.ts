import assert from "node:assert/strict";
import { readFile, writeFileAtomically } from "../../api/model/files.ts";

const bytes = (text) => new TextEncoder().encode(text);

async function inFolder(body) {
  const dir = await Deno.makeTempDir();
  try {
    await body(dir);
  } finally {
    await Deno.remove(dir, { recursive: true });
  }
}

Deno.test("replaces a file through its link, keeps its mode and leaves nothing else", () =>
  inFolder(async (dir) => {
    await Deno.writeTextFile(`${dir}/real`, "old", { mode: 0o600 });
    await Deno.symlink(`${dir}/real`, `${dir}/link`);
    await writeFileAtomically(`${dir}/link`, "it", bytes("new"));
    assert.equal(await Deno.readTextFile(`${dir}/real`), "new");
    assert.equal((await Deno.stat(`${dir}/real`)).mode & 0o777, 0o600);
    assert.deepEqual((await Array.fromAsync(Deno.readDir(dir))).map(({ name }) => name).sort(), ["link", "real"]);
  }));

Deno.test("names why a file cannot be read or written", () =>
  inFolder(async (dir) => {
    await Deno.writeTextFile(`${dir}/big`, "12345");
    assert.throws(() => readFile(`${dir}/big`, "it", 4), { code: "invalid", message: /5 bytes; the limit is 4/ });
    assert.throws(() => readFile("/dev/zero", "it", 4), { code: "invalid", message: /not a regular file/ });
    assert.throws(() => readFile(`${dir}/none`, "it", 4), { code: "invalid", message: /No such file/ });
    await assert.rejects(writeFileAtomically(dir, "it", bytes("")), { code: "invalid", message: /not a regular file/ });
    await assert.rejects(writeFileAtomically(`${dir}/no/file`, "it", bytes("")), {
      code: "invalid",
      message: /No such file/,
    });
  }));
