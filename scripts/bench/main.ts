import $ from "dax";
import { ROOT, startDesktop } from "../../tests/support/mod.ts";
import { ensurePackages, fail } from "../setup/install.ts";
import { PACKAGES } from "../setup/packages.ts";
import { choiceRows } from "./choice_rows.ts";
import { commandRows } from "./command_rows.ts";
import { hotkeyRows } from "./hotkey_rows.ts";
import { idleRows } from "./idle_rows.ts";
import { layoutRows } from "./layout_rows.ts";
import { libraryRows } from "./library_rows.ts";
import { describe, machine, replaceFigures, type Result, table } from "./report.ts";
import { Stage } from "./stage.ts";
import { waylandRows } from "./wayland_rows.ts";

const ROWS = [...libraryRows, ...idleRows, ...commandRows, ...layoutRows, ...choiceRows, ...hotkeyRows, ...waylandRows];

const USAGE = `Usage: deno task bench [--write] [part of a row's name ...]

Measures gtkwin beside its rivals on private desktops. --write puts the table in docs/performance.md.
Rows: ${ROWS.map(({ name }) => name).join(", ")}`;

if (Deno.args.includes("--help")) {
  console.log(USAGE);
  Deno.exit();
}
const write = Deno.args.includes("--write");
const filters = Deno.args.filter((arg) => arg !== "--write");
const unknown = filters.find((filter) => !ROWS.some(({ name }) => name.includes(filter)));
if (unknown !== undefined) fail(`No row matches "${unknown}".\n\n${USAGE}`);
if (write && filters.length > 0) fail("--write replaces the whole table, so it takes no list of rows.");
const chosen = ROWS.filter(({ name }) => filters.length === 0 || filters.some((filter) => name.includes(filter)));

const page = $.path(ROOT).join("docs", "performance.md");
// Find out about missing markers now, and not after the whole run.
if (write) replaceFigures(await page.readText(), "");

await ensurePackages(PACKAGES.bench);
await using desktop = await startDesktop("openbox", { width: 1920, height: 1080 });
const stage = new Stage(desktop);
await stage.build();
const hardware = `${await machine()} Load average before the run: ${Deno.loadavg()[0].toFixed(2)}.`;
console.log(`${hardware}\nAll figures are medians.\n`);

const results: Result[] = [];
for (const row of chosen) {
  await stage.windows(0);
  const result = { row, figures: await row.measure(stage).finally(() => stage.gtkwin("quit")) };
  console.log(describe(result));
  results.push(result);
}

const verdicts = results.flatMap(({ row, figures }) => row.judge?.(figures).met ?? []);
console.log(`\n${verdicts.filter(Boolean).length} of ${verdicts.length} targets met.`);
if (write) {
  await page.writeText(replaceFigures(await page.readText(), `${hardware}\n\n${table(results)}`));
  await $`${Deno.execPath()} fmt --quiet ${page}`.cwd(ROOT);
}
