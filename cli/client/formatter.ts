import type { Rect } from "../../api/model/geometry/types.ts";
import { isObject, type JsonObject } from "../protocol.ts";
import { columns } from "./columns.ts";
import { printable, printableLines, toJson } from "./output.ts";

/** The columns of a table by their headings. Each is a key of the row, or a function of the row. */
export type Columns = Readonly<Record<string, string | ((row: JsonObject) => unknown)>>;

/** The ways to print one result, from which a command's `print` chooses. In a batch, each gives a single line. */
export class Formatter {
  readonly result: unknown;
  /** The objects in the result, which may be one or a list. */
  readonly rows: JsonObject[];
  readonly #oneLine: boolean;

  constructor(result: unknown, oneLine: boolean) {
    this.result = result;
    this.rows = [result].flat().filter(isObject);
    this.#oneLine = oneLine;
  }

  /** A table with a heading and a line for each row. */
  table(layout: Columns): string | undefined {
    if (this.#oneLine) return toJson(this.result);
    if (this.rows.length === 0) return undefined;
    const cellsOf = (row: JsonObject): string[] =>
      Object.values(layout).map((column) => cell(typeof column === "string" ? row[column] : column(row)));
    return columns([Object.keys(layout), ...this.rows.map(cellsOf)]);
  }

  /** A paragraph for each row, with a line for each key and its value. */
  details(): string {
    if (this.#oneLine) return toJson(this.result);
    const paragraphOf = (row: JsonObject): string =>
      columns(Object.entries(row).map(([key, value]) => [key, detail(key, value)]));
    return this.rows.map(paragraphOf).join("\n\n");
  }

  /** The result as indented JSON. */
  json(): string {
    return this.#oneLine ? toJson(this.result) : printableLines(JSON.stringify(this.result, null, 2));
  }

  /** A line for each row, with tabs between its values. */
  values(): string | undefined {
    return this.#joinLines(this.rows.map((row) => Object.values(row).map(cell).join("\t")));
  }

  /** One value of the first row. */
  field(key: string): string {
    return cell(this.rows[0][key]);
  }

  /** One value. Text keeps its line breaks and tabs, except in a batch. */
  text(value: unknown): string {
    if (typeof value !== "string") return cell(value);
    return this.#oneLine ? printable(value) : printableLines(value);
  }

  /** A line for each row, with the value that `pick` takes from it. */
  lines(pick: (row: JsonObject) => unknown): string | undefined {
    return this.#joinLines(this.rows.map((row) => this.text(pick(row))));
  }

  #joinLines(lines: string[]): string | undefined {
    if (lines.length === 0) return undefined;
    return lines.join(this.#oneLine ? "\t" : "\n");
  }
}

/** A value as `--null` prints it: with no escapes, and with nothing in place of the dash for an empty one. */
export function exactValue(value: unknown): string {
  if (typeof value === "string") return value;
  return value === null || String(value) === "" ? "" : cell(value);
}

/** A value as one field of a line. An empty value is a dash, since the shell's `read` would skip an empty field. */
export function cell(value: unknown): string {
  if (Array.isArray(value)) return value.map(cell).join(",") || "-";
  if (!isObject(value)) return printable(String(value ?? "")) || "-";
  const isRect = "x" in value && "width" in value;
  if (!isRect) return toJson(value);
  const { x, y, width, height } = value as unknown as Rect;
  return `${width}x${height}${withSign(x)}${withSign(y)}`;
}

function withSign(number: number): string {
  return number < 0 ? `${number}` : `+${number}`;
}

// X11's own tools show a window id in hexadecimal.
function detail(key: string, value: unknown): string {
  return key === "xid" && typeof value === "number" ? `0x${value.toString(16)}` : cell(value);
}
