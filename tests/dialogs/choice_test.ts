// The list of a choice, used with real keys and clicks.
import assert from "node:assert/strict";
import { dialogs } from "../../mod.ts";
import { screenshot, stackingOrder, until, useDesktop, visibleFrame, xdotool } from "../support/mod.ts";
import { answer, click, type } from "./support.ts";

await useDesktop("openbox");
const FRUIT = ["Apple", "Pear tree", "Plum", "Fig"];
const numbered = (count) => Array.from({ length: count }, (_, index) => `item ${index}`);
const choose = (items, options, ...steps) => answer(dialogs.choice("Which?", items, options), ...steps);

/** The top and the height of the highlighted row, from the pixels near the right edge of a window. */
function highlightedRow(xid) {
  return until(async () => {
    const frame = visibleFrame(xid);
    const screen = await screenshot();
    const isBlue = (y) => screen.pixel(frame.x + frame.width - 50, frame.y + y).join() === "53,132,228";
    // The title bar and the OK button are blue too.
    const blue = Array.from({ length: frame.height - 90 }, (_, y) => y + 25).filter(isBlue);
    return blue.length > 10 && { top: blue[0] - 20, height: blue.length };
  });
}

Deno.test("moves with Ctrl+N and Ctrl+P, by pages and to the end", async () => {
  assert.equal(await choose(FRUIT, {}, "ctrl+n ctrl+n ctrl+p Return"), "Pear tree");
  assert.equal(await choose(numbered(500), {}, "Next Next Up Return"), "item 19");
  assert.equal(await choose(numbered(500), {}, "ctrl+End Down Return"), "item 499");
});

Deno.test("what was typed exactly comes first", async () => {
  assert.equal(await choose(["Makefile", "make", "Make"], {}, "M a k e Return"), "Make");
  assert.equal(await choose(["Makefile", "Make"], {}, "m a k e Return"), "Make");
});

Deno.test("Space ticks a row, but parts the words of a filter", async () => {
  const multiple = { multiple: true };
  assert.deepEqual(await choose(FRUIT, multiple, "space Down Down space Return"), ["Apple", "Plum"]);
  assert.deepEqual(await choose(FRUIT, multiple, "ctrl+Down ctrl+Down ctrl+space Return"), ["Plum"]);
  assert.deepEqual(await choose(FRUIT, multiple, "p space t r space space Return"), ["Pear tree"]);
  assert.deepEqual(await choose(FRUIT, multiple, "l ctrl+a Return"), ["Apple", "Plum"]);
});

Deno.test("starts with the values picked, and answers with no items once their ticks are gone", async () => {
  assert.equal(await choose(numbered(500), { value: "item 300" }, "Down Return"), "item 301");
  assert.deepEqual(await choose(FRUIT, { multiple: true, value: ["Fig", "Plum"] }, "Return"), ["Plum", "Fig"]);
  assert.deepEqual(await choose(FRUIT, { multiple: true, value: "Apple" }, "space Return"), []);
});

Deno.test("clicks tick rows, also after the wheel has scrolled, and a double click accepts", async () => {
  const clickRows = async (xid) => {
    const { top, height } = await highlightedRow(xid);
    await click(xid, 34, top + height / 2);
    await xdotool("click", 5);
    await click(xid, 150, top + height * 1.5);
  };
  assert.deepEqual(await choose(numbered(50), { multiple: true }, clickRows, "Return"), ["item 0", "item 4"]);
  const doubleClick = async (xid) => {
    const { top, height } = await highlightedRow(xid);
    await click(xid, 150, top + height * 2.5, "--repeat", 2, "--delay", 1);
  };
  assert.equal(await choose(FRUIT, {}, doubleClick), "Plum");
});

Deno.test("a hidden column is not searched, and can be the answer", async () => {
  const rows = ["7\tbash\t4 MB", "12\tsh\t7 MB", "13\tsh\t7 MB"];
  const columns = ["", "Name", "Memory"];
  assert.equal(await choose(rows, { columns, print: 1 }, "7 Return"), "12");
  assert.equal(await choose(rows, { columns }, "s h Return"), rows[1]);
  assert.equal(await choose(rows, { columns, print: 1, value: "13" }, "Return"), "13");
  assert.equal(await choose(["same", "same"], { print: "index" }, "Down Return"), 1);
});

Deno.test("typed text may be the answer, also with no items", async () => {
  const other = { other: true };
  assert.equal(await choose([], other, () => type("a b"), "Return"), "a b");
  assert.equal(await choose(FRUIT, other, "p l u Return"), "Plum");
  assert.equal(await choose(FRUIT, other, "p l u shift+Return"), "plu");
});

Deno.test("widens to its items up to a part of the monitor, and shows its last row whole", async () => {
  const widthFor = async (item) => {
    let width;
    await choose([item], {}, (xid) => {
      width = visibleFrame(xid).width;
    }, "Escape");
    return width;
  };
  assert.ok(await widthFor("/a/long/path".repeat(7)) > 500);
  assert.ok(await widthFor("w".repeat(16_000)) < 0.75 * 1280);
  const lastRowIsWhole = async (xid) => {
    const first = await highlightedRow(xid);
    await xdotool("key", "ctrl+End");
    await until(async () => (await highlightedRow(xid)).top === first.top + 3 * first.height);
    assert.equal((await highlightedRow(xid)).height, first.height);
  };
  await choose(FRUIT, {}, lastRowIsWhole, "Escape");
});

Deno.test("is shown while its items still come, and lets go of a source that has not ended", async () => {
  const { readable, writable } = new TransformStream();
  const writer = writable.getWriter();
  writer.write(FRUIT);
  const sendRest = async () => {
    await writer.write("Quince");
    await writer.close();
  };
  assert.equal(await choose(readable, {}, "q Return", sendRest), "Quince");

  let isEnded = false;
  async function* endless() {
    try {
      while (true) yield await new Promise((resolve) => setTimeout(resolve, 1, "again"));
    } finally {
      isEnded = true;
    }
  }
  assert.equal(await choose(endless(), {}, "Return"), "again");
  await until(() => isEnded);
});

Deno.test("refuses what cannot be shown or answered", async () => {
  const refuses = (items, options, message) =>
    assert.rejects(dialogs.choice("Which?", items, options), { code: "invalid", message });
  await refuses(ReadableStream.from([]), {}, /nothing to choose from/);
  await refuses(ReadableStream.from(["a\0"]), {}, /NUL/);
  await refuses(ReadableStream.from([Array(1_000_000).fill("a"), "b"]), {}, /limit is 1000000/);
  await refuses(FRUIT, { columns: Array(33).fill("a") }, /limit is 32/);
  await refuses(FRUIT, { columns: [""] }, /hides a column/);
  await refuses(FRUIT, { columns: ["a"], print: 2 }, /last column is 1/);
  await refuses(FRUIT, { print: "index", other: true }, /print and other/);
  await until(() => stackingOrder().length === 0);
});
