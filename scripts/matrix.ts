import $ from "dax";
import { DESKTOP_NAMES, type DesktopName, ROOT, WAYLAND_DESKTOPS, WLR_DESKTOPS } from "../tests/support/mod.ts";
import type { OutcomeRecord } from "../tests/support/outcomes.ts";
import type { Suite } from "./matrix/chroot.ts";
import { type Column, narrowGroups, renderTable, replaceTable } from "./matrix/table.ts";
import { conclude, readSummary, type Summary } from "./runner/summary.ts";
import { fail } from "./setup/install.ts";

interface Target {
  name: string;
  title: string;
  desktop: DesktopName;
  suite?: Suite;
}

const TITLES: Partial<Record<DesktopName, string>> = {
  none: "no WM",
  weston: "weston",
  xwayland: "weston, X11",
  gnome: "GNOME 43",
  kwin: "KWin 5",
  sway: "sway 1.7",
  i3: "i3 4.22",
};

function inSuite(suite: Suite, titles: Partial<Record<DesktopName, string>>): Target[] {
  return Object.entries(titles).map(([desktop, title]) => (
    { name: `${suite}-${desktop}`, title, desktop: desktop as DesktopName, suite }
  ));
}

/** The desktops that run only in a chroot. */
const NEWER_ONLY: readonly DesktopName[] = [...WLR_DESKTOPS, "cinnamon"];

const TARGETS: Target[] = [
  ...DESKTOP_NAMES.filter((name) => !NEWER_ONLY.includes(name)).map((name) => ({
    name,
    title: TITLES[name] ?? name,
    desktop: name,
  })),
  ...inSuite("trixie", { gnome: "GNOME 48", kwin: "KWin 6.3", sway: "sway 1.10", labwc: "labwc 0.8" }),
  ...inSuite("trixie", { openbox: "openbox, GTK 4.18", weston: "weston, GTK 4.18" }),
  ...inSuite("sid", { gnome: "GNOME 51", kwin: "KWin 6.7", sway: "sway 1.12", wayfire: "Wayfire 0.10" }),
  ...inSuite("sid", { cinnamon: "Cinnamon 6.6", i3: "i3 4.25" }),
  ...inSuite("sid", { openbox: "openbox, GTK 4.24", xfwm4: "xfwm4, GTK 4.24", weston: "weston, GTK 4.24" }),
];

const USAGE = `Usage: deno task matrix [--write] [desktop ...]

Runs the behaviour tests on each desktop and prints what works where. --write puts the tables in docs/test-results.md.
Desktops: ${TARGETS.map(({ name }) => name).join(", ")}`;

function folderFor(desktop: DesktopName): string {
  if (WLR_DESKTOPS.some((each) => each === desktop)) return "tests/wlr";
  return WAYLAND_DESKTOPS.some((each) => each === desktop) ? "tests/wayland" : "tests/behaviour";
}

async function runOn({ name, title, desktop, suite }: Target): Promise<Column & Summary> {
  console.log(`\n== ${name}`);
  // /tmp is shared with the chroot.
  const file = $.path(await Deno.makeTempFile({ dir: "/tmp", prefix: "gtkwin-outcomes-" }));
  const folders = desktop === "i3" ? [folderFor(desktop), "tests/i3"] : [folderFor(desktop)];
  const args = ["--desktop", desktop, ...suite ? [`--${suite}`] : [], ...folders];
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

const page = $.path(ROOT).join("docs", "test-results.md");
// Find out about missing markers now, and not after the whole run.
if (write) replaceTable(await page.readText(), "");

const targets = chosen.length > 0 ? chosen : TARGETS;
const columns: (Column & Summary)[] = [];
for (const target of targets) columns.push(await runOn(target));

// The Wayland desktops' suites have other rows than the rest, so each kind has a table.
const ofKind = (managed: boolean): Column[] =>
  columns.filter((_, index) => (folderFor(targets[index].desktop) !== "tests/behaviour") === managed);
const table = [ofKind(true), ofKind(false)].flatMap(narrowGroups).map(renderTable).join("\n\n");
console.log(`\n${table}\n`);
const total = { passed: 0, failed: 0 };
for (const { title, passed, failed } of columns) {
  console.log(`${failed ? "FAIL" : "ok  "} ${title} (${passed} of ${passed + failed})`);
  total.passed += passed;
  total.failed += failed;
}
if (write && total.failed > 0) console.log("docs/test-results.md is left as it was, since tests failed.");
else if (write) await page.writeText(replaceTable(await page.readText(), table));
conclude(total);
