import { GtkwinError, quote } from "../model/errors.ts";
import { variable } from "./environment.ts";
import { readOwnFile } from "./own_files.ts";
import { UnixSocket } from "./socket.ts";

/**
 * The `unavailable` error for a display that GTK could not open. `backends` are those that were chosen, if any were.
 */
export function displayFailure(backends: readonly string[] | undefined): GtkwinError {
  const names = ["DISPLAY", "WAYLAND_DISPLAY"];
  if (!backends) names.push("GDK_BACKEND");
  const settings = names.map((name) => `${name} is ${variable(name) || "unset"}`);
  const tried = backends ? backends.join() : variable("GDK_BACKEND") || "*";
  const triedX11 = tried.includes("x11") || tried.includes("*");
  const wasRefused = triedX11 && xServerListens();
  const advice = wasRefused ? authorizationAdvice() : "Run this on a desktop, or under xvfb-run (package xvfb).";
  const wanted = backends ? ` for ${backends.join(" or ")}` : "";
  return new GtkwinError("unavailable", `Cannot open a display${wanted} (${settings.join(", ")}). ${advice}`);
}

/** Whether `DISPLAY` names a local X server that listens, on its socket file or on the abstract socket of that name. */
function xServerListens(): boolean {
  const number = /^(?:unix)?:(\d+)(?:\.\d+)?$/.exec(variable("DISPLAY") ?? "")?.[1];
  if (number === undefined) return false;
  const path = `/tmp/.X11-unix/X${number}`;
  using socket = UnixSocket.connect(path) ?? UnixSocket.connect(path, true);
  return socket !== null;
}

function authorizationAdvice(): string {
  const given = variable("XAUTHORITY");
  const file = given || `${variable("HOME")}/.Xauthority`;
  const problem = readOwnFile(file) === null ? "cannot be read" : "has no valid key for it";
  const subject = given ? `XAUTHORITY names ${quote(file)}, which` : `XAUTHORITY is unset, and ${quote(file)}`;
  return `The X server runs, and refused the connection: ${subject} ${problem}. ` +
    "Set XAUTHORITY as it is in a terminal of that desktop.";
}
