import { pathToFileURL } from "node:url";
import { invalid } from "../../../api/model/errors.ts";
import { readFile, showPath } from "../../../api/model/files.ts";
import { matching, mustBe, text } from "../../../api/model/options/kinds.ts";
import { GtkwinError, version } from "../../../mod.ts";
import { isObject, messageOf } from "../../protocol.ts";
import { pluginName } from "../../table/params.ts";
import type { Plugin } from "./types.ts";

const MAX_PLUGIN_BYTES = 8 << 20;
/** How long each step of a plugin may take, in milliseconds. */
const STEP_TIMEOUT = 10_000;

const versionNumber = matching(/^\d+(\.\d+){0,2}$/, "a version such as 0.1.0");

let loads = 0;

/** One copy of a plugin's module. */
export interface ImportedPlugin {
  plugin: Plugin;
  file: string;
  /** How stack traces name this copy. */
  url: string;
  /** The text that the file had. */
  source: string;
}

/** The text of a plugin's file. Throws `invalid`. */
export function readSource(file: string): string {
  return new TextDecoder().decode(readFile(file, "the plugin", MAX_PLUGIN_BYTES));
}

/** Imports a plugin as its file now is, and checks its form. */
export async function importPlugin(file: string): Promise<ImportedPlugin> {
  const source = readSource(file);
  // Deno keeps a module for good under its URL, so each load needs another.
  loads++;
  const url = `${pathToFileURL(file).href}?load=${loads}`;
  const what = `The plugin ${showPath(file)}`;
  const module = await runPluginCode(`${what} could not be imported`, () => import(url));
  const given: unknown = module.default ?? module;
  if (!isObject(given)) throw mustBe(`${what}: its default export`, "an object", given);
  pluginName.check(given.name, `${what}: its name`);
  text(64).check(given.version, `${what}: its version`);
  text(1000).check(given.description, `${what}: its description`);
  const needed = versionNumber.check(given.minVersion, `${what}: its minVersion`);
  if (isOlder(version, needed)) {
    throw new GtkwinError("unsupported", `${what} needs gtkwin ${needed}, and this is ${version}. Upgrade gtkwin.`);
  }
  const functions = ["init", "cleanup"];
  if (given.configure !== undefined) functions.push("configure");
  for (const name of functions) {
    if (typeof given[name] !== "function") throw mustBe(`${what}: its ${name}`, "a function", given[name]);
  }
  // The checks above are what make the cast true.
  return { plugin: given as unknown as Plugin, file, url: decodeURIComponent(url), source };
}

/** Runs some of a plugin's code. What it throws is `invalid`, and `failure` starts the message. */
export function runPluginCode<T>(failure: string, run: () => T | Promise<T>): Promise<T> {
  const late = Promise.withResolvers<never>();
  const timer = setTimeout(
    () => late.reject(new GtkwinError("timeout", `${failure}: it took more than ${STEP_TIMEOUT / 1000} s.`)),
    STEP_TIMEOUT,
  );
  const work = Promise.try(run).catch((error) => {
    throw invalid(`${failure}: ${messageOf(error).slice(0, 2000)}`, error);
  });
  return Promise.race([work, late.promise]).finally(() => clearTimeout(timer));
}

function isOlder(present: string, needed: string): boolean {
  const have = numbersOf(present);
  const want = numbersOf(needed);
  for (const at of [0, 1, 2]) {
    const difference = (have[at] ?? 0) - (want[at] ?? 0);
    if (difference) return difference < 0;
  }
  return false;
}

function numbersOf(version: string): number[] {
  return version.split(".").map((part) => parseInt(part));
}
