import { gdk, readString, xlib } from "../../ffi/mod.ts";
import { isForwarder, machineOfDisplay } from "../model/forwarding.ts";
import { peerOf, type SocketPeer } from "../runtime/socket_peer.ts";
import { runtime } from "../runtime/start.ts";
import { compositorSocket } from "../runtime/wayland_socket.ts";

/** The process at the other end of GTK's display, or `null` where that cannot be known. */
export function displayPeer(): SocketPeer | null {
  const { backend, display } = runtime();
  if (backend === "wayland") return peerOf(compositorSocket(display));
  return peerOf(xlib.XConnectionNumber(gdk.gdk_x11_display_get_xdisplay(display)));
}

/** Whether GTK's display is on another machine, as under `ssh -X`. */
export function displayIsRemote(): boolean {
  const { backend, display } = runtime();
  const name = readString(gdk.gdk_display_get_name(display)) ?? "";
  return (backend === "x11" && machineOfDisplay(name) !== null) || isForwarder(displayPeer()?.program ?? "");
}
