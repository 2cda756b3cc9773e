import $ from "dax";
import { type Figures, OURS, type Row } from "./row.ts";

/** A row that has been measured. */
export interface Result {
  row: Row;
  figures: Figures;
}

const START = "<!-- bench -->";
const END = "<!-- /bench -->";
const HEADINGS = ["Work", "gtkwin", "Ratio", "Target", "Result"];

function rounded(value: number): string {
  return value >= 100 ? value.toFixed(0) : String(Number(value.toPrecision(value >= 10 ? 3 : 2)));
}

function cells({ row, figures }: Result): string[] {
  const { [OURS]: ours, ...others } = figures;
  const { ratio = "", target = "", met } = row.judge?.(figures) ?? {};
  const beside = Object.entries(others).map(([name, value]) => `${name} ${rounded(value)}`).join("; ");
  const result = met === undefined ? "" : met ? "met" : "missed";
  return [row.work, `${rounded(ours)} ${row.unit}`, beside, ratio, target, result];
}

/** A result as it is shown in a terminal. */
export function describe(result: Result): string {
  const [work, ours, beside, ratio, target, verdict] = cells(result);
  const judged = [ratio, target && `target ${target}: ${verdict}`].filter(Boolean).join(", ");
  return [`${result.row.name}: ${work}`, [`${OURS} ${ours}`, beside].filter(Boolean).join("; "), judged]
    .filter(Boolean).join("\n    ");
}

/** The hardware and the versions, in a sentence. */
export async function machine(): Promise<string> {
  const processor = /^model name\s*: (.*)$/m.exec(await Deno.readTextFile("/proc/cpuinfo"))?.[1] ?? Deno.build.arch;
  const system = /^PRETTY_NAME="(.*)"$/m.exec(await Deno.readTextFile("/etc/os-release"))?.[1] ?? Deno.build.os;
  const memory = Math.round(Deno.systemMemoryInfo().total / 2 ** 30);
  const packages = [
    "gjs",
    "python3-gi",
    "yad",
    "zenity",
    "rofi",
    "xdotool",
    "wmctrl",
    "openbox",
    "sway",
    "kwin-wayland",
  ];
  const listed = await $`dpkg-query --show --showformat ${"${Package} ${source:Upstream-Version}\\n"} ${packages}`
    .noThrow().stderr("null").lines();
  const versions = [`Deno ${Deno.version.deno}`, `GTK ${await $`pkg-config --modversion gtk4`.text()}`, ...listed];
  return `${processor}, ${navigator.hardwareConcurrency} cores, ${memory} GB, ${system}; ` +
    `${versions.filter(Boolean).join(", ")}.`;
}

/** The results as a Markdown table, for `deno fmt` to align, and a list of the rivals' figures. */
export function table(results: readonly Result[]): string {
  const rows = results.map(cells);
  const lines = [HEADINGS, HEADINGS.map(() => "-"), ...rows.map((row) => row.toSpliced(2, 1))];
  const rivals = rows.filter((row) => row[2]).map(([work, , beside]) => `- ${work}: ${beside}`);
  return [...lines.map((row) => `| ${row.join(" | ")} |`), "", "Beside it, in the same units:", "", ...rivals].join(
    "\n",
  );
}

/** `page` with `text` between its two markers. */
export function replaceFigures(page: string, text: string): string {
  const start = page.indexOf(START);
  const end = page.indexOf(END, start);
  if (start < 0 || end < 0) throw new Error(`The page has no ${START} followed by ${END}.`);
  return `${page.slice(0, start)}${START}\n\n${text}\n\n${page.slice(end)}`;
}
