import type { Invocation, Outcome, StepContext } from "../table/command.ts";

/** Ends each host that runs, whatever its version, and waits until it has gone. */
export async function quit({ name }: Invocation, { session }: StepContext): Promise<Outcome> {
  for (const address of session.addresses) {
    const host = await session.connect(address);
    if (!host) continue;
    try {
      await host.call(name);
    } catch (error) {
      // The host may end before its answer is out.
      if (!host.lost) throw error;
    }
    await host.ended();
  }
  return { result: null };
}
