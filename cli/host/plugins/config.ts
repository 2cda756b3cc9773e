import { invalid, quote } from "../../../api/model/errors.ts";
import { readTextFile, showPath, writeFileAtomically } from "../../../api/model/files.ts";
import { parseJson } from "../../../api/model/json.ts";
import { GtkwinError } from "../../../mod.ts";
import { isObject, messageOf } from "../../protocol.ts";
import type { PluginConfig } from "./types.ts";

const MAX_CONFIG_BYTES = 1 << 20;
const WHAT = "the plugin's config";

/** The path of a plugin's config file. */
export function configFileOf(name: string): string {
  const given = Deno.env.get("XDG_CONFIG_HOME");
  const home = Deno.env.get("HOME");
  if (!given?.startsWith("/") && !home) {
    throw new GtkwinError("unavailable", "Cannot find the config directory. Set HOME or XDG_CONFIG_HOME.");
  }
  return `${given?.startsWith("/") ? given : `${home}/.config`}/gtkwin/plugins/${name}.json`;
}

/** The object in a config file, or an empty one if there is no file. Throws `invalid` for a damaged one. */
export function readConfig(file: string): PluginConfig {
  let text: string;
  try {
    text = readTextFile(file, WHAT, MAX_CONFIG_BYTES);
  } catch (error) {
    if (error instanceof GtkwinError && error.cause instanceof Deno.errors.NotFound) return {};
    throw error;
  }
  const config = text.trim() === "" ? {} : parseJson(text, showPath(file));
  if (!isObject(config)) throw invalid(`${showPath(file)} must hold a JSON object, not ${quote(config)}.`);
  return config;
}

/** A config with each `KEY=VALUE` applied. */
export function withSettings(config: PluginConfig, settings: readonly string[]): PluginConfig {
  const entries = new Map(Object.entries(config));
  for (const setting of settings) {
    const [, key, text] = /^([^=]+)=(.*)$/s.exec(setting) ?? [];
    if (!key) throw invalid(`Cannot read the setting ${quote(setting)}. Write KEY=VALUE.`);
    const value = parseValue(key, text);
    if (value === null) entries.delete(key);
    else entries.set(key, value);
  }
  const changed = Object.fromEntries(entries);
  if (encode(changed).length > MAX_CONFIG_BYTES) {
    throw invalid(`The config is too long: the limit is ${MAX_CONFIG_BYTES} bytes.`);
  }
  return changed;
}

/** Replaces a config file in one step. */
export async function writeConfig(file: string, config: PluginConfig): Promise<void> {
  // If the folder cannot be made, the write below fails with the reason.
  await Deno.mkdir(file.replace(/\/[^/]*$/, ""), { recursive: true, mode: 0o700 }).catch(() => {});
  await writeFileAtomically(file, WHAT, encode(config));
}

function encode(config: PluginConfig): Uint8Array {
  return new TextEncoder().encode(JSON.stringify(config, null, 2) + "\n");
}

function parseValue(key: string, text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    if (!/^\s*[{["]/.test(text)) return text;
    throw invalid(`The value of ${quote(key)} starts like JSON, and is not: ${messageOf(error)}`, error);
  }
}
