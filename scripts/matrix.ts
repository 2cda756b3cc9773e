import $ from "dax";
import { DESKTOP_NAMES, type DesktopName, ROOT } from "../tests/support/mod.ts";
import type { OutcomeRecord } from "../tests/support/outcomes.ts";
import { type Column, renderTable, replaceTable } from "./matrix/table.ts";
import { conclude, readSummary, type Summary } from "./runner/summary.ts";
import { fail } from "./setup/install.ts";

interface Target {
  name: string;
  title: string;
  desktop: DesktopName;
  trixie?: boolean;
}

const TITLES: Partial<Record<DesktopName, string>> = { none: "no WM", weston: "Wayland", xwayland: "XWayland" };

const TARGETS: Target[] = [
  ...DESKTOP_NAMES.map((name) => ({ name, title: TITLES[name] ?? name, desktop: name })),
  { name: "trixie", title: "openbox, GTK 4.18", desktop: "openbox", trixie: true },
  { name: "trixie-weston", title: "Wayland, GTK 4.18", desktop: "weston", trixie: true },
];

const USAGE = `Usage: deno task matrix [--write] [desktop ...]

Runs tests/behaviour/ on each desktop and prints what works where. --write puts the table in docs/platforms.md.
Desktops: ${TARGETS.map(({ name }) => name).join(", ")}`;

async function runOn({ name, title, desktop, trixie }: Target): Promise<Column & Summary> {
  console.log(`\n== ${name}`);
  // /tmp is shared with the chroot.
  const file = $.path(await Deno.makeTempFile({ dir: "/tmp", prefix: "gtkwin-outcomes-" }));
  const args = ["--desktop", desktop, ...trixie ? ["--trixie"] : [], "tests/behaviour"];
  const run = await $`${Deno.execPath()} run -A scripts/test.ts ${args}`
    .cwd(ROOT).env("GTKWIN_TEST_OUTCOMES", file.toString()).stdout("inheritPiped").noThrow();
  const records = (await file.readText()).split("\n").filter(Boolean).map((line): OutcomeRecord => JSON.parse(line));
  await file.remove();
  // A test that starts a desktop of its own choosing says nothing about this one.
  return { title, records: records.filter((record) => record.desktop === desktop), ...readSummary(run) };
}

if (Deno.args.includes("--help")) {
  console.log(USAGE);
  Deno.exit();
}
const write = Deno.args.includes("--write");
const names = Deno.args.filter((arg) => arg !== "--write");
const chosen = names.map((name) => TARGETS.find((one) => one.name === name) ?? fail(`No "${name}".\n\n${USAGE}`));
if (write && names.length > 0) fail("--write replaces the whole table, so it takes no list of desktops.");

const page = $.path(ROOT).join("docs", "platforms.md");
// Find out about missing markers now, and not after the whole run.
if (write) replaceTable(await page.readText(), "");

const columns = [];
for (const target of chosen.length > 0 ? chosen : TARGETS) columns.push(await runOn(target));

const table = renderTable(columns);
console.log(`\n${table}\n`);
const total = { passed: 0, failed: 0 };
for (const { title, passed, failed } of columns) {
  console.log(`${failed ? "FAIL" : "ok  "} ${title} (${passed} of ${passed + failed})`);
  total.passed += passed;
  total.failed += failed;
}
if (write && total.failed > 0) console.log("docs/platforms.md is left as it was, since tests failed.");
else if (write) await page.writeText(replaceTable(await page.readText(), table));
conclude(total);
