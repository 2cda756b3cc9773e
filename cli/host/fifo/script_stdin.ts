import type { Reader } from "../../lines.ts";
import { libc, Open, openDescriptor } from "../libc.ts";
import { type Poller, Ready } from "./poller.ts";

/** Where bin/gtkwin keeps a copy of its standard input. Its descriptor 0 is another pipe while it reads the reply. */
const STDIN_COPY = 4;

/**
 * Reads the standard input of a script until `gone` is aborted, if that is a pipe, or a regular file that nobody has
 * read from. The host opens such a file anew, so the script's own place in it does not move.
 */
export function openStdin(pid: number, poller: Poller, gone: AbortSignal): Reader | undefined {
  if (gone.aborted || !canOpenStdin(pid)) return undefined;
  const descriptor = openDescriptor(`/proc/${pid}/fd/${STDIN_COPY}`, Open.READ | Open.NONBLOCK);
  if (descriptor < 0) return undefined;
  gone.addEventListener("abort", () => libc.close(descriptor));
  return {
    async read(buffer) {
      // Input that is always ready must not keep the host from its windows and its other clients.
      await new Promise((resolve) => setImmediate(resolve));
      while (!gone.aborted) {
        const count = libc.read(descriptor, buffer, buffer.length);
        // 0 is the end of the input. -1 is taken for a pipe that is empty for now.
        if (count >= 0) return count || null;
        await poller.until(descriptor, Ready.READ, gone);
      }
      throw gone.reason;
    },
  };
}

/** Whether {@linkcode openStdin} can read the standard input of a script. */
export function canOpenStdin(pid: number): boolean {
  try {
    const { isFifo, isFile, size } = Deno.statSync(`/proc/${pid}/fd/${STDIN_COPY}`);
    const isUnread = /^pos:\s+0$/m.test(Deno.readTextFileSync(`/proc/${pid}/fdinfo/${STDIN_COPY}`));
    // A file of the kernel's has no size, and reading it may wait or fail.
    return Boolean(isFifo) || (isFile && size > 0 && isUnread);
  } catch {
    return false;
  }
}
