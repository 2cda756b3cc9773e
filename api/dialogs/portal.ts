import { displayIsRemote } from "../backend/display_peer.ts";
import { GtkwinError } from "../model/errors.ts";
import { Bus, DAEMON } from "../runtime/bus.ts";
import type { BusMessage } from "../runtime/bus_message.ts";
import { disposable } from "../runtime/handle.ts";
import { type RequestOptions, waitOn } from "../runtime/waiting.ts";
import { focusNextWindow } from "./keyboard.ts";
import { unanswered } from "./question.ts";

// The desktop's own file chooser, through its portal. GTK 4.8 would use that only in a sandbox.

/** What a file chooser is to ask for. */
export interface FileRequest {
  kind: "file" | "folder" | "save";
  title: string;
  /** Where it starts. */
  folder: string;
  /** The name that it offers to save under. */
  name: string;
  /** The X id of the window that it belongs to. */
  parent: number | null;
}

const PORTAL = "org.freedesktop.portal.Desktop";
const REQUEST = "org.freedesktop.portal.Request";
/** Long enough for a portal that has to be started first, in milliseconds. */
const PATIENCE = 5000;
const CHOSEN = "0";

/** Resolves with the URI that was chosen, `null` if it was cancelled, or `undefined` if the desktop has no chooser. */
export async function askPortal(request: FileRequest, options: RequestOptions): Promise<string | null | undefined> {
  // The portal would show its chooser on this machine's desktop, and the user is at another.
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
    args: [request.parent === null ? "" : `x11:${request.parent.toString(16)}`, request.title],
    options: optionsOf(request),
    autoStart: true,
  });
  return await waitOn<string | null | undefined>(
    (resolve, reject) => {
      let opened: BusMessage | undefined;
      const patience = setTimeout(() => resolve(undefined), PATIENCE);
      bus.onMessage = (message) => {
        const { kind, name, sender, args } = message;
        if (message.answers === serial) {
          clearTimeout(patience);
          if (kind === "error") resolve(undefined);
          else opened = message;
        } else if (name === "Response" && sender === opened?.sender) {
          opened = undefined;
          resolve(args[0] === CHOSEN ? firstUri(args[1]) : null);
        } else if (name === "NameOwnerChanged" && sender === DAEMON.destination && opened) {
          reject(new GtkwinError("unavailable", "The desktop's file chooser has gone without an answer."));
        }
      };
      bus.socket.watch(() => {
        while (bus.receive(0));
      });
      return disposable(() => {
        clearTimeout(patience);
        const path = opened?.args[0].replaceAll("'", "");
        if (path) bus.send({ destination: PORTAL, path, interface: REQUEST, member: "Close" });
      });
    },
    options,
    unanswered(options),
  );
}

// Each character is written by its number, so that no text can be taken for the notation.
function optionsOf({ kind, folder, name }: FileRequest): string {
  const bytes = `[byte ${[...new TextEncoder().encode(folder), 0].join(", ")}]`;
  const characters = [...name].map((each) => `\\U${each.codePointAt(0)?.toString(16).padStart(8, "0")}`).join("");
  const own = kind === "save" ? `'current_name': <'${characters}'>` : `'directory': <${kind === "folder"}>`;
  return `{'current_folder': <${bytes}>, ${own}}`;
}

function firstUri(results: string): string | null {
  return /'uris': <\[(["'])(.*?)\1/.exec(results)?.[2] ?? null;
}
