import * as fc from "fast-check";
import assert from "node:assert/strict";
import { GtkwinError } from "../../api/model/errors.ts";
import { windowOptions } from "../../api/model/options/table.ts";
import { parse, spellingsOf } from "../../cli/client/parse.ts";
import { splitWords } from "../../cli/client/words.ts";
import { checkParams } from "../../cli/host/checks.ts";
import { commands, flagsOf, type HostCommandName, typedCommands } from "../../cli/table/commands.ts";
import { commonFlags, flagOf } from "../../cli/table/params.ts";
import { windowFlags, windowFlagsFor } from "../../cli/table/window_flags.ts";

const SEEDED = { seed: 20261220, numRuns: 3000 };

const parsed = (line: string) => parse(splitWords(line).words);
const params = async (line: string) => (await parsed(line)).params;
const refuses = (line: string, message: RegExp) => assert.rejects(parsed(line), { code: "invalid", message }, line);

Deno.test("negative numbers and geometries are values", async () => {
  assert.deepEqual(await params("move 1 -20 -20"), { window: "1", x: -20, y: -20 });
  assert.deepEqual(await params("move --monitor 0 1 -5% -.5"), { window: "1", x: "-5%", y: 0, monitor: 0 });
  assert.deepEqual(await params("open --geometry -0-0"), { geometry: "-0-0" });
  assert.deepEqual(await params("open --position -10,-20"), { x: -10, y: -20 });
  assert.deepEqual(await params("append 1 -- --json"), { window: "1", text: "--json" });
});

Deno.test("shorthands stand for the library's options", async () => {
  assert.deepEqual(await params("open --size 50%x120 --min-size 1x2 --max-size 3X4 --base-size 5x6 --increment 7x8"), {
    ...{ width: "50%", height: 120, minWidth: 1, minHeight: 2, maxWidth: 3, maxHeight: 4 },
    ...{ baseWidth: 5, baseHeight: 6, widthIncrement: 7, heightIncrement: 8 },
  });
  assert.deepEqual(await params("open --class Mine --aspect 2:1"), { wmClass: "Mine", aspect: 2 });
});

Deno.test("flags can be negated, given a word, and repeated with the last one winning", async () => {
  assert.deepEqual(await params("open --no-decorated --no-text --no-max-size --sticky=false --center=pointer"), {
    ...{ decorated: false, text: null, maxWidth: null, maxHeight: null, sticky: false, center: "pointer" },
  });
  assert.deepEqual(await params("open --title a --title=--size --text '--- 3 ---'"), {
    title: "--size",
    text: "--- 3 ---",
  });
  assert.deepEqual((await parsed("--backend x11 --json list")).local, { backend: "x11", json: true });
});

Deno.test("every window option has a flag, and no two flags are spelled alike", async () => {
  for (const [name, { flag }] of Object.entries(windowOptions)) assert.equal(name in windowFlags, flag !== false, name);
  for (const name of typedCommands) {
    const { flags = {}, windowOptions } = commands[name];
    const all = [flags, commonFlags, windowFlagsFor(windowOptions)].flatMap(Object.entries);
    assert.equal(new Set(all.map(([key, param]) => flagOf(key, param))).size, all.length, name);
    assert.ok(
      spellingsOf(await flagsOf(commands[name])).size >=
        Object.values(flags).filter(({ flag }) => flag !== false).length,
      name,
    );
  }
});

Deno.test("a mistyped command, flag or choice suggests the nearest", async () => {
  await refuses("mvoe 1 2 3", /no command "mvoe"\. Did you mean move\?/);
  await refuses("plugin lod x", /Did you mean plugin load\?/);
  await refuses("layout", /layout save, layout restore/);
  await refuses("open --titel x", /Did you mean --title\?/);
  await refuses("open -title x", /Did you mean --title\?/);
  await refuses("tile 1 lfet", /Did you mean left\?/);
  await refuses("constructor", /no command/);
});

Deno.test("an error names the flag or argument as it is typed", async () => {
  await refuses("open --max-width 0", /^--max-width must be a whole number/);
  await refuses("open --size 400", /^--size must be WxH/);
  await refuses("open --size 400x0", /^H in --size must be/);
  await refuses("open --title --size 1x1", /^--title needs a value/);
  await refuses("open --no-text=x", /^--no-text takes no value/);
  await refuses("open --name 12", /^--name must be a name that is not a number/);
  await refuses("open --name title:x", /does not look like a selector/);
  await refuses("move 1 left 2", /^X must be a number/);
  await refuses("move 1 2", /^Y is missing\. Usage: gtkwin move WIN X Y/);
  await refuses("close 1 2", /no place for "2"/);
  await refuses("set a --always-on-top false", /Write --no-always-on-top\./);
  await refuses("set --always-on-top true a", /Write --always-on-top alone/);
  await refuses("open --center monitor", /Write --center=monitor\./);
  await refuses("open Hello", /write --text "Hello"/);
  await refuses("close ''", /Is a variable unset\?/);
  await refuses("close pid:x", /Cannot read the selector/);
  await refuses("screenshot 1 /dev/stdout", /must be a regular file/);
});

Deno.test("every example in the table parses", async () => {
  for (const name of typedCommands) {
    assert.ok(commands[name].examples.length > 0, name);
    for (const example of commands[name].examples) {
      const line = /gtkwin ([^|)&]*)/.exec(example)![1].replaceAll("$id", "1").replace("$!", "1");
      assert.equal((await parsed(line)).name, name);
    }
  }
});

Deno.test("any words are either refused as invalid or accepted by the host too", async () => {
  const flags = [...spellingsOf({ ...windowFlags, ...commands.open.flags, ...commands.move.flags }).keys()];
  const value = fc.oneof(
    fc.constantFrom("1", "-1", "0", "50%", "3x4", "1,2", "-0-0", "left", "active", "true", "", "--", "__proto__"),
    fc.string({ unit: "binary", maxLength: 6 }),
  );
  const word = fc.oneof(
    value,
    fc.constantFrom(...flags),
    fc.tuple(fc.constantFrom(...flags), value).map((two) => two.join("=")),
  );
  const name = fc.oneof(fc.constantFrom(...typedCommands), fc.constant("open"));
  await fc.assert(
    fc.asyncProperty(name, fc.array(word, { maxLength: 4 }), async (name, words) => {
      const call = await parse([...name.split(" "), ...words]).catch((error) => {
        assert.ok(error instanceof GtkwinError && error.code === "invalid", String(error));
        assert.doesNotMatch(error.message, /\p{Cc}/u);
      });
      if (!call || call.local.help || commands[call.name].only) return;
      assert.deepEqual(checkParams(call.name as HostCommandName, JSON.parse(JSON.stringify(call.params))), call.params);
    }),
    SEEDED,
  );
});
