import { option, optionError, words } from "../../model/wording.ts";

/** The limits of an answer, and what it starts as. Numbers compare by size, and dates as `YYYY-MM-DD` in order. */
export interface Range<T extends number | string> {
  min: T;
  max: T;
  value?: T;
}

/** Throws `invalid` unless the limits are in order, with the value between them. */
export function checkRange<T extends number | string>({ min, max, value }: Range<T>): void {
  if (min > max) {
    throw optionError("invalid", words`${option("min")} is ${min}, which is past ${option("max")}, ${max}.`);
  }
  if (value !== undefined && (value < min || value > max)) {
    throw optionError("invalid", words`${option("value")} must be from ${min} to ${max}, not ${value}.`);
  }
}

/** The nearest value within the limits. */
export function clamp<T extends number | string>(value: T, { min, max }: Range<T>): T {
  if (value < min) return min;
  return value > max ? max : value;
}
