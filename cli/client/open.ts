import { EXIT_NO_ANSWER, type JsonObject } from "../protocol.ts";
import type { Invocation, Outcome, StepContext } from "../table/command.ts";
import type { Link } from "./connection.ts";
import { print, printable, toJson } from "./output.ts";
import { withStartupId } from "./startup_id.ts";

/** The result of the method `open`. */
interface Opened {
  id: number;
  warning: string | null;
}

/** The result of the method `answer`. `button` and `index` are `null` if the window ended with no button chosen. */
interface Answer {
  button: string | null;
  index: number | null;
  fields?: JsonObject;
}

/** Opens a window, and stays with it for as long as `--wait` and `--stdin` ask. */
export async function open(call: Invocation, { session }: StepContext): Promise<Outcome> {
  const { params, local } = call;
  const showsText = Boolean(local.stdin) && params.progress == null;
  const wholeFile = showsText ? await documentOptions(params) : undefined;
  const host = await session.started();
  // The host closes an attached window when this process goes, whichever signal ends it.
  const attached = Boolean(local.wait || local.stdin);
  const result = await host.call("open", {
    ...await withStartupId(session, params),
    ...wholeFile,
    attached,
    closeOnEscape: Boolean(local.wait),
    log: showsText && !wholeFile,
  }) as Opened;
  const { id, warning } = result;
  if (warning) session.caller.complain(`warning: ${warning}`);
  if (!attached) return { result, text: String(id) };
  if (!local.wait) print(local.json ? toJson(result) : String(id));

  const answer = host.call("answer", { window: id }) as Promise<Answer>;
  let earlyAnswer: Answer | undefined;
  if (local.stdin) {
    const endOfInput = showInput(host, id, call).then((windowGone) => windowGone ? answer : undefined);
    earlyAnswer = await Promise.race([answer, endOfInput]);
  }
  if (!earlyAnswer && (local.autoClose || !local.wait)) {
    await host.call("detach", { window: id });
    // The user may have closed the window meanwhile.
    if (local.autoClose) await host.call("close", { window: id, force: true }).catch(() => {});
    return { result: { id, button: null, index: null }, printed: !local.wait };
  }
  return await outcomeOf(id, earlyAnswer ?? await answer, call);
}

/** The options that show all of standard input from its top, if that is a file and not a log which is still growing. */
async function documentOptions(params: JsonObject): Promise<JsonObject | undefined> {
  const { readDocument } = await import("./feed.ts");
  const text = await readDocument(String(params.text ?? ""));
  return text === undefined ? undefined : { text, markup: null };
}

/** Shows standard input in the window, and resolves with whether the window went before the input ended. */
async function showInput(host: Link, id: number, { params, local }: Invocation): Promise<boolean> {
  const { feed } = await import("./feed.ts");
  return await feed(host, id, {
    progress: params.progress != null,
    text: String(params.text ?? ""),
    stopWhenFull: Boolean(local.autoClose),
  });
}

async function outcomeOf(id: number, { button, index, fields }: Answer, { local }: Invocation): Promise<Outcome> {
  const result = { id, button, index, fields };
  if (button === null) return { result, status: EXIT_NO_ANSWER };
  const { cell, exactValue } = await import("./formatter.ts");
  const values = Object.values(fields ?? {});
  return {
    result,
    text: [printable(button), ...values.map(cell)].join("\t"),
    exact: local.null ? [button, ...values.map(exactValue)] : undefined,
  };
}
