import { GtkwinError } from "../../api/model/errors.ts";
import { showPath } from "../../api/model/files.ts";
import { baseDirectory, wouldIntrude } from "../ownership.ts";
import type { Invocation, Outcome } from "../table/command.ts";
import type * as SetupModule from "./setup.ts";
import { unseenModule } from "./unseen_module.ts";

/** Runs `setup`. Its code imports the whole library, which the other commands must not have to read. */
export async function loadAndRunSetup(call: Invocation): Promise<Outcome> {
  requireOwnDirectories();
  const { setup } = await import(unseenModule("client/setup")) as typeof SetupModule;
  await setup(call);
  return { result: null, printed: true };
}

// setup installs into the data directory, and dconf writes its settings in the other two.
function requireOwnDirectories(): void {
  const directories = [
    baseDirectory("XDG_DATA_HOME"),
    baseDirectory("XDG_CONFIG_HOME"),
    Deno.env.get("XDG_RUNTIME_DIR"),
  ];
  const foreign = directories.find((each) => each && wouldIntrude(each));
  if (foreign === undefined) return;
  const advice = "Run it as the desktop's user, without sudo.";
  throw new GtkwinError("unavailable", `Cannot run setup: ${showPath(foreign)} is another user's. ${advice}`);
}
