import { GtkwinError, invalid } from "../../api/model/errors.ts";
import { conflict, spell, wordingOf } from "../../api/model/wording.ts";
import { EXIT_NO_ANSWER, isObject } from "../protocol.ts";
import { type Interpreter, type Invocation, type Outcome, valueFor } from "../table/command.ts";
import { commands, typedCommands } from "../table/commands.ts";
import { flagOf } from "../table/params.ts";
import { exactBytes, print, toJson } from "./output.ts";
import { parse, splitCommand } from "./parse.ts";
import { warnOfPartialView } from "./partial_view.ts";
import { request } from "./request.ts";
import type { Session } from "./session.ts";

/** Carries out a command line as its entry in the table says. In a batch, the outcome's text is one line. */
export async function run(session: Session, typed: Invocation, inBatch = false): Promise<Outcome> {
  try {
    await check(typed);
    const call = await withInput(typed, session, inBatch);
    if (!call.command.step) return await requestAndFormat(session, call, inBatch);
    const step = await call.command.step();
    return await step(call, { session, inBatch, interpreter: interpreterFor(session) });
  } catch (error) {
    throw withFlagNames(error, typed);
  }
}

/** Throws `invalid` for values that do not go together, as {@linkcode run} would. No host is asked. */
export async function checkCall(call: Invocation): Promise<void> {
  try {
    await check(call);
  } catch (error) {
    throw withFlagNames(error, call);
  }
}

/** The table and the parser, as a step gets them. */
export function interpreterFor(session: Session): Interpreter {
  return {
    commands: new Map(typedCommands.map((name) => [name, commands[name]])),
    splitCommand,
    parse: (words) => parse(words, session.caller),
    runInBatch: (call) => run(session, call, true),
  };
}

/** What is left to print of an outcome, on standard output. */
export function outputOf({ local }: Invocation, outcome: Outcome, forTerminal: boolean): Uint8Array {
  if (outcome.exact && !local.json) return exactBytes(outcome.exact, local.null ? "\0" : "\n", forTerminal);
  const line = local.json ? toJson(outcome.result) : outcome.text;
  return new TextEncoder().encode(line === undefined || outcome.printed ? "" : `${line}\n`);
}

async function check(call: Invocation): Promise<void> {
  const { command, params, local } = call;
  if (local.null && local.json) throw conflict("null", "json");
  // With --wait there is a value even without --fields: the button.
  const lacksFields = command.flags?.fields && !params.fields && !local.wait;
  if (local.null && lacksFields) throw invalid("--null needs --fields, to say which values.");
  if (command.windowOptions) {
    const { checkWindowOptions } = await import("./window_options.ts");
    checkWindowOptions(params, command.windowOptions);
  }
  command.check?.(call);
}

async function withInput(call: Invocation, { caller }: Session, inBatch: boolean): Promise<Invocation> {
  if (call.params.ui !== "-") return call;
  const { withUiFromStdin } = await import("./ui_from_stdin.ts");
  return await withUiFromStdin(call, caller, inBatch);
}

async function requestAndFormat(session: Session, call: Invocation, inBatch: boolean): Promise<Outcome> {
  const { command, params, local } = call;
  const send = (): Promise<unknown> => request(session, call, (event) => print(toJson(event)));
  const result = await warnOfPartialView(session, call, send);
  if (command.warnings && isObject(result)) {
    for (const warning of command.warnings(result)) session.caller.complain(`warning: ${warning}`);
  }
  if (result === null && valueFor(command.nullIsNoAnswer ?? false, call)) return { result, status: EXIT_NO_ANSWER };
  if (result === null && !command.printsOneValue) return { result, printed: command.printsEvents };
  if (local.json) return { result };

  const { Formatter, exactValue } = await import("./formatter.ts");
  const format = new Formatter(result, inBatch);
  const text = params.fields ? format.values() : command.print?.(format);
  if (!local.null) return { result, text };
  const values = command.printsOneValue ? [result] : format.rows.flatMap(Object.values);
  return { result, text, exact: values.map(exactValue) };
}

// The library's errors name options, such as maxWidth. The user typed flags, such as --max-size.
function withFlagNames(error: unknown, { typed }: Invocation): unknown {
  const wording = wordingOf(error);
  if (!wording) return error;
  const flagFor = (option: string): string => typed[option] ?? `--${flagOf(option)}`;
  return new GtkwinError((error as GtkwinError).code, spell(wording, flagFor));
}
