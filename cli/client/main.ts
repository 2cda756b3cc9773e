import { requireDeno, version } from "../../api/model/version.ts";
import type { BackendName } from "../../mod.ts";
import { AS_HOST, EXIT_STATUS, statusOf } from "../protocol.ts";
import { restoreTemporaryVariables } from "../temporary_variables.ts";
import { describe, explained } from "./failure.ts";
import { takeInheritanceNotes } from "./inheritance.ts";
import { complain, print, printBytes } from "./output.ts";
import { parse, splitCommand } from "./parse.ts";
import { outputOf, run } from "./run.ts";
import { Session } from "./session.ts";

const HELP_FLAGS = ["--help", "-h"];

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
  if (words[0] === AS_HOST) {
    const { becomeHost } = await import("./launch.ts");
    return await becomeHost();
  }
  const { name, rest } = splitCommand(words);
  if (["--version", "-V"].includes(name)) {
    print(`gtkwin ${version}`);
    return 0;
  }
  if (name === "") {
    complain(`Give a command.\n\n${await helpOn("")}`);
    return EXIT_STATUS.invalid;
  }
  if (name === "help" || HELP_FLAGS.includes(name)) return await showHelp(splitCommand(rest).name);
  if (HELP_FLAGS.includes(rest[0])) return await showHelp(name);

  const call = await parse(words);
  if (call.local.help) return await showHelp(name);
  restoreTemporaryVariables();
  takeInheritanceNotes();
  const session = new Session({ backend: call.local.backend as BackendName | undefined });
  const outcome = await run(session, call);
  printBytes(outputOf(call, outcome, Deno.stdout.isTerminal()));
  return outcome.status ?? 0;
}

async function helpOn(topic: string): Promise<string> {
  const { help } = await import("./help.ts");
  return await help(topic);
}

async function showHelp(topic: string): Promise<number> {
  print(await helpOn(topic));
  return 0;
}
