import type { ErrorCode } from "../../ffi/error.ts";
import { GtkwinError } from "./errors.ts";

// The library calls an option `minWidth`, and the command calls it `--min-width`. An error therefore records which
// parts of its message are option names, so that the command can print them as flags.

/** A message in parts: plain text, and the options that it names. */
export type Wording = readonly (string | { option: string })[];

const wordings = new WeakMap<object, Wording>();

/** Marks the name of an option in a message. */
export function option(name: string): { option: string } {
  return { option: name };
}

/** A tag for a template in which some values are an {@linkcode option}. */
export function words(texts: TemplateStringsArray, ...values: (string | number | { option: string })[]): Wording {
  const parts = values.map((value) => typeof value === "object" ? value : String(value));
  return texts.flatMap((text, at) => at < parts.length ? [text, parts[at]] : [text]);
}

/** A wording as text, with each option called what `nameOf` gives. */
export function spell(wording: Wording, nameOf: (option: string) => string = (name) => name): string {
  return wording.map((part) => typeof part === "string" ? part : nameOf(part.option)).join("");
}

/** An error whose message names options. */
export function optionError(code: ErrorCode, wording: Wording): GtkwinError {
  const error = new GtkwinError(code, spell(wording));
  wordings.set(error, wording);
  return error;
}

/** The `invalid` error for two options that exclude each other. */
export function conflict(first: string, second: string): GtkwinError {
  return optionError("invalid", words`Cannot use ${option(first)} and ${option(second)} together. Choose one.`);
}

/** The wording of an error that names options. */
export function wordingOf(error: unknown): Wording | undefined {
  return wordings.get(error as object);
}
