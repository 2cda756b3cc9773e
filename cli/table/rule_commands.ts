import { GtkwinError, invalid } from "../../api/model/errors.ts";
import { integer } from "../../api/model/options/kinds.ts";
import type { JsonObject } from "../protocol.ts";
import type { Command, Invocation, Owner } from "./command.ts";
import { plainSelector, shownAs, where } from "./params.ts";

function checkRule({ params }: Invocation): void {
  const onlyChoosesWindows = Object.keys(params).every((param) => param === "window" || param === "where");
  if (onlyChoosesWindows) throw invalid(`The rule has nothing to set. See "gtkwin rule --help".`);
}

/** The error for an id that no rule has. */
export function noSuchRule(id: unknown): GtkwinError {
  return new GtkwinError("not-found", `There is no rule ${id}. "gtkwin rules" lists them.`);
}

/** The host that has the rule. */
function hostOfRule({ params }: Invocation): Owner {
  return {
    listMethod: "rules",
    matches: ({ id }) => id === params.rule,
    ifNoHost() {
      throw noSuchRule(params.rule);
    },
  };
}

function selectorsOf({ window, where }: JsonObject): string {
  return [window, ...where as string[]].join(" ");
}

/** The commands that make, remove and list window rules. */
export const ruleCommands = {
  rule: {
    summary: "Give options to each window that comes to match, once, and print the rule's id",
    description: "Windows that match already are left as they are. The rule keeps the host running, and lasts until " +
      "unrule or quit.",
    windowOptions: "foreign",
    args: { window: { kind: shownAs("WIN", plainSelector), window: true, help: "Selector for the windows" } },
    flags: { where },
    check: checkRule,
    host: "started",
    needsFullView: "after",
    print: (format) => format.field("id"),
    examples: [
      `gtkwin rule class:xterm --tile left`,
      `id=$(gtkwin rule class:firefox --where title:Picture-in-Picture --always-on-top --sticky)`,
    ],
  },
  unrule: {
    summary: "Remove a rule",
    description: "Windows keep what the rule gave them.",
    args: { rule: { kind: shownAs("ID", integer(1, Number.MAX_SAFE_INTEGER)), help: "Id of the rule" } },
    host: hostOfRule,
    examples: [`gtkwin unrule "$id"`],
  },
  rules: {
    summary: "List the rules, in the order in which they apply",
    description: "The table also has how many windows have come to match each rule, and its last error.",
    host: "running",
    print: (format) =>
      format.table({
        ID: "id",
        WINDOWS: selectorsOf,
        OPTIONS: ({ options }) => JSON.stringify(options),
        MATCHED: "matched",
        "LAST ERROR": "lastError",
      }),
    examples: [`gtkwin rules`],
  },
} as const satisfies Record<string, Command>;
