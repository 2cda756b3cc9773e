import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { buildDist, buildTarball, ROOT } from "./build.ts";

const USAGE = `Usage: deno task package [--output FILE | --in-place]

Builds the package that npm installs, as gtkwin.tgz. --in-place only fills dist/, for npm to pack.`;

const options = { "output": { type: "string" }, "in-place": { type: "boolean" }, "help": { type: "boolean" } } as const;
try {
  const { values } = parseArgs({ args: Deno.args, options });
  if (values.help) console.log(USAGE);
  else if (values["in-place"]) await buildDist(join(ROOT, "dist"));
  else console.log(await buildTarball(resolve(values.output ?? join(ROOT, "gtkwin.tgz"))));
} catch (error) {
  console.error((error as Error).message);
  Deno.exit(1);
}
