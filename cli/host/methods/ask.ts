import { invalid } from "../../../api/model/errors.ts";
import { type ChoiceItems, dialogs, type QuestionOptions } from "../../../mod.ts";
import { type JsonObject, MAX_MESSAGE_BYTES } from "../../protocol.ts";
import { spendStartupId } from "../startup_ids.ts";
import { type Client, type Context, type Methods, within } from "./method.ts";
import { resolved } from "./open.ts";

/** The items that a client is still sending to its choice. */
interface ItemStream {
  queue: ReadableStreamDefaultController<readonly string[]>;
  /** How many characters it has sent. */
  size: number;
}

const itemStreams = new WeakMap<Client, ItemStream>();

/** The methods that ask the user something. The answer goes to the client that asked, and the window goes with it. */
export const askMethods: Pick<Methods, Extract<keyof Methods, `ask ${string}` | "message">> = {
  "message": simple("message"),
  "ask confirm": simple("confirm"),
  "ask text": simple("text"),
  "ask password": simple("password"),
  "ask number": simple("number"),
  "ask date": simple("date"),
  "ask color": simple("color"),
  "ask file": simple("file"),
  "ask folder": simple("folder"),
  "ask save": simple("save"),

  async "ask form"({ prompt, fields, ...given }, context) {
    return { answer: await dialogs.form(prompt, fields, optionsOf(given, context)) };
  },

  async "ask choice"({ prompt, items = [], more, ...given }, context) {
    const options = optionsOf(given, context);
    using cleanup = new DisposableStack();
    const source = more ? openItemStream(context.peer, items, cleanup) : items;
    return { answer: await dialogs.choice(prompt, source, options) };
  },

  /** Adds items to the choice that this client has open. The result is whether that choice still takes items. */
  "ask items"({ items, more }, { peer }) {
    const stream = itemStreams.get(peer);
    if (!stream) return false;
    for (const item of items) stream.size += item.length + 1;
    if (stream.size > MAX_MESSAGE_BYTES) {
      throw invalid(`There are too many items: the limit is ${MAX_MESSAGE_BYTES} bytes.`);
    }
    stream.queue.enqueue(items);
    if (!more) endItemStream(peer);
    return true;
  },
};

/** The method of a question that takes only a prompt and options. */
function simple(
  kind: Exclude<keyof typeof dialogs, "form" | "choice">,
): (params: JsonObject & { prompt: string }, context: Context) => Promise<JsonObject> {
  const ask: (prompt: string, options: QuestionOptions) => Promise<unknown> = dialogs[kind];
  return async ({ prompt, ...given }, context) => ({ answer: await ask(prompt, optionsOf(given, context)) });
}

// A question's options as the library takes them. As for `open`, a timeout of 0 means no limit.
function optionsOf({ timeout, ...given }: JsonObject & { timeout?: number }, context: Context): QuestionOptions {
  const options = spendStartupId(resolved(given, context)) as QuestionOptions;
  return { ...options, ...within(timeout || undefined), signal: context.peer.signal };
}

/** The first items, and then those of the client's `ask items` requests, until `cleanup` ends the stream. */
function openItemStream(peer: Client, first: readonly string[], cleanup: DisposableStack): ChoiceItems {
  if (itemStreams.has(peer)) throw invalid("This connection is still sending the items of another choice.");
  const items = new ReadableStream<readonly string[]>({
    start(queue) {
      const stream = { queue, size: 0 };
      itemStreams.set(peer, stream);
      cleanup.defer(() => {
        if (itemStreams.get(peer) === stream) endItemStream(peer);
      });
      queue.enqueue(first);
    },
  });
  // Only `endItemStream` closes the stream, as closing one that its reader has cancelled throws.
  return items.values({ preventCancel: true });
}

function endItemStream(peer: Client): void {
  itemStreams.get(peer)?.queue.close();
  itemStreams.delete(peer);
}
