import type { Methods } from "./method.ts";

/** The methods for window rules. */
export const ruleMethods: Pick<Methods, "rule" | "unrule" | "rules"> = {
  rule: (params, { host: { rules } }) => ({ id: rules.add(rules.prepare(params)) }),
  unrule: ({ rule }, { host }) => host.rules.remove(rule),
  rules: (_, { host }) => host.rules.list(),
};
