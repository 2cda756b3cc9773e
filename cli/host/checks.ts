import { invalid } from "../../api/model/errors.ts";
import { checkFields, type Kind, mustBe } from "../../api/model/options/kinds.ts";
import { isObject, type JsonObject } from "../protocol.ts";
import { commands, type HostCommandName } from "../table/commands.ts";
import { kindFor, type Param } from "../table/params.ts";
import { windowFlagsFor } from "../table/window_flags.ts";

// A cache of each command's kinds, by its name. The kinds for `relative` are under the name with a plus sign.
const knownKinds = new Map<string, Record<string, Kind>>();

/** Checks the params of a request against the command table. Throws `invalid`. */
export function checkParams(name: HostCommandName, given: unknown): JsonObject {
  const { args = {}, flags, windowOptions } = commands[name];
  const relative = isObject(given) && given.relative === true;
  const kinds = knownKinds.getOrInsertComputed(relative ? `${name}+` : name, () => {
    const params = Object.entries({ ...windowFlagsFor(windowOptions), ...flags, ...args });
    const sent = params.filter(([, { local }]) => !local);
    return Object.fromEntries(
      sent.map(([key, param]) => [key, kindOf({ ...param, kind: kindFor(param, { relative }) })]),
    );
  });
  const what = `the params of ${name.replace(" ", ".")}`;
  const checked = checkFields(given, kinds, what);
  const missing = Object.keys(args).find((key) => !args[key].optional && !(key in checked));
  if (missing) throw invalid(`${missing} is missing from ${what}.`);
  return checked;
}

function kindOf({ kind, path, takesXml }: Param): Kind {
  if (!path) return kind;
  return {
    ...kind,
    check(value, name) {
      if (takesXml && typeof value === "string" && value.startsWith("<")) return kind.check(value, name);
      // The host's directory is not the client's.
      if (typeof value === "string" && !value.startsWith("/")) throw mustBe(name, "an absolute path", value);
      return kind.check(value, name);
    },
  };
}
