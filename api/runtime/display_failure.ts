import { GtkwinError, quote } from "../model/errors.ts";
import { variable } from "./environment.ts";
import { readOwnFile } from "./own_files.ts";
import { UnixSocket } from "./socket.ts";

/** The `unavailable` error for a display that GTK could not open. `backends` are those that were chosen, if any were. */
export function displayFailure(backends: readonly string[] | undefined): GtkwinError {
  const names = ["DISPLAY", "WAYLAND_DISPLAY", ...backends ? [] : ["GDK_BACKEND"]];
  const settings = names.map((name) => `${name} is ${variable(name) || "unset"}`);
  const triedX11 = /x11|\*/.test(String(backends ?? (variable("GDK_BACKEND") || "*")));
  const advice = triedX11 && xServerListens() ? refusal() : "Run this on a desktop, or under xvfb-run (package xvfb).";
  const wanted = backends ? ` for ${backends.join(" or ")}` : "";
  return new GtkwinError("unavailable", `Cannot open a display${wanted} (${settings.join(", ")}). ${advice}`);
}

function xServerListens(): boolean {
  const number = /^(?:unix)?:(\d+)(?:\.\d+)?$/.exec(variable("DISPLAY") ?? "")?.[1];
  if (number === undefined) return false;
  const path = `/tmp/.X11-unix/X${number}`;
  using socket = UnixSocket.connect(path) ?? UnixSocket.connect(path, true);
  return socket !== null;
}

function refusal(): string {
  const given = variable("XAUTHORITY");
  const file = given || `${variable("HOME")}/.Xauthority`;
  const problem = readOwnFile(file) === null ? "cannot be read" : "has no valid key for it";
  return `The X server runs, and refused the connection: ${given ? "XAUTHORITY names" : "XAUTHORITY is unset, and"} ` +
    `${quote(file)}${given ? ", which" : ""} ${problem}. Set XAUTHORITY as it is in a terminal of that desktop.`;
}
