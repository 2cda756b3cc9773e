import $ from "dax";
import { parseArgs } from "node:util";
import { DESKTOP_NAMES, WAYLAND_DESKTOPS } from "../tests/support/mod.ts";
import { ensureChroot, inChroot } from "./matrix/chroot.ts";
import { findTests } from "./runner/discover.ts";
import { planRuns } from "./runner/plan.ts";
import { runFiles } from "./runner/run_files.ts";
import { conclude } from "./runner/summary.ts";
import { ensurePackages, fail } from "./setup/install.ts";
import { DESKTOP_PACKAGES, PACKAGES } from "./setup/packages.ts";

// Beside openbox: one with shadows, one that tiles, none at all, and Wayland. The matrix has the rest.
const ALSO_ON = ["xfwm4", "i3", "none", "weston"];
const SOAKED = ["tests/robustness", "tests/wayland/day_test.ts", "tests/i3/day_test.ts"];

const USAGE = `Usage: scripts/test [options] [file, folder or part of a path ...]

Runs each tests/**/*_test.ts in a process of its own, under xvfb-run. Unless a desktop or a filter is given,
tests/behaviour/ runs on openbox and again on ${ALSO_ON.join(", ")}. tests/wayland/ runs only on a Wayland
desktop that is asked for, since that installs it, and tests/wlr/ only on labwc or wayfire, in a chroot. The command's
tests run twice: through cli.ts and through bin/gtkwin.

  --filter TEXT    only the tests whose names contain TEXT
  --desktop NAME   for tests that take any: ${DESKTOP_NAMES.join(", ")}
  --wayland        run tests/wayland/ on ${WAYLAND_DESKTOPS.join(", ")}, and try each install on the first two
  --trixie, --sid  on GTK 4.18 or the newest, in a Debian chroot that is built on first use
  --soak           the long forms of the tests; with no file, of tests/robustness/ and a day on each desktop
  --jobs N         files at a time (3; 1 with --soak)
  --limit SECONDS  for each file (300; 3600 with --soak)
  --verbose        print the output of files that pass, too`;

function parse() {
  const [text, flag] = [{ type: "string" }, { type: "boolean" }] as const;
  const where = { desktop: text, wayland: flag, trixie: flag, sid: flag };
  const own = { ...where, filter: text, jobs: text, limit: text, soak: flag, verbose: flag };
  try {
    // --prepared is how this script tells its second run that packages and display are there.
    const options = { ...own, help: flag, prepared: flag };
    const { values, positionals } = parseArgs({ args: Deno.args, options, allowPositionals: true });
    if (positionals.length > 0 || !values.soak) {
      return { ...values, files: findTests(positionals.length > 0 ? positionals : ["tests"]) };
    }
    return { ...values, wayland: !values.desktop, files: findTests(SOAKED) };
  } catch (error) {
    fail(`${(error as Error).message}\n\n${USAGE}`);
  }
}

function count(name: string, text: string | undefined, usual: number): number {
  if (text !== undefined && !/^[1-9]\d{0,5}$/.test(text)) {
    fail(`--${name} takes a positive whole number, not "${text}".`);
  }
  return Number(text ?? usual);
}

const { files, soak, desktop, filter, verbose, ...options } = parse();
// Tests spend much of their time waiting, so this keeps two cores busy.
const jobs = count("jobs", options.jobs, soak ? 1 : 3);
const limit = count("limit", options.limit, soak ? 3600 : 300);
if (desktop && !DESKTOP_NAMES.some((name) => name === desktop)) fail(`No desktop "${desktop}".\n\n${USAGE}`);

const wayland = options.wayland ? WAYLAND_DESKTOPS : [];
const runs = planRuns(files, { desktop, wayland, alsoOn: desktop || filter ? [] : ALSO_ON });
if (runs.length === 0) fail(`These files need a Wayland desktop.\n\n${USAGE}`);

if (options.help) {
  console.log(USAGE);
} else if (options.prepared) {
  const env = { ...soak && { GTKWIN_SOAK: "1" }, ...options.wayland && { GTKWIN_TEST_WAYLAND: "1" } };
  conclude(await runFiles(runs, { jobs, limit, filter, verbose, env }));
} else {
  const again = [Deno.execPath(), "run", "-A", import.meta.filename!, "--prepared", ...Deno.args];
  const command = ["xvfb-run", "--auto-servernum", "--server-args=-screen 0 1280x1024x24 -noreset", ...again];
  const suite = options.sid ? "sid" : options.trixie ? "trixie" : undefined;
  const packages = Object.assign({}, PACKAGES.test, ...runs.map((run) => DESKTOP_PACKAGES[run.desktop ?? ""]));
  await ensurePackages(suite ? PACKAGES.chroot : packages);
  // Fetch the tests' npm imports once, and not in every file at the same time.
  await $`${Deno.execPath()} install --quiet --frozen`.cwd(import.meta.dirname!);
  // That GTK warns of some things that it does itself. Any other warning still fails the file.
  if (suite === "sid") Deno.env.set("GTKWIN_TEST_G_DEBUG", "fatal-criticals");
  if (suite) await ensureChroot(suite, packages);
  Deno.exit((await $`${suite ? inChroot(suite, command) : command}`.noThrow()).code);
}
