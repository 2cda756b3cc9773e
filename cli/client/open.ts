import { invalid } from "../../api/model/errors.ts";
import { checkConsistent } from "../../api/model/options/constraints.ts";
import { checkOptions } from "../../api/model/options/table.ts";
import { EXIT_NO_ANSWER, type JsonObject } from "../protocol.ts";
import { windowFlags } from "../table/window_flags.ts";
import { print, printable, toJson } from "./output.ts";
import type { Invocation } from "./parse.ts";
import type { Outcome } from "./run.ts";
import type { Session } from "./session.ts";
import { withStartupId } from "./startup_id.ts";

/** What `open` gives. */
interface Opened {
  id: number;
  warning: string | null;
}

/** What `answer` gives: the button that was chosen, or `null` twice if the window ended without one. */
interface Answer {
  button: string | null;
  index: number | null;
  fields?: JsonObject;
}

/** Throws `invalid` for window options that contradict each other, before any host is troubled. */
export function checkCombination({ name, params, local }: Invocation): void {
  const options = Object.entries(params).filter(([option]) => option in windowFlags && !windowFlags[option].window);
  checkConsistent(checkOptions(Object.fromEntries(options)));
  if (local.autoClose && !local.stdin) {
    throw invalid("--auto-close needs --stdin. To close after a time, use --timeout.");
  }
  if (params.fields && !(local.wait && (params.buttons ?? params.ui))) {
    throw invalid(`--fields needs --wait and a --button. To read a widget at any time, use "gtkwin widget get".`);
  }
  if (name === "set" && Object.keys(params).every((param) => ["window", "where", "all"].includes(param))) {
    throw invalid(`There is nothing to set. See "gtkwin set --help".`);
  }
}

/** Opens a window, and stays with it for as long as `--wait` and `--stdin` ask. */
export async function open(session: Session, { params, local }: Invocation): Promise<Outcome> {
  const host = await session.started();
  // The host closes an attached window when this process goes, whichever signal ends it.
  const attached = Boolean(local.wait || local.stdin);
  const manner = { attached, closeOnEscape: Boolean(local.wait), log: Boolean(local.stdin) && params.progress == null };
  const result = await host.call("open", { ...await withStartupId(session, params), ...manner }) as Opened;
  const { id, warning } = result;
  if (warning) session.caller.complain(`warning: ${warning}`);
  if (!attached) return { result, text: String(id) };
  if (!local.wait) print(local.json ? toJson(result) : String(id));

  const answer = host.call("answer", { window: id }) as Promise<Answer>;
  let given: Answer | undefined;
  if (local.stdin) {
    const options = {
      progress: params.progress != null,
      text: String(params.text ?? ""),
      stopWhenFull: !!local.autoClose,
    };
    const fed = import("./feed.ts").then(({ feed }) => feed(host, id, options));
    given = await Promise.race([answer, fed.then((windowGone) => windowGone ? answer : undefined)]);
  }
  if (!given && (local.autoClose || !local.wait)) {
    await host.call("detach", { window: id });
    if (local.autoClose) await host.call("close", { window: id, force: true }).catch(() => {});
    return { result: { id, button: null, index: null }, printed: !local.wait };
  }
  const { button, index, fields } = given ?? await answer;
  const whole = { id, button, index, fields };
  if (button === null) return { result: whole, status: EXIT_NO_ANSWER };
  const [{ cell, exactValue }, values] = [await import("./render.ts"), Object.values(fields ?? {})];
  const exact = local.null ? [button, ...values.map(exactValue)] : undefined;
  return { result: whole, text: [printable(button), ...values.map(cell)].join("\t"), exact };
}
