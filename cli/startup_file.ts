// What the client and the host both know of the startup file.
import { showPath } from "../api/model/files.ts";
import type { Environment } from "./address.ts";

/** What is wrong with a line of the startup file. `line` is `null` if the whole file cannot be read. */
export interface StartupError {
  line: number | null;
  message: string;
}

/** The startup file that a host has run, and the lines that failed. */
export interface StartupReport {
  file: string;
  errors: StartupError[];
}

/** The path of the startup file for an environment. */
export function startupFileOf(env: Environment): string {
  const given = env.get("XDG_CONFIG_HOME");
  const config = given?.startsWith("/") ? given : `${env.get("HOME") ?? ""}/.config`;
  return `${config}/gtkwin/startup`;
}

/** An error with its place in the file, in the form that `batch` uses. */
export function describeStartupError(file: string, { line, message }: StartupError): string {
  return line === null ? message : `${showPath(file)}, line ${line}: ${message}`;
}
