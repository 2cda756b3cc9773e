import { currentDesktop } from "./tool.ts";

/** What became of a request on one desktop. */
export type Outcome = "works" | "refused" | "unsupported";

/** One line of the file that GTKWIN_TEST_OUTCOMES names. */
export interface OutcomeRecord {
  feature: string;
  outcome: Outcome;
  desktop: string;
}

/**
 * Notes for the matrix's table what a feature did on this desktop. Call it after the assertions that prove it.
 * Outside the matrix it only checks its argument.
 */
export function recordOutcome(feature: string, outcome: Outcome): void {
  if (!["works", "refused", "unsupported"].includes(outcome)) throw new TypeError(`Not an outcome: ${outcome}`);
  const path = Deno.env.get("GTKWIN_TEST_OUTCOMES");
  if (!path) return;
  const record: OutcomeRecord = { feature, outcome, desktop: currentDesktop().name };
  Deno.writeTextFileSync(path, `${JSON.stringify(record)}\n`, { append: true });
}
