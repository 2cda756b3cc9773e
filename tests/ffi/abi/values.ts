import type { StructClaim } from "./claims.ts";
import { evaluate, GTK_MINOR } from "./compiler.ts";
import { identifiers } from "./headers.ts";
import { NEWER } from "./newer.ts";

/** Compares C expressions with the numbers claimed for them. */
function differences(claims: [string, number | bigint][]): string[] {
  const isDeclared = (expression: string) => expression.match(/\w+/g)!.every((word) => identifiers.has(word));
  const values = evaluate(claims.map(([expression]) => expression).filter(isDeclared));
  return claims.flatMap(([expression, claimed]) => {
    const value = values.get(expression);
    if (value === undefined) {
      return [`${expression} is in no header (if it is newer than GTK 4.8, list it in newer.ts)`];
    }
    return value === BigInt(claimed) ? [] : [`${expression} is ${value}, not ${claimed}`];
  });
}

/** How constants differ from the headers. */
export function constantMismatches(claims: [string, number | bigint][]): string[] {
  return differences(claims.filter(([name]) => (NEWER[name] ?? 0) <= GTK_MINOR));
}

/** How struct sizes and field offsets differ from the headers. */
export function layoutMismatches(claims: Record<string, StructClaim>): string[] {
  return differences(
    Object.entries(claims).flatMap(([name, { size, fields }]): [string, number][] => [
      ...size === undefined ? [] : [[`sizeof(${name})`, size] as [string, number]],
      ...Object.entries(fields).map(([field, offset]): [string, number] => [`offsetof(${name}, ${field})`, offset]),
    ]),
  );
}
