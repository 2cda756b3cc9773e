// Warnings for the person who runs a program. The command's host has no terminal, so it collects them for its client.

let collected: string[] | undefined;

/** Prints a warning on standard error, and adds it to the list of a running {@linkcode collectWarnings}. */
export function warn(message: string): void {
  console.warn(`gtkwin: warning: ${message}`);
  collected?.push(message);
}

/** Runs a task, and adds to `warnings` those that it gives before it returns or first awaits. */
export function collectWarnings<T>(warnings: string[], task: () => T): T {
  const outer = collected;
  collected = warnings;
  try {
    return task();
  } finally {
    collected = outer;
  }
}
