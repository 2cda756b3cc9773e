import type { FunctionClaim } from "./claims.ts";
import { GTK_MINOR } from "./compiler.ts";
import { introduced } from "./gir.ts";
import { prototypes } from "./headers.ts";
import { BASELINE, NEWER, NEWEST_CHECKED } from "./newer.ts";

const COMPLETE_FAMILIES = /^(gtk_window|gdk_toplevel|gdk_surface|gdk_popup)_/;

/** The functions of the window, surface, toplevel and popup families that the installed GTK has and no table does. */
export function missingFunctions(claims: FunctionClaim[]): string[] {
  const claimed = new Set(claims.map(({ name }) => name));
  const installed = new Set([...introduced.keys(), ...prototypes.keys()]);
  return [...installed].filter((name) => COMPLETE_FAMILIES.test(name) && !claimed.has(name)).sort();
}

/** Whether GTK, or a library that it links, exports the symbol. A macro or inline function fails this. */
function isExported(name: string): boolean {
  const { symbols } = Deno.dlopen("libgtk-4.so.1", { [name]: { parameters: [], result: "void", optional: true } });
  return symbols[name] !== null;
}

function problemWith({ name, optional }: FunctionClaim): string | null {
  if (!prototypes.has(name)) {
    if (!optional) return "is in no header (is it a macro, newer than GTK 4.8, or is a header missing in compiler.ts?)";
    // Only a newer GTK can tell a new name from a misspelt one.
    const isNewer = name in NEWER ? NEWER[name] > GTK_MINOR : GTK_MINOR < NEWEST_CHECKED;
    return isNewer ? null : `is not in GTK 4.${GTK_MINOR} and is not listed in newer.ts`;
  }
  if (!isExported(name)) return "is not exported by GTK or a library that it links";
  // The GIR files date only GTK's own functions. For the others, the run on the baseline decides.
  const since = introduced.get(name) ?? (GTK_MINOR === BASELINE ? 0 : undefined);
  if (since === undefined || since > BASELINE === Boolean(optional)) return null;
  return optional
    ? `is in GTK 4.${BASELINE}, so it must not be optional`
    : `needs GTK 4.${since}, so it must be optional`;
}

/** Entries that do not exist, or that are optional when they should not be, or the reverse. */
export function availabilityMismatches(claims: FunctionClaim[]): string[] {
  return claims.flatMap((claim) => {
    const problem = problemWith(claim);
    return problem ? [`${claim.file}: ${claim.name}: ${problem}`] : [];
  });
}
