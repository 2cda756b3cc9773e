import { invalid } from "../../api/model/errors.ts";
import { checkFields, type Kind, mustBe } from "../../api/model/options/kinds.ts";
import type { JsonObject } from "../protocol.ts";
import { commands, type HostCommandName } from "../table/commands.ts";
import type { Param } from "../table/params.ts";
import { windowFlags } from "../table/window_flags.ts";

const kindsByCommand = new Map<HostCommandName, Record<string, Kind>>();

/** Checks the params of a request against the command table. Throws `invalid`. */
export function checkParams(name: HostCommandName, given: unknown): JsonObject {
  const { args = {}, flags, windowOptions } = commands[name];
  if (!kindsByCommand.has(name)) {
    const params = Object.entries({ ...windowOptions && windowFlags, ...flags, ...args });
    const kinds = params.filter(([, { local }]) => !local).map(([key, param]) => [key, kindOf(param)]);
    kindsByCommand.set(name, Object.fromEntries(kinds));
  }
  const what = `the params of ${name.replace(" ", ".")}`;
  const checked = checkFields(given, kindsByCommand.get(name)!, what);
  const missing = Object.keys(args).find((key) => !args[key].optional && !(key in checked));
  if (missing) throw invalid(`${missing} is missing from ${what}.`);
  return checked;
}

function kindOf({ kind, path }: Param): Kind {
  if (!path) return kind;
  return {
    ...kind,
    check(value, name) {
      // The host's directory is not the client's.
      if (typeof value === "string" && !value.startsWith("/")) throw mustBe(name, "an absolute path", value);
      return kind.check(value, name);
    },
  };
}
