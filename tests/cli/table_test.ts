import assert from "node:assert/strict";
import { join } from "node:path";
import { parse } from "../../cli/client/parse.ts";
import { hostMayRun } from "../../cli/table/command.ts";
import { commands } from "../../cli/table/commands.ts";
import { ROOT } from "../support/mod.ts";

const names = Object.keys(commands);
const anyName = [...new Set([...names, ...names.map((name) => name.split(" ")[0])])].join("|");
const literal = `["'\`](?:${anyName}) ?["'\`]`;
const COMPARISONS = [
  `\\bname [!=]==? ${literal}`,
  `${literal} [!=]==? [\\w.]*\\bname\\b`,
  `\\bcase ${literal}`,
  `\\bname\\.(?:startsWith|endsWith|includes|match)\\(${literal}`,
  `/\\.test\\((?:call\\.)?name\\)`,
  // A list of names, or a table with names for keys.
  `\\[\\s*${literal},\\s*${literal}\\s*[,\\]]`,
  `${literal}\\]\\.includes\\((?:call\\.)?name\\)`,
  `Record<CommandName`,
].map((pattern) => new RegExp(pattern));

const comparisonsIn = (source: string) => COMPARISONS.flatMap((pattern) => source.match(pattern) ?? []);

Deno.test("neither the client nor the scripts' server compares a command's name", () => {
  const samples = [`name === "open"`, `name.startsWith("ask ")`, `case "widget get":`, `["doctor", "quit"]`];
  for (const sample of samples) assert.equal(comparisonsIn(sample).length, 1, sample);

  for (const folder of ["cli/client", "cli/host/fifo"]) {
    for (const { name } of Deno.readDirSync(join(ROOT, folder))) {
      const found = comparisonsIn(Deno.readTextFileSync(join(ROOT, folder, name)));
      assert.deepEqual(found, [], `${folder}/${name} should read this from the command's entry in cli/table`);
    }
  }
});

Deno.test("the host may run a command line unless it needs the caller's streams or process", async () => {
  const mayRun = async (line: string) => hostMayRun(await parse(line.split(" ")));
  for (const line of ["list", "open --wait", "ask choice Which a b", "ask choice Which", "jump class:a -- a"]) {
    assert.ok(await mayRun(line), line);
  }
  for (const line of ["open --stdin", "watch", "doctor", "quit", "batch", "setup", "list -h"]) {
    assert.ok(!await mayRun(line), line);
  }
});
