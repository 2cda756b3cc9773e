import type { Child } from "./child.ts";
import { until } from "./until.ts";

/** Options of {@link untilReady}. */
export interface StartUpOptions {
  /** Milliseconds. */
  timeout?: number;
  /** Reads the server's log, where that is not its own output. */
  log?: () => string;
}

/** Resolves with the first truthy value of `isReady`. If the server exits first, it rejects at once, with its output. */
export async function untilReady<T>(
  server: Child,
  isReady: () => T | false | undefined,
  { timeout = 60_000, log = () => "" }: StartUpOptions = {},
): Promise<T> {
  const ready = await until(() => !server.running || isReady(), {
    timeout,
    message: () => `${isReady} of ${server.describe()}${log()}`,
  });
  if (!server.running) throw await exitedEarly(server, log);
  return ready as T;
}

/** The first line that a server prints, which tells where it listens. It rejects as {@link untilReady} does. */
export async function announcement(server: Child): Promise<string> {
  try {
    return await server.readLine();
  } catch (error) {
    const exit = await exitedEarly(server);
    throw server.running ? error : exit;
  }
}

async function exitedEarly(server: Child, log = () => ""): Promise<Error> {
  // Its last output may still be in the pipe, which a program that it has started can keep open for good.
  await server.wait(500).catch(() => {});
  return new Error(`The test desktop exited as it started: ${server.describe()}${log()}`);
}
