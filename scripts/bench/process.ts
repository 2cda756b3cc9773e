// What the kernel has counted for a process.

/** What the threads of a process have used. */
export interface Usage {
  wakeUps: number;
  cpuMilliseconds: number;
}

/** Starts to count. The result gives what has been used since. */
export function watchUsage(pid: number): () => Usage {
  const before = threadsOf(pid);
  return () => {
    const total = { wakeUps: 0, cpuMilliseconds: 0 };
    const after = threadsOf(pid);
    for (const [thread, { wakeUps, cpuMilliseconds }] of after) {
      total.wakeUps += wakeUps - (before.get(thread)?.wakeUps ?? 0);
      total.cpuMilliseconds += cpuMilliseconds - (before.get(thread)?.cpuMilliseconds ?? 0);
    }
    // A thread that has ended woke to do so.
    total.wakeUps += [...before.keys()].filter((thread) => !after.has(thread)).length;
    return total;
  };
}

/** The resident set in MB of 2^20 bytes, shared libraries included. */
export function residentMegabytes(pid: number): number {
  return Number(/^VmRSS:\s+(\d+)/m.exec(Deno.readTextFileSync(`/proc/${pid}/status`))?.[1]) / 1024;
}

function threadsOf(pid: number): Map<string, Usage> {
  const threads = new Map<string, Usage>();
  for (const { name } of Deno.readDirSync(`/proc/${pid}/task`)) {
    const [nanoseconds, , slices] = Deno.readTextFileSync(`/proc/${pid}/task/${name}/schedstat`).split(" ").map(Number);
    threads.set(name, { wakeUps: slices, cpuMilliseconds: nanoseconds / 1e6 });
  }
  return threads;
}
