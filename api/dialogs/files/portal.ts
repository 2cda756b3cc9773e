import { displayIsRemote } from "../../backend/display_peer.ts";
import { GtkwinError } from "../../model/errors.ts";
import type { FileFilter } from "../../model/options/questions.ts";
import { Bus, DAEMON } from "../../runtime/bus.ts";
import type { BusMessage } from "../../runtime/bus_message.ts";
import { disposable } from "../../runtime/handle.ts";
import { type RequestOptions, type Subscribe, waitOn } from "../../runtime/waiting.ts";
import { unanswered } from "../dialog.ts";
import { focusNextWindow } from "../keyboard.ts";
import type { FileRequest } from "./request.ts";

// The desktop's own file chooser, through its portal. GTK 4.8 would use the portal only in a sandbox.

/** The chosen URIs, `null` if the user cancelled, or `undefined` if the desktop has no chooser. */
type PortalAnswer = string[] | null | undefined;

const PORTAL = "org.freedesktop.portal.Desktop";
const REQUEST = "org.freedesktop.portal.Request";
/** How long the portal has to take the call, in milliseconds. It may have to be started first. */
const START_TIMEOUT = 5000;
/** The portal's response code for a choice that was made. */
const CHOSEN = "0";
/** The portal's code for a filter that goes by a file's name, not by its MIME type. */
const GLOB_PATTERN = 0;

/** Asks with the desktop's chooser. `parentXid` is the X id of the window that the chooser belongs to. */
export async function askPortal(
  request: FileRequest,
  parentXid: number | null,
  options: RequestOptions,
): Promise<PortalAnswer> {
  // The portal would show its chooser on this machine's desktop, and the user of a remote display is at another.
  if (displayIsRemote()) return undefined;
  using bus = Bus.connect();
  if (!bus) return undefined;
  for (const rule of [`interface='${REQUEST}'`, `member='NameOwnerChanged',arg0='${PORTAL}'`]) {
    bus.send({ ...DAEMON, member: "AddMatch", args: [`type='signal',${rule}`] });
  }
  // The chooser is a window of a program that has long been running, which a window manager may deny the focus.
  using _ = focusNextWindow(request.title);
  const serial = bus.send({
    destination: PORTAL,
    path: "/org/freedesktop/portal/desktop",
    interface: "org.freedesktop.portal.FileChooser",
    member: request.kind === "save" ? "SaveFile" : "OpenFile",
    args: [parentXid === null ? "" : `x11:${parentXid.toString(16)}`, request.title],
    options: optionsOf(request),
    autoStart: true,
  });
  return await waitOn(listenForAnswer(bus, serial), options, unanswered(options));
}

/** Follows the call with this serial. The portal first replies with the path of a request, and later signals its end. */
function listenForAnswer(bus: Bus, serial: number): Subscribe<PortalAnswer> {
  return (resolve, reject) => {
    // The portal's reply, for as long as its chooser is open.
    let reply: BusMessage | undefined;
    const startTimer = setTimeout(() => resolve(undefined), START_TIMEOUT);
    bus.onMessage = (message) => {
      const { kind, name, sender, args } = message;
      if (message.answers === serial) {
        clearTimeout(startTimer);
        if (kind === "error") resolve(undefined);
        else reply = message;
      } else if (name === "Response" && sender === reply?.sender) {
        reply = undefined;
        resolve(args[0] === CHOSEN ? urisIn(args[1]) : null);
      } else if (name === "NameOwnerChanged" && sender === DAEMON.destination && reply) {
        // The portal has left the bus while its chooser was open.
        reject(new GtkwinError("unavailable", "The desktop's file chooser has gone without an answer."));
      }
    };
    bus.socket.watch(() => {
      // Pass each message that has come to `onMessage`, without waiting for more.
      while (bus.receive(0));
    });
    return disposable(() => {
      clearTimeout(startTimer);
      // Close a chooser that is still open. The reply has the request's path, printed in quotes.
      const path = reply?.args[0].replaceAll("'", "");
      if (path) bus.send({ destination: PORTAL, path, interface: REQUEST, member: "Close" });
    });
  };
}

/** The options of the call, in GLib's notation for a `GVariant`. */
function optionsOf({ kind, folder, name, multiple, filters }: FileRequest): string {
  const folderBytes = [...new TextEncoder().encode(folder), 0];
  const options = [`'current_folder': <[byte ${folderBytes.join(", ")}]>`];
  if (kind === "save") options.push(`'current_name': <${variantString(name)}>`);
  else options.push(`'directory': <${kind === "folder"}>`, `'multiple': <${multiple}>`);
  if (filters.length > 0) options.push(`'filters': <[${filters.map(variantFilter).join(", ")}]>`);
  return `{${options.join(", ")}}`;
}

function variantFilter({ name, patterns }: FileFilter): string {
  const rules = patterns.map((pattern) => `(uint32 ${GLOB_PATTERN}, ${variantString(pattern)})`);
  return `(${variantString(name)}, [${rules.join(", ")}])`;
}

// Each character is written by its number, so that no text can be taken for the notation.
function variantString(text: string): string {
  const escapes = [...text].map((character) => `\\U${character.codePointAt(0)?.toString(16).padStart(8, "0")}`);
  return `'${escapes.join("")}'`;
}

/** The URIs in the printed results of a request. GLib puts a string in double quotes if it has a single one. */
function urisIn(results: string): string[] | null {
  const list = /'uris': <\[((?:'[^']*'|"[^"]*"|, )+)\]>/.exec(results)?.[1];
  return list?.match(/'[^']*'|"[^"]*"/g)?.map((quoted) => quoted.slice(1, -1)) ?? null;
}
