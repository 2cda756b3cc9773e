import { GtkwinError, invalid, quote } from "../../api/model/errors.ts";
import { conflict, spell, wordingOf } from "../../api/model/wording.ts";
import { EXIT_NO_ANSWER, isObject } from "../protocol.ts";
import { commands } from "../table/commands.ts";
import { flagOf } from "../table/params.ts";
import { exactBytes, print, toJson } from "./output.ts";
import type { Invocation } from "./parse.ts";
import { warnOfPartialView } from "./partial_view.ts";
import { requestWithProgram } from "./program.ts";
import type { Session } from "./session.ts";

/** What a command came to. */
export interface Outcome {
  /** What `--json` prints. */
  result: unknown;
  /** What is printed otherwise, if anything. */
  text?: string;
  /** The values to print as they are, a line each or with `--null`, in place of `text`. */
  exact?: (string | Uint8Array)[];
  /** The exit status, where it is not 0. */
  status?: number;
  /** It has printed all that it has to. */
  printed?: boolean;
}

/** Carries out a command that the host knows. In a `batch`, what it has to say fits on one line. */
export async function run(session: Session, call: Invocation, inBatch = false): Promise<Outcome> {
  const { name, params } = call;
  try {
    checkNull(call);
    if (commands[name].windowOptions) (await import("./open.ts")).checkCombination(call);
    if (name === "open") return await (await import("./open.ts")).open(session, call);
    if (name.startsWith("ask ")) return await (await import("./ask.ts")).ask(session, call, inBatch);
    if (name === "doctor") return await (await import("./doctor.ts")).doctor(session, inBatch);
    const request = (): Promise<unknown> =>
      params.program
        ? requestWithProgram(session, name, params)
        : session.request(name, params, (event) => print(toJson(event)));
    const result = await warnOfPartialView(session, call, request);
    if (name === "layout restore" && isObject(result)) {
      for (const label of result.missing as string[]) {
        session.caller.complain(`warning: No window matches the saved ${quote(label)}.`);
      }
    }
    if (name === "wait" && ["button", "signal", "action"].includes(String(params.event)) && result === null) {
      return { result, status: EXIT_NO_ANSWER };
    }
    if (result === null && name !== "widget get") return { result, printed: name === "watch" };
    if (call.local.json) return { result };
    const { render, exactValues } = await import("./render.ts");
    return {
      result,
      text: render(call, result, inBatch),
      exact: call.local.null ? exactValues(name, result) : undefined,
    };
  } catch (error) {
    const wording = wordingOf(error);
    if (!wording) throw error;
    const flag = (option: string): string => call.typed[option] ?? `--${flagOf(option)}`;
    throw new GtkwinError((error as GtkwinError).code, spell(wording, flag));
  }
}

/** What is left to print of an outcome, on standard output. */
export function outputOf({ local }: Invocation, outcome: Outcome, forTerminal: boolean): Uint8Array {
  if (outcome.exact && !local.json) return exactBytes(outcome.exact, local.null ? "\0" : "\n", forTerminal);
  const line = local.json ? toJson(outcome.result) : outcome.text;
  return new TextEncoder().encode(line === undefined || outcome.printed ? "" : `${line}\n`);
}

/** Whether a command reads standard input or prints as it goes, and so has to run in the process that was called. */
export function usesStreams({ name, params, local }: Invocation): boolean {
  return name === "watch" || Boolean(local.stdin) || (name === "ask choice" && !params.items);
}

function checkNull({ name, params, local }: Invocation): void {
  if (local.null && local.json) throw conflict("null", "json");
  const hasValues = params.fields || local.wait || /^(ask |widget get)/.test(name);
  if (local.null && !hasValues) throw invalid("--null needs --fields, to say which values.");
}
