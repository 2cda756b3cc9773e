import type { Place } from "./tool.ts";

/**
 * Ends, on disposal, the processes that `gtkwin run` and `jump` have started on a private desktop. They are no children
 * of the test's, and are known by the variable that those give them, together with the desktop's own home.
 */
export function endStrays({ env }: Place): Disposable {
  return {
    [Symbol.dispose]() {
      for (const pid of strays({ env })) {
        try {
          Deno.kill(pid, "SIGKILL");
        } catch {
          // It has ended by itself.
        }
      }
    },
  };
}

/** The ids of those processes. */
export function strays({ env }: Place): number[] {
  return [...Deno.readDirSync("/proc")].map(({ name }) => Number(name)).filter((pid) => {
    const variables = pid > 0 ? environmentOf(pid) : [];
    return variables.includes(`HOME=${env.HOME}`) && variables.some((each) => each.startsWith("GTKWIN_RUN_ID="));
  });
}

/** A process's environment as `NAME=VALUE`, or nothing if it cannot be read. */
export function environmentOf(pid: number): string[] {
  try {
    return Deno.readTextFileSync(`/proc/${pid}/environ`).split("\0").filter(Boolean);
  } catch {
    return [];
  }
}
