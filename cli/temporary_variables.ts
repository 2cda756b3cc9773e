// Deno takes some settings only from the environment, as it starts. Whoever starts it for us notes what each such
// variable was, so that it can be put back before any program inherits it. bin/gtkwin writes the same notes.

/** A note is a variable with this prefix. It holds `=` and the user's value, or nothing if the user had none. */
const NOTE_PREFIX = "GTKWIN_WAS_";
const NAMES = ["DENO_DIR", "DENO_NO_PACKAGE_JSON", "DENO_NO_UPDATE_CHECK", "NO_COLOR"] as const;

/** Variables that are only for the start of a Deno of ours. */
export type TemporaryVariables = Partial<Record<typeof NAMES[number], string>>;

/** The same variables for a child process, each with its note. */
export function withNotes(variables: TemporaryVariables): Record<string, string> {
  const noted: Record<string, string> = {};
  for (const [name, value] of Object.entries(variables)) {
    const before = Deno.env.get(name);
    noted[name] = value;
    noted[NOTE_PREFIX + name] = before === undefined ? "" : `=${before}`;
  }
  return noted;
}

/** Puts back the variables that were changed for this process's start. */
export function restoreTemporaryVariables(): void {
  for (const name of NAMES) {
    const note = Deno.env.get(NOTE_PREFIX + name);
    if (note === undefined) continue;
    setVariable(name, note === "" ? undefined : note.slice(1));
    Deno.env.delete(NOTE_PREFIX + name);
  }
}

/** Sets a variable of this process, or removes it. */
export function setVariable(name: string, value: string | undefined): void {
  if (value === undefined) Deno.env.delete(name);
  else Deno.env.set(name, value);
}
