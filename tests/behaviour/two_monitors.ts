// Selectors, tiles and `jump --here` on two monitors of different sizes. X11 and each compositor run these steps.
import assert from "node:assert/strict";
import { Coprocess, Wire } from "../cli/support.ts";

const topHalf = (area) => ({ ...area, height: Math.floor(area.height / 2) });
const isIn = ({ x, width }, area) => x >= area.x && x + width <= area.x + area.width;
const yad = (title, flags = "") => `env -u G_DEBUG yad --title=${title} ${flags}`;

/**
 * `frameOf`, `isFocused` and `drag` take a title, and go to the desktop itself. `areas` has the work areas, of which the
 * second is on the right and the narrower.
 */
export async function stepsOnTwoMonitors(t, desktop, { areas: [wide, narrow], frameOf, isFocused, drag }) {
  await using shell = new Coprocess(desktop);
  const monitors = await shell.run("monitors");
  const indexOf = (area) => monitors.find(({ x }) => x === area.x).index;
  const titles = async (words) => (await shell.run(`list ${words} --fields title`)).map(({ title }) => title).sort();
  const columns = (from, to, count) => {
    const edge = (index) => Math.floor(wide.width * index / count);
    return { ...wide, x: wide.x + edge(from), width: edge(to) - edge(from) };
  };
  const workOn = async (area) => {
    await shell.run(`center Work --monitor ${indexOf(area)}`);
    await shell.run("focus Work");
  };
  const dropDown = `jump title=Drop --here --hide --tile top -- ${yad("Drop")}`;
  await shell.run(`open --name Work --title Work --size 200x150 --monitor ${indexOf(wide)}`);

  await t.step("a drop-down starts on the user's monitor, and is tiled anew on the next", async () => {
    await workOn(narrow);
    await shell.run(dropDown);
    assert.deepEqual(frameOf("Drop"), topHalf(narrow));
    for (const area of [wide, narrow]) {
      await shell.run(dropDown);
      await workOn(area);
      await shell.run(dropDown);
      assert.deepEqual([frameOf("Drop"), isFocused("Drop")], [topHalf(area), true]);
    }
  });

  await t.step("a drop-down that was resized keeps its size on its own monitor", async () => {
    await shell.run("resize title=Drop 400 220");
    const resized = frameOf("Drop");
    await shell.run(dropDown);
    await workOn(narrow);
    await shell.run(dropDown);
    assert.deepEqual([frameOf("Drop"), isFocused("Drop")], [resized, true]);
  });

  await t.step("with no placement a window keeps its relative place, and shrinks to fit", async () => {
    await shell.run("move title=Drop 100% 100% --gravity south-east");
    const { width, height } = frameOf("Drop");
    await workOn(wide);
    await shell.run("jump title=Drop --here");
    assert.deepEqual(frameOf("Drop"), {
      x: wide.x + wide.width - width,
      y: wide.y + wide.height - height,
      width,
      height,
    });
    await shell.run("tile title=Drop 10x4:1-9");
    await shell.run("minimize title=Drop");
    await workOn(narrow);
    await shell.run("jump title=Drop --here");
    assert.deepEqual([frameOf("Drop").x, frameOf("Drop").width, isFocused("Drop")], [narrow.x, narrow.width, true]);
  });

  await t.step("a part of a placement, a fullscreen window and a hidden one of ours come too", async () => {
    await workOn(wide);
    await shell.run("jump title=Drop --here --width 50%");
    assert.deepEqual([(await shell.run("info title=Drop")).width, isIn(frameOf("Drop"), wide)], [wide.width / 2, true]);
    await shell.run("fullscreen title=Drop");
    await workOn(narrow);
    await shell.run("jump title=Drop --here");
    assert.deepEqual([frameOf("Drop").x, await titles("state:fullscreen")], [narrow.x, ["Drop"]]);
    await shell.run("unfullscreen title=Drop");
    await shell.run(`open --name Own --title Own --size 200x150 --monitor ${indexOf(narrow)}`);
    await shell.run("hide Own");
    await workOn(wide);
    await shell.run("jump Own --here --hide");
    assert.deepEqual([isIn(frameOf("Own"), wide), isFocused("Own")], [true, true]);
    await shell.run("close Own");
  });

  await t.step("selects by monitor, and waits for a window to be dragged to one", async () => {
    await workOn(wide);
    assert.deepEqual(await titles("monitor:current"), ["Work"]);
    assert.deepEqual(await titles("not:monitor:current"), ["Drop"]);
    assert.deepEqual(await titles(`'monitor:${monitors[indexOf(narrow)].name}'`), ["Drop"]);
    assert.deepEqual(await titles("monitor:UNPLUGGED-1"), []);
    await shell.run("set title=Drop --size 300x200");
    using waiter = await waitingFor(desktop, { window: "title=Drop", where: [`monitor:${indexOf(wide)}`] });
    await drag("Drop", wide.x + 50, wide.y + 100);
    assert.deepEqual(await waiter.result, await shell.run("info title=Drop --fields id"));
  });

  await t.step("goes through tiles, and quick requests take turns", async () => {
    const tiles = [columns(0, 1, 2), columns(0, 1, 3), columns(0, 2, 3)];
    for (const expected of [...tiles, tiles[0]]) {
      await shell.run("tile title=Drop left 3x1:1 3x1:1-2");
      assert.deepEqual(frameOf("Drop"), expected);
    }
    const request = { window: "title=Drop", tile: ["left", "3x1:1", "3x1:1-2"] };
    await callAtOnce(desktop, "tile", [request, request]);
    assert.deepEqual(frameOf("Drop"), tiles[2]);
  });

  await t.step("leaves a gap, also for a new window", async () => {
    await shell.run("tile title=Drop left --gap 10");
    await shell.run(`open --title Beside --name Beside --tile 2x1:2 --gap 10 --monitor ${indexOf(wide)}`);
    const half = { y: wide.y + 10, width: (wide.width - 30) / 2, height: wide.height - 20 };
    assert.deepEqual([frameOf("Drop"), frameOf("Beside")], [
      { x: wide.x + 10, ...half },
      { x: wide.x + 20 + half.width, ...half },
    ]);
    await shell.fails("set Beside --gap 10", "invalid", /--gap without --tile/);
  });

  await t.step("goes on from a tile that a minimum size is too large for, and stays on the monitor", async () => {
    await shell.run("set Beside --size 850x300");
    await shell.run("set Beside --min-width 850");
    const visited = [];
    for (let press = 0; press < 3; press++) {
      await shell.run("tile Beside right 3x1:3 3x1:2-3");
      assert.ok(isIn(frameOf("Beside"), wide));
      visited.push(frameOf("Beside").width === columns(1, 3, 3).width);
    }
    assert.deepEqual(visited, [false, true, false]);
  });

  await t.step("goes on from a tile that is too small for another program's window", async () => {
    await shell.run(`run --tile left --monitor ${indexOf(wide)} -- ${yad("Wide", `--button=${"m".repeat(45)}`)}`);
    const press = "tile title=Wide left 5x1:1 3x1:1-2";
    // GNOME and sway do not tell a native window's minimum size, so there the small tile is refused.
    const { error } = await shell.ask(`${press} --timeout 1`);
    assert.equal(error?.code ?? "refused", "refused");
    assert.ok(frameOf("Wide").width > wide.width / 5 && frameOf("Wide").width < wide.width / 2);
    await shell.run(press);
    assert.deepEqual(frameOf("Wide"), columns(0, 2, 3));
  });

  await t.step("goes on from a tile that a terminal fills in whole cells", async () => {
    await shell.run(`run --tile left --monitor ${indexOf(wide)} -- xterm -T Terminal -e sleep 600`);
    for (const expected of [columns(0, 1, 3), columns(0, 2, 3), columns(0, 1, 2)]) {
      await shell.run("tile title=Terminal left 3x1:1 3x1:1-2");
      const spare = expected.width - frameOf("Terminal").width;
      assert.ok(spare >= 0 && spare < 20, `${spare} pixels are spare`);
    }
  });
}

// Sends several requests in one write, and waits until all have succeeded.
async function callAtOnce(desktop, method, requests) {
  using wire = await Wire.connect(desktop);
  await wire.send(requests.map((params, id) => JSON.stringify({ jsonrpc: "2.0", id, method, params }) + "\n").join(""));
  for (const _ of requests) assert.equal((await wire.next()).error, undefined);
}

/** Starts a `wait … appear` in the host, and resolves once that is under way. `result` is the window or the error. */
export async function waitingFor(desktop, target) {
  const wire = await Wire.connect(desktop);
  await wire.request("wait", { ...target, event: "appear", timeout: 20 }, "wait");
  // The host starts requests in order, so the wait has begun when the next request is answered.
  assert.equal((await wire.call("monitors", {})).id, 1, "The wait ended at once.");
  const result = wire.next().then(({ result, error }) => error ?? result);
  return { result, [Symbol.dispose]: () => wire[Symbol.dispose]() };
}
