import { quote } from "../../../api/model/errors.ts";
import { GtkwinError, type Window } from "../../../mod.ts";
import type { JsonObject } from "../../protocol.ts";
import { asJson } from "./content.ts";
import type { Client, Context } from "./method.ts";

/** The tie between a window and the connection that opened it. */
export interface Attachment {
  /** The button that ended the window, with `null`s for none. Rejects with `timeout` if its lifetime ran out. */
  answer: Promise<{ button: string | null; index: number | null; fields?: JsonObject }>;
  /** Undoes the tie, and settles `answer` as for no button. */
  detach(): void;
}

/** The most answers that a connection can leave uncollected. */
const MAX_KEPT = 1024;

const attachments = new WeakMap<Client, Map<string, Attachment>>();

/**
 * Makes a window end with its first button, or with the connection. Its answer is kept, however soon it comes, with
 * the value that each `ID.PROPERTY` of `fields` had at the press.
 */
export function attach(window: Window, { host, peer }: Context, fields?: readonly string[]): void {
  // Reading the fields now throws for a wrong one before anyone has filled the form in.
  if (fields) readFields(window, fields);
  const entry = host.windows.entry(window);
  const { promise: answer, resolve, reject } = Promise.withResolvers<Awaited<Attachment["answer"]>>();
  // The client may never ask for the answer, and a rejection must not then count as unhandled.
  answer.catch(() => {});
  const cleanup = new DisposableStack();
  const end = (): void => window.destroy();
  peer.signal.addEventListener("abort", end);
  cleanup.defer(() => peer.signal.removeEventListener("abort", end));
  cleanup.defer(() => resolve({ button: null, index: null }));
  cleanup.use(window.on("button", ({ label, index }) => {
    try {
      resolve({ button: label, index, fields: fields && readFields(window, fields) });
    } catch (error) {
      reject(error);
    }
    end();
  }));
  cleanup.use(window.on("closed", () => {
    if (entry.expiredAfter) reject(new GtkwinError("timeout", `There was no answer in ${entry.expiredAfter} s.`));
    cleanup.dispose();
  }));

  const kept = attachments.get(peer) ?? new Map<string, Attachment>();
  attachments.set(peer, kept);
  kept.set(String(entry.id), { answer, detach: () => cleanup.dispose() });
  // A map keeps its order, so the first key is the oldest.
  if (kept.size > MAX_KEPT) kept.delete(kept.keys().next().value!);
  if (peer.signal.aborted) end();
}

/** The attachment of a window id on this connection. Throws `not-found`. */
export function attachmentOf(id: string, { peer }: Context): Attachment {
  const found = attachments.get(peer)?.get(id);
  if (found) return found;
  throw new GtkwinError("not-found", `This connection opened no attached window with the id ${quote(id)}.`);
}

function readFields(window: Window, fields: readonly string[]): JsonObject {
  return Object.fromEntries(fields.map((field) => {
    const dot = field.lastIndexOf(".");
    return [field, asJson(window.widget(field.slice(0, dot)).get(field.slice(dot + 1)))];
  }));
}
