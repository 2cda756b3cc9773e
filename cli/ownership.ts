// Under `sudo -E`, root has the environment of another user, and must leave nothing in that user's directories.
// is_usable and cache_would_intrude in bin/gtkwin apply the same rules.

const STICKY = 0o1000;
const WRITABLE_BY_OTHERS = 0o022;

/** The XDG base directories that programs write in, and where each is in a home directory. */
export const BASE_DIRECTORIES = {
  XDG_CACHE_HOME: ".cache",
  XDG_CONFIG_HOME: ".config",
  XDG_DATA_HOME: ".local/share",
  XDG_STATE_HOME: ".local/state",
} as const;

/** Whether a directory is there, and is another user's. One that is for everyone, as /tmp is, is nobody's. */
export function isAnotherUsers(directory: string): boolean {
  const info = statIfThere(directory);
  return info !== undefined && belongsToAnother(info);
}

/** Whether writing in a directory, which may have to be made first, would leave our files in another user's. */
export function wouldIntrude(directory: string): boolean {
  const info = statIfThere(directory);
  if (!info) {
    const hasParentBelowRoot = /^\/[^/]*\//.test(directory);
    return hasParentBelowRoot && wouldIntrude(directory.replace(/\/[^/]*$/, ""));
  }
  // Only root, or a directory that others may write in, would let the write succeed.
  return belongsToAnother(info) && (Deno.uid() === 0 || ((info.mode ?? 0) & WRITABLE_BY_OTHERS) !== 0);
}

/** A base directory, as this process's environment has it. */
export function baseDirectory(variable: keyof typeof BASE_DIRECTORIES): string {
  const given = Deno.env.get(variable);
  return given?.startsWith("/") ? given : `${Deno.env.get("HOME") ?? ""}/${BASE_DIRECTORIES[variable]}`;
}

function belongsToAnother({ uid, mode }: Deno.FileInfo): boolean {
  return uid !== Deno.uid() && ((mode ?? 0) & STICKY) === 0;
}

/** What is at a path, if it can be reached. */
export function statIfThere(path: string): Deno.FileInfo | undefined {
  try {
    return Deno.statSync(path);
  } catch (error) {
    if (error instanceof Deno.errors.NotCapable) throw error;
    return undefined;
  }
}
