import { managerWith } from "../backend/mod.ts";
import { chosenWorkspace } from "../core/state_requests.ts";
import { GtkwinError } from "../model/errors.ts";
import { workspace as workspaceKind } from "../model/options/placement.ts";
import { defer } from "../runtime/loop.ts";
import { Requests, type Steps } from "../runtime/pending_tasks.ts";
import { checkRequest } from "../runtime/waiting.ts";

const requests = new Requests();

/** Puts a workspace on screen, and resolves once it is. */
export async function switchWorkspace(given: unknown, options: unknown): Promise<void> {
  const wanted = workspaceKind.check(given, "workspace");
  const checked = checkRequest(options);
  const desktop = managerWith("workspaces");
  const workspace = chosenWorkspace(wanted);
  // A workspace stays "current" only if it has no number, and it is on screen already.
  if (workspace === "current") return;
  const current = (): number | undefined => desktop.workspaces()?.current;
  using _ = desktop.watchScreen(() => defer(() => requests.check()));
  await requests.submit("workspace", {
    *steps(superseding: boolean): Steps {
      // An earlier switch may still be on its way, so one that replaces it is sent even for the current workspace.
      if (superseding || current() !== workspace) desktop.showWorkspace(workspace);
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
