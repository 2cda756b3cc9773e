import type { Rect } from "../../api/model/geometry/types.ts";
import { isObject, type JsonObject } from "../protocol.ts";
import type { CommandName } from "../table/commands.ts";
import { columns } from "./columns.ts";
import { printable, printableLines, toJson } from "./output.ts";
import type { Invocation } from "./parse.ts";

type Layout = Readonly<Record<string, (row: JsonObject) => unknown>>;

const STATES = ["focused", "maximized", "minimized", "fullscreen", "alwaysOnTop", "keepBelow", "sticky"];
const field = (name: string) => (row: JsonObject): unknown => row[name];
const size = ({ width, height }: JsonObject): string => `${width}x${height}`;
const position = ({ x, y }: JsonObject): string | null => x === null ? null : `${x},${y}`;

const TABLES: Partial<Record<CommandName, Layout>> = {
  "list": {
    ID: field("id"),
    NAME: field("name"),
    CLASS: field("wmClass"),
    POSITION: position,
    SIZE: size,
    WORKSPACE: field("workspace"),
    STATE: (row) => row.visible ? STATES.filter((state) => row[state]) : "hidden",
    TITLE: field("title"),
  },
  "monitors": {
    INDEX: field("index"),
    NAME: field("name"),
    POSITION: position,
    SIZE: size,
    "WORK AREA": field("workArea"),
    SCALE: field("scale"),
    PRIMARY: field("primary"),
  },
  "plugin list": {
    NAME: field("name"),
    VERSION: field("version"),
    ERRORS: field("errors"),
    DESCRIPTION: field("description"),
    "LAST ERROR": field("lastError"),
  },
};

/** A result as people and shells read it, or `undefined` if it has nothing to say. `oneLine` is for `batch`. */
export function render({ name, params }: Invocation, result: unknown, oneLine: boolean): string | undefined {
  const rows = [result].flat().filter(isObject);
  const lines = (texts: string[]): string | undefined =>
    texts.length > 0 ? texts.join(oneLine ? "\t" : "\n") : undefined;
  if (params.fields) return lines(rows.map((row) => Object.values(row).map(cell).join("\t")));
  const layout = TABLES[name];
  if (oneLine && (layout || name === "info" || name === "plugin configure")) return toJson(result);
  if (layout) {
    const cells = rows.map((row) => Object.values(layout).map((read) => cell(read(row))));
    return rows.length > 0 ? columns([Object.keys(layout), ...cells]) : undefined;
  }
  const text = (value: unknown): string =>
    typeof value === "string" ? (oneLine ? printable : printableLines)(value) : cell(value);
  switch (name) {
    case "info":
      return rows.map((row) => columns(Object.entries(row).map(([key, value]) => [key, described(key, value)])))
        .join("\n\n");
    case "pointer":
    case "workspaces":
      return Object.values(rows[0]).join("\t");
    case "widget get":
      return text(result ?? "");
    case "wait":
      return lines(
        rows.map((row) =>
          text(row.label ?? row.handler ?? actionOf(row) ?? row.title ?? row.id ?? Object.values(row).join("\t"))
        ),
      );
    case "run":
    case "jump":
      return cell(rows[0].id);
    case "plugin load":
      return cell(rows[0].name);
    case "plugin configure":
      return printableLines(JSON.stringify(result, null, 2));
  }
}

function actionOf({ name, target }: JsonObject): string | undefined {
  return name === undefined ? undefined : target === null ? `${name}` : `${name}\t${target}`;
}

/** The values of a result as `--null` prints them. */
export function exactValues(name: CommandName, result: unknown): string[] {
  return (name === "widget get" ? [result] : [result].flat().filter(isObject).flatMap(Object.values)).map(exactValue);
}

/** A value with no escapes, in which nothing is empty. */
export function exactValue(value: unknown): string {
  return typeof value === "string" ? value : value === null || String(value) === "" ? "" : cell(value);
}

function described(key: string, value: unknown): string {
  return key === "xid" && typeof value === "number" ? `0x${value.toString(16)}` : cell(value);
}

/** A value as one field of a line. Nothing is a dash, since `read` would skip an empty field. */
export function cell(value: unknown): string {
  if (Array.isArray(value)) return value.map(cell).join(",") || "-";
  if (!isObject(value)) return printable(String(value ?? "")) || "-";
  if (!("x" in value && "width" in value)) return toJson(value);
  const { x, y, width, height } = value as unknown as Rect;
  return `${width}x${height}${x < 0 ? "" : "+"}${x}${y < 0 ? "" : "+"}${y}`;
}
