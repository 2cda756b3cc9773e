import assert from "node:assert/strict";
import { join } from "node:path";
import { ROOT } from "../support/mod.ts";

const read = (path) => Deno.readTextFileSync(join(ROOT, path));

function filesUnder(folder) {
  return [...Deno.readDirSync(join(ROOT, folder))].flatMap(({ name, isDirectory }) =>
    isDirectory ? filesUnder(join(folder, name)) : [join(folder, name)]
  );
}

// A long message is written as strings with a plus between them.
const source = ["api", "bin", "cli", "ffi"].flatMap(filesUnder).map(read).join("\n").replace(/["'`] \+\s+["'`]/g, "");

/** The fixed parts of a page's messages that the source does not have. */
function unknownParts(page) {
  const blocks = Array.from(page.matchAll(/^```text\n(.*?)^```/gms), ([, text]) => text);
  assert.ok(blocks.length > 0);
  return blocks.flatMap((text) => text.split(/[…\n]/)).map((part) => part.trim()).filter((part) =>
    !source.includes(part)
  );
}

Deno.test("troubleshooting.md quotes only messages that the source has", () => {
  assert.deepEqual(unknownParts(read("docs/troubleshooting.md")), []);
});

Deno.test("notices a message that has been reworded", () => {
  assert.deepEqual(unknownParts("```text\nCannot load GTK 4 (…). Fetch it.\n```"), ["). Fetch it."]);
});
