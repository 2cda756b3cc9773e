import { GtkwinError } from "./errors.ts";

/** The version of gtkwin. */
export const version: string = "0.3.0";

// The oldest Deno that gtkwin runs on.
const LEAST_MAJOR = 2;
const LEAST_MINOR = 9;

/** Throws `unavailable` on a Deno that is too old. */
export function requireDeno(found: string = Deno.version.deno): void {
  const [major, minor] = found.split(".").map(Number);
  if (major > LEAST_MAJOR || (major === LEAST_MAJOR && minor >= LEAST_MINOR)) return;
  throw new GtkwinError("unavailable", `Deno ${LEAST_MAJOR}.${LEAST_MINOR} or newer is needed, and this is ${found}.`);
}
