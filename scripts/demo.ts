// Opens a window and drives it through the command: on the user's display, or else on a private one.
import $ from "dax";
import { join } from "node:path";
import { type Desktop, GTKWIN, ROOT, screenshot, startDesktop } from "../tests/support/mod.ts";
import { ensurePackages, fail } from "./setup/install.ts";
import { PACKAGES } from "./setup/packages.ts";

const USAGE = `Usage: scripts/demo [--private]

Opens a window and drives it through the command. With no display, or with --private, it uses an Xvfb of its own and
saves a screenshot.`;

/** The exit statuses for "this desktop cannot" and "this desktop would not". */
const DECLINED = [4, 5];

class StepFailed extends Error {}

function commandOn(desktop?: Desktop): (...args: string[]) => Promise<string> {
  return async (...args) => {
    console.log(`$ gtkwin ${args.map((arg) => /^[\w.,:=-]+$/.test(arg) ? arg : JSON.stringify(arg)).join(" ")}`);
    const command = $`${[...GTKWIN, ...args]}`.stdin("null").stdout("inheritPiped").noThrow();
    const { code, stdout } = await (desktop ? command.clearEnv().env(desktop.env) : command);
    // Wayland and tiling window managers decline some of this, and the command has just said why.
    const excused = !desktop && args[0] !== "open" && DECLINED.includes(code);
    if (code !== 0 && !excused) throw new StepFailed(`gtkwin ${args[0]} ended with status ${code}.`);
    if (!desktop) await $.sleep(800); // For the eye only: the command returns once the change is made.
    return stdout.trim();
  };
}

async function tour(desktop?: Desktop): Promise<void> {
  const gtkwin = commandOn(desktop);
  const id = await gtkwin("open", "--title", "Build", "--size", "400x120", "--text", "Compiling");
  try {
    await gtkwin("set", id, "--text", "Linking");
    await gtkwin("set", id, "--always-on-top");
    await gtkwin("move", id, "200", "120");
    await gtkwin("resize", id, "520", "240");
    await gtkwin("maximize", id);
    await gtkwin("unmaximize", id);
    await gtkwin("set", id, "--title", "Build finished", "--text", "Done");
    await gtkwin("info", id, "--json");
    if (desktop) {
      const path = join(ROOT, ".cache", "demo.png");
      await $.path(path).parentOrThrow().ensureDir();
      await screenshot(path, desktop);
      console.log(`Saved a screenshot as ${path}`);
    }
  } finally {
    await gtkwin("close", id);
    // On the user's display the host may hold their own windows. It ends by itself once it holds none.
    if (desktop) await gtkwin("quit");
  }
}

if (Deno.args.includes("--help")) {
  console.log(USAGE);
  Deno.exit();
}
if (Deno.args.some((arg) => arg !== "--private")) fail(USAGE);
const isPrivate = Deno.args.includes("--private") || !(Deno.env.get("DISPLAY") || Deno.env.get("WAYLAND_DISPLAY"));
await ensurePackages(isPrivate ? PACKAGES.demoWithoutDisplay : PACKAGES.demo);

try {
  if (isPrivate) console.log("Using a private Xvfb with openbox.");
  await using desktop = isPrivate ? await startDesktop("openbox", { width: 1024, height: 640 }) : undefined;
  await tour(desktop);
} catch (error) {
  if (!(error instanceof StepFailed)) throw error;
  fail(error.message);
}
