import { libc } from "./libc.ts";

const LAST_SIGNAL = 64;
const SIGPIPE = 13;
const SIG_DFL = null;
const SIG_IGN = 1n;
/** Room for a `struct sigaction`, in words of 64 bits. Its first word is the handler. */
const SIGACTION_WORDS = 32;

/**
 * Stops ignoring the signals that the calling script ignored, as a background job does SIGINT and SIGQUIT. The programs
 * of every later caller's plugins and keys would otherwise inherit that. SIGPIPE stays, since Deno itself ignores it.
 */
export function resetIgnoredSignals(): void {
  for (let signal = 1; signal <= LAST_SIGNAL; signal++) {
    if (signal !== SIGPIPE && isIgnored(signal)) libc.signal(signal, SIG_DFL);
  }
}

function isIgnored(signal: number): boolean {
  const action = new BigUint64Array(SIGACTION_WORDS);
  return libc.sigaction(signal, null, action) === 0 && action[0] === SIG_IGN;
}
