// The steps of the commands that leave the host with commands to run later. Each sends the caller's environment along.
import { GtkwinError } from "../../api/model/errors.ts";
import { showPath } from "../../api/model/files.ts";
import { wouldIntrude } from "../ownership.ts";
import { describeStartupError, startupFileOf, type StartupReport } from "../startup_file.ts";
import type { Invocation, Outcome, StepContext } from "../table/command.ts";
import { hostPath } from "./paths.ts";

/** Binds a key to a command, whose programs will get the caller's environment and directory. */
export async function bind({ name, params }: Invocation, { session }: StepContext): Promise<Outcome> {
  const { caller } = session;
  const cwd = hostPath(".", "The directory", caller);
  const host = await session.started();
  return { result: await host.call(name, { ...params, cwd, env: caller.env.toObject() }) };
}

/** Has the host stay and run the caller's startup file, and warns of each line that fails. */
export async function start({ name }: Invocation, { session }: StepContext): Promise<Outcome> {
  const { caller } = session;
  const file = startupFileOf(caller.env);
  const params = isAnotherUsersFile(file) ? {} : { file, env: caller.env.toObject() };
  const host = await session.started();
  const result = await host.call(name, params) as StartupReport | null;
  if (!result) return { result };
  for (const error of result.errors) caller.complain(`warning: ${describeStartupError(result.file, error)}`);
  return { result };
}

/** Has the host read the caller's startup file again. */
export async function reload({ name, params }: Invocation, { session }: StepContext): Promise<Outcome> {
  const { env } = session.caller;
  const file = startupFileOf(env);
  if (isAnotherUsersFile(file)) {
    const advice = "Run it as the desktop's user, without sudo.";
    throw new GtkwinError("unavailable", `Cannot run reload: ${showPath(file)} is another user's. ${advice}`);
  }
  const host = await session.started();
  return { result: await host.call(name, { ...params, file, env: env.toObject() }) };
}

// Under sudo -E the environment names the startup file of the desktop's user, whose lines must not run as root.
function isAnotherUsersFile(file: string): boolean {
  return wouldIntrude(file.replace(/\/[^/]*$/, ""));
}
