import { type ErrorCode, GtkwinError } from "../api/model/errors.ts";
import { optionError, type Wording, wordingOf } from "../api/model/wording.ts";

/** The longest line that either side accepts, in bytes: room for some hundred thousand paths to choose from. */
export const MAX_MESSAGE_BYTES = 32 << 20;

/** The exit status for each kind of failure. */
export const EXIT_STATUS: Readonly<Record<ErrorCode, number>> = {
  "invalid": 2,
  "not-found": 3,
  "destroyed": 3,
  "unsupported": 4,
  "refused": 5,
  "timeout": 5,
  "unavailable": 6,
};
/** The exit status for a window that was closed without an answer. */
export const EXIT_NO_ANSWER = 1;
/** The exit status for a bug in gtkwin. */
const EXIT_BUG = 70;

/** The error codes that JSON-RPC 2.0 defines. */
export const RPC = { parse: -32700, request: -32600, method: -32601, params: -32602, internal: -32603 } as const;

/** Named values, as JSON has them. */
export type JsonObject = Record<string, unknown>;

/** The `error` member of a response. */
export interface WireError {
  code: number;
  message: string;
  /** `wording` is there if the message names options. */
  data: { code: ErrorCode | "internal"; wording?: Wording };
}

/** What `hello` answers. Its form must never change, since it is how two versions recognise each other. */
export interface Greeting {
  version: string;
  pid: number;
}

/** What `retire` answers. Its form must never change either. */
export interface Retirement {
  /** Whether the host is ending, which it does only if nothing needs it. */
  ending: boolean;
  /** Whether `gtkwin start` had told the host to stay. The client then tells the new host the same. */
  stays: boolean;
}

/** The line that a starting host prints. With no error, a host now listens at its address. */
export interface StartReport {
  error?: WireError;
}

/** The first argument that makes a compiled command the host, since it has no Deno to run another module with. */
export const AS_HOST = "--as-host";

/** Whether a JSON value is an object. */
export function isObject(value: unknown): value is JsonObject {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** What was thrown, in words. */
export function messageOf(error: unknown): string {
  try {
    return error instanceof Error ? String(error.message) : String(error);
  } catch {
    return "an object that cannot be shown";
  }
}

/** The exit status that an error stands for. */
export function statusOf(error: unknown): number {
  return error instanceof GtkwinError ? EXIT_STATUS[error.code] : EXIT_BUG;
}

/** An error as it is sent. A `GtkwinError`'s code is its exit status, but `invalid` has `RPC.params`. */
export function toWire(error: unknown): WireError {
  const message = messageOf(error);
  if (!(error instanceof GtkwinError)) return { code: RPC.internal, message, data: { code: "internal" } };
  const data = { code: error.code, wording: wordingOf(error) };
  return { code: error.code === "invalid" ? RPC.params : statusOf(error), message, data };
}

/** The error that was sent. */
export function fromWire({ message, data }: WireError): Error {
  const code = data?.code;
  if (code === "internal" || !(code in EXIT_STATUS)) return new Error(message);
  return data.wording ? optionError(code, data.wording) : new GtkwinError(code, message);
}

/** A message as the line that carries it. */
export function encodeMessage(message: unknown): Uint8Array {
  return new TextEncoder().encode(JSON.stringify(message) + "\n");
}
