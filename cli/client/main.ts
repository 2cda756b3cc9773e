import { GtkwinError } from "../../api/model/errors.ts";
import { showPath } from "../../api/model/files.ts";
import { requireDeno, version } from "../../api/model/version.ts";
import type { BackendName } from "../../mod.ts";
import { baseDirectory, wouldIntrude } from "../ownership.ts";
import { AS_HOST, EXIT_STATUS, statusOf } from "../protocol.ts";
import { restoreTemporaryVariables } from "../temporary_variables.ts";
import { describe, explained } from "./failure.ts";
import { takeInheritanceNotes } from "./inheritance.ts";
import { complain, print, printBytes } from "./output.ts";
import { parse, splitCommand } from "./parse.ts";
import { outputOf, run } from "./run.ts";
import { Session } from "./session.ts";
import type * as SetupModule from "./setup.ts";
import { unseenModule } from "./unseen_module.ts";

/** Runs a command line, and resolves with its exit status. */
export async function main(words: readonly string[]): Promise<number> {
  try {
    requireDeno();
    return await dispatch(words);
  } catch (thrown) {
    const error = explained(thrown);
    complain(describe(error));
    return statusOf(error);
  }
}

async function dispatch(words: readonly string[]): Promise<number> {
  if (words[0] === AS_HOST) return await (await import("./launch.ts")).becomeHost();
  const { name, rest } = splitCommand(words);
  if (["--version", "-V"].includes(name)) {
    print(`gtkwin ${version}`);
    return 0;
  }
  if (name === "") {
    complain(`Give a command.\n\n${await help("")}`);
    return EXIT_STATUS.invalid;
  }
  if (["help", "--help", "-h"].includes(name)) return await showHelp(splitCommand(rest).name);
  if (["--help", "-h"].includes(rest[0])) return await showHelp(name);

  const call = await parse(words);
  if (call.local.help) return await showHelp(name);
  restoreTemporaryVariables();
  takeInheritanceNotes();
  if (call.name === "setup") {
    requireOwnDirectories();
    return await (await import(unseenModule("client/setup")) as typeof SetupModule).setup(call);
  }
  const session = new Session({ backend: call.local.backend as BackendName | undefined });
  if (call.name === "batch") return await (await import("./batch.ts")).batch(session, call);
  if (call.name === "completions") return await (await import("./completions.ts")).completions(session, call);
  const outcome = await run(session, call);
  printBytes(outputOf(call, outcome, Deno.stdout.isTerminal()));
  return outcome.status ?? 0;
}

// setup installs into the data directory, and dconf writes in the other two for it.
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

async function help(topic: string): Promise<string> {
  return await (await import("./help.ts")).help(topic);
}

async function showHelp(topic: string): Promise<number> {
  print(await help(topic));
  return 0;
}
