/** Options of {@link until}. */
export interface UntilOptions {
  /** What is being waited for. A function is called on failure, so it can describe the final state. */
  message?: string | (() => string);
  /** Milliseconds. Generous by default, since only a failing test waits this long. */
  timeout?: number;
}

type Falsy = false | 0 | "" | null | undefined;

/**
 * Resolves with the first truthy value of `condition`. One that throws is tried again, and its last error becomes the
 * cause of the failure.
 */
export async function until<T>(
  condition: () => T | Promise<T>,
  { message, timeout = 10_000 }: UntilOptions = {},
): Promise<Exclude<T, Falsy>> {
  const deadline = performance.now() + timeout;
  for (let pause = 5;; pause = Math.min(pause * 1.5, 100)) {
    const late = performance.now() > deadline;
    let cause: unknown;
    try {
      const value = await condition();
      if (value) return value as Exclude<T, Falsy>;
    } catch (error) {
      cause = error;
    }
    if (late) {
      const what = typeof message === "function" ? message() : message ?? String(condition);
      throw new Error(`Gave up after ${timeout} ms waiting for: ${what}`, cause === undefined ? {} : { cause });
    }
    await new Promise((resolve) => setTimeout(resolve, pause));
  }
}

/** Repeats `assertions` until they stop throwing. */
export async function eventually(assertions: () => unknown, options: UntilOptions = {}): Promise<void> {
  await until(async () => {
    await assertions();
    return true;
  }, { message: String(assertions), ...options });
}
