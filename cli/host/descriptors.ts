import { libc, Open, openDescriptor } from "./libc.ts";

const F_GETFD = 1;

/**
 * Closes what the calling script had open beyond the standard three. A pipe on descriptor 3, or a `flock` on 9, would
 * otherwise be held for as long as any window is. Deno's own descriptors are close-on-exec, and inherited ones are not.
 */
export function closeInherited(): void {
  for (const [descriptor] of openDescriptors()) {
    const isInherited = descriptor > 2 && libc.fcntl(descriptor, F_GETFD) === 0;
    if (isInherited) libc.close(descriptor);
  }
}

/** Sends standard output and error to the end of a file: GTK's, Deno's own copies, and those of any child. */
export function redirectOutput(path: string): void {
  const file = openDescriptor(path, Open.WRITE | Open.APPEND);
  if (file < 0) return;
  const open = openDescriptors();
  for (const [descriptor, target] of open) {
    const isCopy = descriptor > 2 && target.startsWith("pipe:") && [open.get(1), open.get(2)].includes(target);
    if (isCopy) libc.dup3(file, descriptor, Open.CLOEXEC);
  }
  for (const descriptor of [1, 2]) libc.dup3(file, descriptor, 0);
  libc.close(file);
}

/** This process's descriptors, each with what it is open on. */
export function openDescriptors(): Map<number, string> {
  const found = new Map<number, string>();
  try {
    for (const { name } of [...Deno.readDirSync("/proc/self/fd")]) {
      // The listing's own descriptor is listed too, and is closed by now.
      if (libc.fcntl(Number(name), F_GETFD) >= 0) found.set(Number(name), Deno.readLinkSync(`/proc/self/fd/${name}`));
    }
  } catch {
    // Without /proc there is no list to go by.
  }
  return found;
}
