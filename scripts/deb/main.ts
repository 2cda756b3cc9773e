import $ from "dax";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { ROOT } from "../package/build.ts";
import { ensurePackages, fail } from "../setup/install.ts";
import { PACKAGES } from "../setup/packages.ts";
import { buildDeb, debName } from "./build.ts";

const USAGE = `Usage: deno task deb [--output FILE] [--uncompressed]
       deno task deb --test

Builds the Debian package, gtkwin_VERSION_ARCH.deb, around the Deno that runs this. DEBFULLNAME and DEBEMAIL name its
maintainer.

  --output FILE   write it there
  --uncompressed  spare the minute that xz takes, for a file three times as large
  --test          build one, run lintian, and install, upgrade and remove it in a clean Debian chroot (needs root)`;

const OPTIONS = {
  output: { type: "string" },
  uncompressed: { type: "boolean" },
  test: { type: "boolean" },
  help: { type: "boolean" },
} as const;

function parse() {
  try {
    const { values } = parseArgs({ args: Deno.args, options: OPTIONS });
    if (values.test && Deno.args.length > 1) throw new Error("--test builds its own package, and takes no other flag.");
    return values;
  } catch (error) {
    fail(`${(error as Error).message}\n\n${USAGE}`);
  }
}

async function testInChroot(): Promise<never> {
  await ensurePackages(PACKAGES.debTest);
  const { code } = await $`${Deno.execPath()} test -A --no-check tests/install/deb/in_chroot.ts`.cwd(ROOT).noThrow();
  Deno.exit(code);
}

const { output, uncompressed, test, help } = parse();
if (help) {
  console.log(USAGE);
} else if (test) {
  await testInChroot();
} else {
  await ensurePackages(PACKAGES.deb);
  try {
    const path = resolve(output ?? join(ROOT, debName()));
    await buildDeb(path, { compress: !uncompressed });
    console.log(path);
  } catch (error) {
    fail((error as Error).message);
  }
}
