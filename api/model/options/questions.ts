import { invalid, quote } from "../errors.ts";
import { longText, rows } from "./content.ts";
import { boolean, checkFields, integer, type Kind, listOf, mustBe, number, oneOf, parseNumber, text } from "./kinds.ts";

// The values that questions (dialogs that ask the user something) take. Each `Kind` checks a value and parses it from
// a command-line word. The command runs the same checks before it contacts the background process.

/** One line of a form. `value` is what it starts with. */
export type FormField =
  | { kind: "text" | "password" | "date" | "file"; label: string; value?: string }
  | { kind: "number"; label: string; value?: number }
  | { kind: "check"; label: string; value?: boolean }
  | { kind: "choice"; label: string; items: readonly string[]; value?: string };

/** A type of file that a file chooser offers to show. */
export interface FileFilter {
  /** What the chooser calls it. */
  name: string;
  /** Patterns for the names of its files, such as `*.png`. Case counts. */
  patterns: readonly string[];
}

/** The most decimal places of a number that is asked for. */
export const MAX_DECIMALS = 6;
/** The greatest magnitude of a number that is asked for. A double holds every whole number up to it. */
export const MAX_NUMBER = 1e15;

const MAX_COLUMNS = 32;
const MAX_FIELDS = 100;
const MAX_FIELD_ITEMS = 1000;
const MAX_FILTERS = 64;
const MAX_PATTERNS = 64;
const MAX_PATH_BYTES = 4095;

const label = text(255);

/** What a message is about, which decides its icon. */
export const messageKind: Kind<"info" | "warning" | "error"> = oneOf(["info", "warning", "error"], "KIND");

/** The path that a file chooser starts at. */
export const startPath: Kind<string> = text(MAX_PATH_BYTES);

/** A number that a question can show without rounding it. */
export const askedNumber: Kind<number> = {
  placeholder: "N",
  check(value, name) {
    const checked = number(-MAX_NUMBER, MAX_NUMBER).check(value, name);
    if (Number(checked.toFixed(MAX_DECIMALS)) === checked) return checked;
    throw mustBe(name, `a number with at most ${MAX_DECIMALS} decimal places`, value);
  },
  parse: parseNumber,
};

/** Whether a text is a day of the years 1 to 9999, written as `YYYY-MM-DD`. */
export function isDate(written: string): boolean {
  if (!/^(?!0000)\d{4}-\d\d-\d\d$/.test(written)) return false;
  // JavaScript reads February 30 as a day in March, so the date must read back the same. An invalid one gives `null`.
  return new Date(written).toJSON()?.startsWith(written) ?? false;
}

/** A day, as `YYYY-MM-DD`. */
export const date: Kind<string> = {
  placeholder: "YYYY-MM-DD",
  check(value, name) {
    if (typeof value === "string" && isDate(value)) return value;
    throw mustBe(name, "a date, as YYYY-MM-DD", value);
  },
  parse: (word) => word,
};

/** The titles of the columns of a choice. */
export const columnTitles: Kind<readonly string[]> = repeated(label, MAX_COLUMNS, "TITLE");

/** The items of a choice that are selected at first. A single string counts as a list of one. */
export const pickedItems: Kind<readonly string[]> = {
  placeholder: "ITEM",
  check: (value, name) => rows.check(typeof value === "string" ? [value] : value, name),
  parse: (word) => [word],
};

/** What a choice answers with in place of a whole item: its cell in a column, from 1, or its position. */
export const printedPart: Kind<number | "index"> = {
  placeholder: "N|index",
  keywords: ["index"],
  check(value, name) {
    if (value === "index") return value;
    if (typeof value === "number") return integer(1, MAX_COLUMNS).check(value, name);
    throw mustBe(name, `the number of a column, or "index"`, value);
  },
  parse: parseNumber,
};

const fileFilter: Kind<FileFilter> = {
  check(value, name) {
    const filter = checkFields(value, { name: label, patterns: listOf(label, MAX_PATTERNS) }, name);
    if (filter.name && filter.patterns?.length) return { name: filter.name, patterns: filter.patterns };
    throw invalid(`${name} needs a name and at least one pattern, as in "Images:*.png *.jpg".`);
  },
  parse(word) {
    const colon = word.lastIndexOf(":");
    const patterns = word.slice(colon + 1).split(" ").filter(Boolean);
    return { name: colon < 0 ? word : word.slice(0, colon), patterns };
  },
};

/** The filters of a file chooser. The command writes each as `NAME:*.a *.b`, or as the patterns alone. */
export const fileFilters: Kind<readonly FileFilter[]> = repeated(fileFilter, MAX_FILTERS, "NAME:PATTERNS");

/** The check for the starting `value` of each kind of field. */
const FIELD_VALUES: Readonly<Record<FormField["kind"], Kind>> = {
  text: longText,
  password: longText,
  number: askedNumber,
  date,
  check: boolean,
  choice: longText,
  file: startPath,
};
const fieldKind = oneOf(Object.keys(FIELD_VALUES) as FormField["kind"][], "KIND");
const fieldItems = listOf(text(), MAX_FIELD_ITEMS);
const fieldList = listOf({ check: checkField, parse: parseField }, MAX_FIELDS);

/** The fields of a form. The command writes each as `KIND:LABEL[=VALUE]`. */
export const formFields: Kind<readonly FormField[]> = {
  ...fieldList,
  placeholder: "FIELD",
  check(value, name) {
    const fields = fieldList.check(value, name);
    if (fields.length === 0) throw invalid("A form needs at least one field.");
    const labels = fields.map((field) => field.label);
    const twice = labels.find((each, index) => labels.indexOf(each) !== index);
    if (twice === undefined) return fields;
    throw invalid(`Two fields have the label ${quote(twice)}. Answers go by label, so give each its own.`);
  },
};

/** A list that the command takes as one word for each entry. */
function repeated<T>(entry: Kind<T>, limit: number, placeholder: string): Kind<readonly T[]> {
  return { ...listOf(entry, limit), placeholder, parse: (word) => [entry.parse(word)] };
}

function checkField(written: unknown): FormField {
  const given = typeof written === "string" ? parseField(written) : written;
  if (typeof given !== "object" || given === null) throw mustBe("A field", `KIND:LABEL, as in "text:Name"`, given);
  const kind = fieldKind.check((given as FormField).kind, "The kind of a field");
  const kinds: Record<string, Kind> = { kind: fieldKind, label, value: FIELD_VALUES[kind] };
  if (kind === "choice") kinds.items = fieldItems;
  const field = checkFields(given, kinds, `a ${kind} field`) as FormField;
  if (!field.label) throw invalid(`A ${kind} field needs a label.`);
  if (field.kind !== "choice") return field;
  if (!field.items?.length) throw invalid(`The choice ${quote(field.label)} needs at least one item.`);
  if (field.value === undefined || field.items.includes(field.value)) return field;
  throw invalid(`The choice ${quote(field.label)} has no item ${quote(field.value)} to start with.`);
}

// Splits `KIND:LABEL[=VALUE]`. What is malformed is passed on, for `checkField` to refuse.
function parseField(word: string): unknown {
  const parts = /^([^:]*):([^=]*)(?:=(.*))?$/s.exec(word);
  if (!parts) return word;
  const [, kind, label, value] = parts;
  if (value === undefined || !Object.hasOwn(FIELD_VALUES, kind)) return { kind, label };
  if (kind === "choice") return { kind, label, items: value.split("|") };
  return { kind, label, value: FIELD_VALUES[kind as FormField["kind"]].parse(value) };
}
