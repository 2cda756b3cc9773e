import type { JsonObject } from "../protocol.ts";
import type { Session } from "./session.ts";

/** Makes a `run` or `jump` request, and has the caller start the program if the host asks for it. */
export async function requestWithProgram(session: Session, name: string, params: JsonObject): Promise<unknown> {
  const host = await session.started();
  const runId = crypto.randomUUID();
  const tell = (method: string, details: JsonObject): void => {
    // If the host is lost, the main request fails too, and reports the loss.
    host.call(method, { runId, ...details }).catch(() => {});
  };
  let starting: Promise<void> | undefined;

  const start = async (): Promise<void> => {
    try {
      const { pid, status } = await session.caller.startProgram(params.program as string[], runId);
      tell("started", { pid });
      status.then(({ code, signal }) => tell("exited", { code, signal }), () => {});
    } catch (error) {
      tell("started", { pid: null });
      throw error;
    }
  };
  host.onEvent = (event) => {
    if (event.event !== "start" || event.runId !== runId) return;
    starting = start();
    // Not an unhandled rejection: `finally` below reports the error.
    starting.catch(() => {});
  };
  // If the program did not start, that error says more than the host's answer, and so takes its place.
  return await host.call(name, { ...params, runId }).finally(() => starting);
}
