import { backend, requireScreen } from "../backend/select.ts";
import { GtkwinError } from "../errors.ts";
import { stateOptions } from "../options/placement.ts";
import { defer } from "../runtime/loop.ts";
import { Requests, type Steps } from "../runtime/requests.ts";
import { checkRequest } from "../runtime/waiting.ts";

const requests = new Requests();

/** Throws `not-found` unless there is such a workspace. */
export function checkWorkspace(workspace: number): void {
  const count = backend().screen?.workspaces()?.count ?? Infinity;
  if (workspace >= count) {
    throw new GtkwinError("not-found", `There is no workspace ${workspace}. They are numbered from 0 to ${count - 1}.`);
  }
}

/** Puts a workspace on screen, and resolves once it is. */
export async function switchWorkspace(given: unknown, options: unknown): Promise<void> {
  const workspace = stateOptions.workspace.kind.check(given, "workspace") as number;
  const [checked, screen] = [checkRequest(options), requireScreen("workspaces")];
  checkWorkspace(workspace);
  const current = (): number | undefined => screen.workspaces()?.current;
  using _ = backend().watchScreen(() => defer(() => requests.check()));
  await requests.submit("workspace", {
    *steps(superseding: boolean): Steps {
      if (superseding || current() !== workspace) screen.showWorkspace(workspace);
      yield () => current() === workspace;
    },
    expire(timeout: number): void {
      if (current() === workspace) return;
      throw new GtkwinError(
        "refused",
        `Cannot switch workspace: asked for ${workspace}, and after ${timeout} ms it is ${current()}.`,
      );
    },
  }, checked);
}
