import { GtkwinError, quote } from "../../api/model/errors.ts";
import { suggestion } from "../../api/model/suggest.ts";
import type { Line } from "../lines.ts";
import { isObject, type JsonObject, MAX_MESSAGE_BYTES, RPC, toWire, type WireError } from "../protocol.ts";
import type { HostCommandName } from "../table/commands.ts";
import { checkParams } from "./checks.ts";
import { log } from "./log.ts";
import { arrangeMethods } from "./methods/arrange.ts";
import { askMethods } from "./methods/ask.ts";
import { contentMethods } from "./methods/content.ts";
import { inspectMethods } from "./methods/inspect.ts";
import { keyMethods } from "./methods/keys.ts";
import { launchMethods } from "./methods/launches.ts";
import type { Context, Methods } from "./methods/method.ts";
import { openMethods } from "./methods/open.ts";
import { programMethods } from "./methods/programs.ts";
import { ruleMethods } from "./methods/rules.ts";
import { scriptMethods } from "./methods/script.ts";
import { wait } from "./methods/wait.ts";
import { watch } from "./methods/watch.ts";

/** The most requests of one client that may be pending. */
const MAX_PENDING = 1024;

const methods: Methods = {
  ...openMethods,
  ...contentMethods,
  ...askMethods,
  ...arrangeMethods,
  ...programMethods,
  ...launchMethods,
  ...inspectMethods,
  ...keyMethods,
  ...ruleMethods,
  ...scriptMethods,
  wait,
  watch,
};
const names = new Map(Object.keys(methods).map((name) => [name.replace(" ", "."), name as HostCommandName]));
// TypeScript does not know these parts of JSON yet.
const exactJson = JSON as unknown as {
  parse(text: string, revive: (key: string, value: unknown, context: { source: string }) => unknown): unknown;
  rawJSON(text: string): unknown;
  isRawJSON(value: unknown): boolean;
};
const decoder = new TextDecoder("utf-8", { fatal: true });

/** The JSON-RPC response to a line, or `undefined` where none is due. It never rejects. */
export async function respond({ bytes, cut }: Line, context: Context): Promise<unknown> {
  if (cut) return errorResponse(null, RPC.request, `The message is too long: the limit is ${MAX_MESSAGE_BYTES} bytes.`);
  let message: unknown;
  try {
    const text = decoder.decode(bytes);
    if (text.trim() === "") return undefined;
    message = parseMessage(text);
  } catch {
    return errorResponse(null, RPC.parse, "The message is not JSON in UTF-8 on one line.");
  }
  if (!Array.isArray(message)) return await answer(message, context);
  if (message.length === 0 || message.length > MAX_PENDING) {
    return errorResponse(null, RPC.request, `A list must have from 1 to ${MAX_PENDING} requests.`);
  }
  const responses = (await Promise.all(message.map((each) => answer(each, context)))).filter(Boolean);
  return responses.length > 0 ? responses : undefined;
}

// A response must have its request's id exactly, so a number that a double cannot hold is kept as raw JSON.
function parseMessage(text: string): unknown {
  const message: unknown = JSON.parse(text);
  const requests = [message].flat().filter(isObject);
  if (requests.every(({ id }) => typeof id !== "number" || Number.isSafeInteger(id))) return message;
  const exact = exactJson.parse(
    text,
    (key, value, { source }) => key === "id" && typeof value === "number" ? exactJson.rawJSON(source) : value,
  );
  const exactRequests = [exact].flat().filter(isObject);
  for (const [at, { id }] of exactRequests.entries()) requests[at].id = id;
  return message;
}

async function answer(message: unknown, context: Context): Promise<JsonObject | undefined> {
  const { jsonrpc, id, method, params } = isObject(message) ? message : {} as JsonObject;
  const isValidId = id === undefined || id === null || typeof id === "number" || typeof id === "string" ||
    exactJson.isRawJSON(id);
  if (jsonrpc !== "2.0" || typeof method !== "string" || !isValidId) {
    return errorResponse(
      isValidId ? id : null,
      RPC.request,
      `A request must be an object with "jsonrpc": "2.0" and a "method".`,
    );
  }
  const name = names.get(method);
  const response = name
    ? { jsonrpc, id, ...await carryOut(name, params, context) }
    : errorResponse(id, RPC.method, `There is no method ${quote(method)}.${suggestion(method, names.keys())}`);
  // A request without an id is a notification, which gets no response.
  return id === undefined ? undefined : response;
}

/** Carries out one request, and gives the `result` or `error` of its response. It never rejects. */
export async function carryOut(
  name: HostCommandName,
  params: unknown,
  context: Context,
): Promise<{ result: unknown } | { error: WireError }> {
  const { peer } = context;
  try {
    peer.pending++;
    if (peer.pending > MAX_PENDING) {
      throw new GtkwinError("refused", `Too many requests are pending: the limit is ${MAX_PENDING} a connection.`);
    }
    const method = methods[name] as (params: JsonObject, context: Context) => unknown;
    return { result: await method(checkParams(name, params), context) ?? null };
  } catch (error) {
    // Only a bug is logged. A wait that ends because its client has gone is none.
    if (!(error instanceof GtkwinError) && error !== peer.signal.reason) log(`${name} failed:`, error);
    return { error: toWire(error) };
  } finally {
    peer.pending--;
  }
}

function errorResponse(id: unknown, code: number, message: string): JsonObject {
  return { jsonrpc: "2.0", id: id ?? null, error: { code, message, data: { code: "invalid" } } };
}
