import { cString, glib, readString } from "../../ffi/mod.ts";

// The environment is read and written through GLib, so that Deno needs no --allow-env.

/** An environment variable. */
export function variable(name: string): string | null {
  return readString(glib.g_getenv(cString(name)));
}

/** Sets an environment variable, or removes it. */
export function setVariable(name: string, value: string | null): void {
  if (value === null) glib.g_unsetenv(cString(name));
  else glib.g_setenv(cString(name), cString(value), 1);
}
