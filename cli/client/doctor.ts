import { version } from "../../api/model/version.ts";
import type { Capabilities } from "../../mod.ts";
import { hasDisplay, hostFile } from "../address.ts";
import { type JsonObject, statusOf } from "../protocol.ts";
import { describeStartupError, type StartupReport } from "../startup_file.ts";
import type { Invocation, Outcome, StepContext } from "../table/command.ts";
import { columns } from "./columns.ts";
import { describe, explained } from "./failure.ts";
import { printable, toJson } from "./output.ts";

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
export async function doctor({ name }: Invocation, { session, inBatch }: StepContext): Promise<Outcome> {
  const result: JsonObject & Partial<Capabilities> = { version, deno: Deno.version.deno, problem: null };
  let status = 0;
  try {
    const [best] = session.addresses;
    if (hasDisplay(best)) Object.assign(result, { socket: hostFile(best, "sock"), log: hostFile(best, "log") });
    const host = await session.started();
    Object.assign(result, await host.call(name));
  } catch (thrown) {
    const error = explained(thrown);
    result.problem = describe(error);
    status = statusOf(error);
  }
  return { result, status, text: inBatch ? toJson(result) : reportOf(result) };
}

function reportOf(result: JsonObject & Partial<Capabilities>): string {
  const known = Object.entries(LABELS).filter(([key]) => key in result);
  const facts = columns([
    ...known.map(([key, label]) => [label, printable(inWords(result[key]))]),
    ...startupRows(result.startup as StartupReport | null | undefined),
  ]);
  const features = Object.entries(result.features ?? {}).map(([name, works]) => {
    const reason = (result.reasons as Record<string, string | undefined>)[name];
    return [name, inWords(works), printable(reason ?? "")];
  });
  if (features.length === 0) return facts;
  return `${facts}\n\n${columns([["FEATURE", "WORKS", "WHY NOT"], ...features])}`;
}

function startupRows(startup: StartupReport | null | undefined): string[][] {
  if (!startup) return [];
  const errors = startup.errors.map((error) => ["Startup error", printable(describeStartupError(startup.file, error))]);
  return [["Startup file", printable(startup.file)], ...errors];
}

function inWords(value: unknown): string {
  if (typeof value === "boolean") return value ? "yes" : "no";
  return String(value ?? "none");
}
