import type { OutcomeRecord } from "../../tests/support/outcomes.ts";

/** What the tests recorded on one desktop. */
export interface Column {
  title: string;
  records: OutcomeRecord[];
}

const MOST_COLUMNS = 5;
const START = "<!-- matrix -->";
const END = "<!-- /matrix -->";

function cell({ records }: Column, feature: string): string {
  const outcomes = new Set(records.filter((record) => record.feature === feature).map(({ outcome }) => outcome));
  return [...outcomes].sort().reverse().join(", ") || "not tested";
}

/** Columns in even groups, each narrow enough to read as plain text. */
export function narrowGroups(columns: Column[]): Column[][] {
  const count = Math.ceil(columns.length / MOST_COLUMNS);
  const size = Math.ceil(columns.length / count);
  return Array.from({ length: count }, (_, at) => columns.slice(at * size, (at + 1) * size));
}

/** A Markdown table of features by desktops, aligned as `deno fmt` aligns it. */
export function renderTable(columns: Column[]): string {
  const features = new Set(columns.flatMap(({ records }) => records.map(({ feature }) => feature)));
  const rows = [
    ["Feature", ...columns.map(({ title }) => title)],
    ...[...features].sort().map((name) => [name.replaceAll("|", "\\|"), ...columns.map((one) => cell(one, name))]),
  ];
  const widths = rows[0].map((_, index) => Math.max(...rows.map((row) => row[index].length)));
  rows.splice(1, 0, widths.map((width) => "-".repeat(width)));
  return rows.map((row) => `| ${row.map((text, index) => text.padEnd(widths[index])).join(" | ")} |`).join("\n");
}

/** `page` with `table` between its two markers. */
export function replaceTable(page: string, table: string): string {
  const start = page.indexOf(START);
  const end = page.indexOf(END, start);
  if (start < 0 || end < 0) throw new Error(`The page has no ${START} followed by ${END}.`);
  return `${page.slice(0, start)}${START}\n\n${table}\n\n${page.slice(end)}`;
}
