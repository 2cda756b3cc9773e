// What a process inherits and Deno, or the shell that runs bin/gtkwin, changes before our code runs.

/** What bin/gtkwin inherited: two lines of /proc, and then the variables that a shell may drop, in base64. */
const NOTES_VARIABLE = "GTKWIN_INHERITED";

/** What the caller would have handed on to a program. */
export interface Inheritance {
  /** The soft limit on open files, which Deno raises to the hard one. */
  openFiles?: bigint;
  /** The ignored signals, with bit 0 for signal 1. Deno ignores SIGPIPE, whatever its caller did. */
  ignoredSignals: bigint;
  /** The variables whose names a shell would not accept, such as bash's exported functions. dash drops them. */
  variables: Record<string, string>;
}

let notes: string | undefined;

/** Takes the notes of bin/gtkwin out of the environment, so that no other process gets them. */
export function takeInheritanceNotes(): void {
  notes = Deno.env.get(NOTES_VARIABLE);
  Deno.env.delete(NOTES_VARIABLE);
}

/** What this process was started with. Without the notes of bin/gtkwin, its parent's limit stands in. */
export function inheritance(): Inheritance {
  const text = notes ?? parentLimits();
  const openFiles = /^Max open files +(\d+)/m.exec(text)?.[1];
  const ignoredSignals = /^SigIgn:\s+([\da-f]+)$/m.exec(text)?.[1] ?? "0";
  const encoded = /^Variables:([\w+/=\n]*)$/m.exec(text)?.[1] ?? "";
  const entries = new TextDecoder().decode(Uint8Array.fromBase64(encoded)).split("\0");
  return {
    openFiles: openFiles === undefined ? undefined : BigInt(openFiles),
    ignoredSignals: BigInt(`0x${ignoredSignals}`),
    variables: Object.fromEntries(entries.filter((each) => /^[^=]+=/.test(each)).map((each) => each.split(/=(.*)/s))),
  };
}

function parentLimits(): string {
  try {
    return Deno.readTextFileSync(`/proc/${Deno.ppid}/limits`);
  } catch {
    // Deno lets only a program with every permission read /proc.
    return "";
  }
}
