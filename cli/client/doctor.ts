import { version } from "../../api/model/version.ts";
import type { Capabilities } from "../../mod.ts";
import { hasDisplay, hostFile } from "../address.ts";
import { type JsonObject, statusOf } from "../protocol.ts";
import { columns } from "./columns.ts";
import { describe, explained } from "./failure.ts";
import { printable, toJson } from "./output.ts";
import type { Outcome } from "./run.ts";
import type { Session } from "./session.ts";

const LABELS: Readonly<Record<string, string>> = {
  version: "gtkwin",
  deno: "Deno",
  gtk: "GTK",
  backend: "Backend",
  windowManager: "Window manager",
  compositor: "Compositor",
  pid: "Host process",
  socket: "Socket",
  log: "Log",
  problem: "Problem",
};

/** Reports on the installation and the desktop. Where no host can run, it reports all else, and why. */
export async function doctor(session: Session, oneLine: boolean): Promise<Outcome> {
  const result: JsonObject & Partial<Capabilities> = { version, deno: Deno.version.deno, problem: null };
  let status = 0;
  try {
    const [best] = session.addresses;
    if (hasDisplay(best)) Object.assign(result, { socket: hostFile(best, "sock"), log: hostFile(best, "log") });
    Object.assign(result, await session.request("doctor", {}));
  } catch (thrown) {
    const error = explained(thrown);
    [result.problem, status] = [describe(error), statusOf(error)];
  }
  if (oneLine) return { result, status, text: toJson(result) };

  const word = (value: unknown): string => typeof value === "boolean" ? value ? "yes" : "no" : String(value ?? "none");
  const facts = Object.entries(LABELS).filter(([key]) => key in result)
    .map(([key, label]) => [label, printable(word(result[key]))]);
  const features = Object.entries(result.features ?? {}).map(([name, works]) => {
    const reason = (result.reasons as Record<string, string | undefined>)[name];
    return [name, word(works), printable(reason ?? "")];
  });
  const sections = [facts, ...features.length > 0 ? [[["FEATURE", "WORKS", "WHY NOT"], ...features]] : []];
  return { result, status, text: sections.map(columns).join("\n\n") };
}
