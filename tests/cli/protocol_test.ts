import assert from "node:assert/strict";
import { MAX_MESSAGE_BYTES, RPC } from "../../cli/protocol.ts";
import { commands, flagsOf } from "../../cli/table/commands.ts";
import { until, useDesktop, visibleFrame, windowExists, xprop } from "../support/mod.ts";
import { Coprocess, hostFile, hostPid, type Message, Wire } from "./support.ts";

const desktop = await useDesktop("openbox");

Deno.test("a malformed message gets JSON-RPC's error, and the connection goes on", async () => {
  await using shell = new Coprocess(desktop);
  await shell.run("monitors");
  using wire = await Wire.connect(desktop);
  const cases: [string | Uint8Array, number][] = [
    ["{ nope\n", RPC.parse],
    [Uint8Array.of(0x22, 0xff, 0x22, 10), RPC.parse],
    ["[".repeat(200_000) + "\n", RPC.parse],
    ["null\n", RPC.request],
    ["[]\n", RPC.request],
    [`{"id":1,"method":"hello"}\n`, RPC.request],
    [`{"jsonrpc":"2.0","id":{},"method":"hello"}\n`, RPC.request],
    [`{"jsonrpc":"2.0","id":1,"method":"constructor"}\n`, RPC.method],
    [`{"jsonrpc":"2.0","id":1,"method":"batch"}\n`, RPC.method],
    [`{"jsonrpc":"2.0","id":1,"method":"list","params":[1]}\n`, RPC.params],
    [`{"jsonrpc":"2.0","id":1,"method":"list","params":{"__proto__":{}}}\n`, RPC.params],
    [`{"jsonrpc":"2.0","id":1,"method":"move","params":{"window":1,"x":1}}\n`, RPC.params],
    [`{"jsonrpc":"2.0","id":1,"method":"layout.save","params":{"file":"relative"}}\n`, RPC.params],
    ["x".repeat(MAX_MESSAGE_BYTES + 100_000) + "\n", RPC.request],
  ];
  for (const [line, code] of cases) {
    await wire.send(line);
    assert.equal((await wire.next()).error?.code, code, String(line).slice(0, 80));
  }
  assert.deepEqual((await wire.call("list")).result, []);
});

Deno.test("answers a list of requests with a list, and a notification with nothing", async () => {
  await using shell = new Coprocess(desktop);
  const { xid } = await shell.open("--name a");
  using wire = await Wire.connect(desktop);
  const rename = { jsonrpc: "2.0", method: "set", params: { window: "a", title: "Told" } };
  await wire.send(`${JSON.stringify(rename)}\r\n\n`);
  await wire.send(JSON.stringify([rename, { jsonrpc: "2.0", id: "x", method: "list" }, 5]) + "\n");
  assert.deepEqual((await wire.next() as Message[]).map(({ id }) => id), ["x", null]);
  assert.equal(xprop(xid, "_NET_WM_NAME"), "Told");
});

Deno.test("a half-sent message harms no other client, and is never carried out", async () => {
  await using shell = new Coprocess(desktop);
  const { xid } = await shell.open("--name a");
  {
    using wire = await Wire.connect(desktop);
    await wire.send(`{"jsonrpc":"2.0","id":1,"method":"close","params":{"window":"a"}`);
    await shell.run("move a 5 6");
  }
  await shell.run("move a 7 8");
  assert.equal(visibleFrame(xid).x, 7);
});

Deno.test("a client that has stopped writing still gets its answers", async () => {
  await using shell = new Coprocess(desktop);
  await shell.open("--name a");
  using wire = await Wire.connect(desktop);
  await wire.request("wait", { window: "a" });
  await wire.socket.closeWrite();
  await shell.run("move a 1 2");
  await shell.run("close a");
  assert.equal((await wire.next()).result, null);
});

Deno.test("an attached window keeps its answer for its connection, and goes with it unless detached", async () => {
  await using shell = new Coprocess(desktop);
  await shell.run("monitors");
  const wire = await Wire.connect(desktop);
  const ids: unknown[] = [];
  for (const name of ["a", "b", "c"]) {
    ids.push(((await wire.call("open", { name, attached: true })).result as Message).id);
  }
  const [b, c] = [await shell.run<{ xid: number }>("info b"), await shell.run<{ xid: number }>("info c")];
  await shell.run("close a");
  assert.deepEqual((await wire.call("answer", { window: ids[0] })).result, { button: null, index: null });
  await wire.call("detach", { window: ids[2] });
  wire[Symbol.dispose]();
  await until(() => !windowExists(b.xid));
  assert.ok(windowExists(c.xid));
});

Deno.test("one connection may have only so many requests pending", async () => {
  await using shell = new Coprocess(desktop);
  await shell.open("--name a --hidden");
  using wire = await Wire.connect(desktop);
  for (let id = 1; id <= 1025; id++) await wire.request("wait", { window: "a" }, id);
  const { id, error } = await wire.next();
  assert.deepEqual([id, error?.data.code], [1025, "refused"]);
});

Deno.test("every param of every method refuses bad values, and nothing changes", async () => {
  await using shell = new Coprocess(desktop);
  const before = await shell.open("--name a --position 50,50");
  await shell.run("wait a focused");
  const pid = hostPid(desktop);
  using wire = await Wire.connect(desktop);
  const good: Record<string, unknown> = {
    ...{
      window: "a",
      sibling: "a",
      x: 1,
      y: 1,
      width: 99,
      height: 99,
      tile: "left",
      side: "above",
      text: "",
      value: "",
    },
    ...{
      frame: { x: 0, y: 0, width: 99, height: 99 },
      widget: "w",
      property: "p",
      signal: "s",
      file: "/no/such",
      plugin: "p",
    },
  };
  // JSON has no NaN, but a number this large is read as Infinity.
  const bad = [`{"a":1}`, "[[]]", "1e999", "-1e15", `"a\\u0000b"`, `"\\ud800"`, `"${"x".repeat((4 << 20) + 1)}"`];
  let count = 0;
  for (const [name, command] of Object.entries(commands).filter(([, { only }]) => only !== "command")) {
    const required = Object.keys(command.args ?? {}).filter((key) => !command.args![key].optional);
    const all = Object.entries({ ...await flagsOf(command), ...command.args });
    for (const [key, { kind }] of all) {
      const base = JSON.stringify({ ...Object.fromEntries(required.map((each) => [each, good[each]])), [key]: "BAD" });
      // Megabytes take long to send, so they go where text is welcome, and not twice for the same window option.
      const takesText = typeof kind.parse("1") === "string" && kind.placeholder && !kind.choices && name !== "open" &&
        (key !== "window" || name === "move");
      for (const value of [...takesText ? bad : bad.slice(0, -1), ...kind.nullable ? [] : ["null"]]) {
        const params = base.replace(`"BAD"`, () => value);
        await wire.send(`{"jsonrpc":"2.0","id":1,"method":"${name.replace(" ", ".")}","params":${params}}\n`);
        const { error } = await wire.next();
        assert.equal(error?.code, RPC.params, `${name} ${key} ${value.slice(0, 20)}: ${error?.message}`);
        assert.ok(error.message.length < 600 && !/\p{Cc}/u.test(error.message), error.message);
        count++;
      }
    }
  }
  assert.ok(count > 1000);
  assert.deepEqual(await shell.run("list"), [{ ...before, focused: true }]);
  assert.equal(hostPid(desktop), pid);
  assert.doesNotMatch(Deno.readTextFileSync(hostFile(desktop, "log")), /failed:|Uncaught/);
});
