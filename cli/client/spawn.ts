// Starts a program as the command's caller would have. Deno.Command cannot: it drops root's groups, resets SIGPIPE,
// and hands on Deno's own limit on open files, which breaks programs that use select().
import {
  type ExitStatus,
  RUN_ID_VARIABLE,
  spawnDetached,
  type StartedProcess,
  startFailure,
} from "../../api/model/program.ts";
import { inheritance } from "./inheritance.ts";

const SYMBOLS = {
  posix_spawnp: { parameters: ["buffer", "buffer", "buffer", "buffer", "buffer", "buffer"], result: "i32" },
  posix_spawnattr_init: { parameters: ["buffer"], result: "i32" },
  posix_spawnattr_setflags: { parameters: ["buffer", "i16"], result: "i32" },
  posix_spawnattr_setsigdefault: { parameters: ["buffer", "buffer"], result: "i32" },
  posix_spawn_file_actions_init: { parameters: ["buffer"], result: "i32" },
  posix_spawn_file_actions_addopen: { parameters: ["buffer", "i32", "buffer", "i32", "u32"], result: "i32" },
  // glibc 2.34 and newer.
  posix_spawn_file_actions_addclosefrom_np: { parameters: ["buffer", "i32"], result: "i32", optional: true },
  posix_spawn_file_actions_destroy: { parameters: ["buffer"], result: "i32" },
  getrlimit: { parameters: ["i32", "buffer"], result: "i32" },
  setrlimit: { parameters: ["i32", "buffer"], result: "i32" },
  waitpid: { parameters: ["i32", "buffer", "i32"], result: "i32" },
  // glibc 2.32 and newer.
  sigabbrev_np: { parameters: ["i32"], result: "pointer", optional: true },
  strerror: { parameters: ["i32"], result: "pointer" },
} as const;
type Libc = Deno.DynamicLibrary<typeof SYMBOLS>["symbols"];

const POSIX_SPAWN_SETSIGDEF = 0x04;
const POSIX_SPAWN_SETSID = 0x80;
const RLIMIT_NOFILE = 7;
/** The soft limit on open files that a Linux login has, and the most that select() can handle. */
const USUAL_OPEN_FILES = 1024n;
const O_RDWR = 2;
const WNOHANG = 1;
const ENOENT = 2;
const ENOEXEC = 8;
/** Room for a `posix_spawnattr_t`, a `posix_spawn_file_actions_t` or a `sigset_t`, in words of 64 bits. */
const STRUCT_WORDS = 64;
/** SIGPIPE, which Deno ignores, and glibc's signals 32 and 33, which `posix_spawn` would ignore. Bit 0 is signal 1. */
const SIGNALS_TO_RESET = 1n << 12n | 1n << 31n | 1n << 32n;

let opened: Libc | undefined;

/** Starts a program to outlive this process. Without `--allow-ffi`, it has to go through Deno.Command. */
export function spawnAsCaller(command: readonly string[], runId: string): StartedProcess {
  if (Deno.permissions.querySync({ name: "ffi" }).state !== "granted") return spawnDetached(command, runId);
  const libc = openLibc();
  const { openFiles, ignoredSignals, variables } = inheritance();
  if (openFiles !== undefined) limitOpenFiles(libc, openFiles);
  const env = { ...variables, ...Deno.env.toObject(), [RUN_ID_VARIABLE]: runId };
  const options = { env, defaultSignals: SIGNALS_TO_RESET & ~ignoredSignals };

  let outcome = spawn(libc, command, options);
  // As with execvp, a file with no #! line is a shell script.
  if (outcome.errno === ENOEXEC) {
    outcome = spawn(libc, ["/bin/sh", "-c", `exec "$0" "$@"`, ...command], options);
  }
  if (outcome.errno !== 0) throw startFailure(systemError(libc, outcome.errno), command[0]);
  return { pid: outcome.pid, status: exitOf(libc, outcome.pid) };
}

/** Calls `start` under a login's limit on open files. This is for the host, which needs its own higher limit back. */
export function withUsualFileLimit(start: () => StartedProcess): StartedProcess {
  const libc = openLibc();
  const before = limitOpenFiles(libc, USUAL_OPEN_FILES);
  try {
    return start();
  } finally {
    if (before !== undefined) limitOpenFiles(libc, before);
  }
}

