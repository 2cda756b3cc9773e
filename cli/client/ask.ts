import { invalid } from "../../api/model/errors.ts";
import type { FormField } from "../../api/model/options/questions.ts";
import type { Reader } from "../lines.ts";
import { EXIT_NO_ANSWER, type JsonObject } from "../protocol.ts";
import type { Invocation, Outcome, StepContext } from "../table/command.ts";
import type { Link } from "./connection.ts";
import { ItemReader } from "./items.ts";
import { printable } from "./output.ts";
import { hostPath } from "./paths.ts";
import { request } from "./request.ts";
import { withStartupId } from "./startup_id.ts";

/** The result of a question's method. No answer is `null`. */
interface Answered {
  answer: string | number | (string | number)[] | boolean | JsonObject | null;
}

/** Asks a question. Its answer is printed without escapes, and a yes or no is only an exit status. */
export async function ask(call: Invocation, context: StepContext): Promise<Outcome> {
  return outcomeOf(await send(call, context));
}

/** Asks for a path. The chooser starts in the caller's directory, unless `--value` names another. */
export function askForPath(call: Invocation, context: StepContext): Promise<Outcome> {
  const value = call.params.value ?? hostPath(".", "The directory", context.session.caller);
  return ask({ ...call, params: { ...call.params, value } }, context);
}

/** Asks for the fields of a form, and gives their values in the order of the fields. */
export async function askForForm(call: Invocation, context: StepContext): Promise<Outcome> {
  const values = (await send(call, context)).answer as JsonObject | null;
  if (values === null) return { result: null, status: EXIT_NO_ANSWER };
  const inOrder = (call.params.fields as FormField[]).map(({ label }) => String(values[label]));
  return { ...outcomeOf({ answer: inOrder }), result: values };
}

/** Asks for a choice among the arguments, or else among the items of standard input, which are shown as they come. */
export async function askForChoice(call: Invocation, context: StepContext): Promise<Outcome> {
  const { session, inBatch } = context;
  if (call.params.items || inBatch) return await ask(call, context);
  const input = session.caller.stdin?.();
  if (!input && call.params.other) return await ask(call, context);
  if (!input) throw invalid("Give the items as arguments, or as lines of standard input.");

  const host = await session.started();
  const params = await withStartupId(session, call.params);
  const items = new ItemReader(Boolean(call.local.null));
  const answered = host.call("ask choice", { ...params, more: true }) as Promise<Answered>;
  const allSent = sendItems(host, items, input);
  // The user may answer before the input ends. `allSent` is in the race so that bad input fails the command.
  const outcome = outcomeOf(await Promise.race([answered, allSent.then(() => answered)]));
  return { ...outcome, exact: outcome.exact?.map((answer) => items.original(answer as string)) };
}

/** Sends items to the choice that this connection has asked for, until the input or the choice ends. */
async function sendItems(host: Link, reader: ItemReader, input: Reader): Promise<void> {
  for await (const items of reader.read(input)) {
    const isStillOpen = await host.call("ask items", { items, more: true });
    if (!isStillOpen) return;
  }
  await host.call("ask items", { items: [] });
}

async function send(call: Invocation, { session }: StepContext): Promise<Answered> {
  const params = await withStartupId(session, call.params);
  return await request(session, { ...call, params }) as Answered;
}

function outcomeOf(result: Answered): Outcome {
  const { answer } = result;
  if (typeof answer === "boolean" || answer === null) return { result, status: answer ? 0 : EXIT_NO_ANSWER };
  const values = [answer].flat().map(String);
  return { result, text: values.map(printable).join("\t"), exact: values };
}
