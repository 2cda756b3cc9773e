import assert from "node:assert/strict";
import { renderTable, replaceTable } from "../../scripts/matrix/table.ts";

Deno.test("shows every outcome seen, and what was not tested", () => {
  const table = renderTable([
    { title: "a", records: [{ feature: "move", outcome: "works" }, { feature: "focus", outcome: "unsupported" }] },
    { title: "b", records: [{ feature: "move", outcome: "refused" }, { feature: "move", outcome: "works" }] },
  ]);
  assert.deepEqual(table.split("\n"), [
    "| Feature | a           | b              |",
    "| ------- | ----------- | -------------- |",
    "| focus   | unsupported | not tested     |",
    "| move    | works       | works, refused |",
  ]);
});

Deno.test("replaces only what lies between the markers", () => {
  const page = (table) => `Before\n<!-- matrix -->\n\n${table}\n\n<!-- /matrix -->\nAfter\n`;
  assert.equal(replaceTable(page("old"), "new $&"), page("new $&"));
  assert.throws(() => replaceTable("<!-- matrix -->", "new"), /has no/);
});