function openLibc(): Libc {
  opened ??= Deno.dlopen("libc.so.6", SYMBOLS).symbols;
  return opened;
}

/** Sets the soft limit on open files, where the hard one allows that, and returns the soft limit that there was. */
function limitOpenFiles(libc: Libc, soft: bigint): bigint | undefined {
  // A struct rlimit: the soft limit, then the hard one.
  const limits = new BigUint64Array(2);
  if (libc.getrlimit(RLIMIT_NOFILE, limits) !== 0 || soft > limits[1]) return undefined;
  const before = limits[0];
  limits[0] = soft;
  libc.setrlimit(RLIMIT_NOFILE, limits);
  return before;
}

function spawn(
  libc: Libc,
  command: readonly string[],
  { env, defaultSignals }: { env: Record<string, string>; defaultSignals: bigint },
): { pid: number; errno: number } {
  const signals = new BigUint64Array(STRUCT_WORDS);
  signals[0] = defaultSignals;
  const attributes = new BigUint64Array(STRUCT_WORDS);
  libc.posix_spawnattr_init(attributes);
  libc.posix_spawnattr_setflags(attributes, POSIX_SPAWN_SETSID | POSIX_SPAWN_SETSIGDEF);
  libc.posix_spawnattr_setsigdefault(attributes, signals);

  // A pipe or a lock of the calling script's would otherwise be held for as long as the program runs.
  const actions = new BigUint64Array(STRUCT_WORDS);
  libc.posix_spawn_file_actions_init(actions);
  for (const each of [0, 1, 2]) libc.posix_spawn_file_actions_addopen(actions, each, cString("/dev/null"), O_RDWR, 0);
  libc.posix_spawn_file_actions_addclosefrom_np?.(actions, 3);

  const pid = new Int32Array(1);
  const entries = Object.entries(env).map(([name, value]) => `${name}=${value}`);
  const errno = libc.posix_spawnp(pid, cString(command[0]), actions, attributes, cStrings(command), cStrings(entries));
  libc.posix_spawn_file_actions_destroy(actions);
  return { pid: pid[0], errno };
}

// A blocking waitpid would take one of Deno's few threads for each program of a batch.
function exitOf(libc: Libc, pid: number): Promise<ExitStatus> {
  const { promise, resolve } = Promise.withResolvers<ExitStatus>();
  const checkForExit = (): void => {
    const status = new Int32Array(1);
    if (libc.waitpid(pid, status, WNOHANG) === 0) return;
    Deno.removeSignalListener("SIGCHLD", checkForExit);
    resolve(decodeStatus(libc, status[0]));
  };
  Deno.addSignalListener("SIGCHLD", checkForExit);
  checkForExit();
  return promise;
}

// In waitpid's status, the low 7 bits are the signal that ended the process, and the next byte is its exit code.
function decodeStatus(libc: Libc, status: number): ExitStatus {
  const signal = status & 0x7f;
  if (signal === 0) return { code: status >> 8, signal: null };
  const name = libc.sigabbrev_np?.(signal);
  return { code: 128 + signal, signal: name ? `SIG${Deno.UnsafePointerView.getCString(name)}` : `signal ${signal}` };
}

function systemError(libc: Libc, errno: number): Error {
  const reason = Deno.UnsafePointerView.getCString(libc.strerror(errno) as Deno.PointerObject);
  return errno === ENOENT ? new Deno.errors.NotFound(reason) : new Error(reason);
}

function cString(text: string): Uint8Array<ArrayBuffer> {
  return new TextEncoder().encode(`${text}\0`);
}

// A list of pointers that ends with NULL. The texts follow in the same buffer, so that they live as long as the list.
function cStrings(texts: readonly string[]): Uint8Array<ArrayBuffer> {
  const encoded = texts.map(cString);
  let offset = BigUint64Array.BYTES_PER_ELEMENT * (texts.length + 1);
  const bytes = new Uint8Array(new ArrayBuffer(encoded.reduce((sum, { length }) => sum + length, offset)));
  const address = Deno.UnsafePointer.value(Deno.UnsafePointer.of(bytes));
  const pointers = new BigUint64Array(bytes.buffer, 0, texts.length);
  for (const [at, text] of encoded.entries()) {
    pointers[at] = address + BigInt(offset);
    bytes.set(text, offset);
    offset += text.length;
  }
  return bytes;
}
