import { invalid, quote } from "../../api/model/errors.ts";
import type { Caller } from "./caller.ts";

/** A path that means to the host what it means here. The host has another directory, and other open files. */
export function hostPath(path: string, label: string, caller: Caller): string {
  if (path === "") throw invalid(`${label} must be the path of a file, not "". Is a variable unset?`);
  if (path === "-" || /^\/(dev\/(fd\/|std(in|out|err)$)|proc\/self\/)/.test(path)) {
    throw invalid(`${label} must be a regular file, not ${quote(path)}: the host cannot reach this command's pipes.`);
  }
  try {
    if (path === ".") return caller.cwd();
    return path.startsWith("/") ? path : `${caller.cwd().replace(/\/$/, "")}/${path.replace(/^(\.\/+)+/, "")}`;
  } catch (error) {
    if (!(error instanceof Deno.errors.NotFound)) throw error;
    throw invalid(`Cannot find ${quote(path)}: the current directory has been removed.`, error);
  }
}
