import type { Feature } from "../../model/features.ts";
import type { SocketPeer } from "../../runtime/socket_peer.ts";
import { runtime } from "../../runtime/start.ts";
import { displayPeer } from "../display_peer.ts";
import { hasManager, managerIs } from "../xlib/window_manager.ts";
import { isXwayland } from "../xlib/xwayland.ts";
import { DisplayOwner } from "./compositor/display_owner.ts";
import type { Link } from "./compositor/link.ts";
import { createCompositorManager } from "./compositor/mod.ts";
import { ewmhManager } from "./ewmh/mod.ts";
import { GnomeLink } from "./gnome/link.ts";
import { createI3Manager } from "./i3/mod.ts";
import { KwinLink } from "./kwin/link.ts";
import type { Manager } from "./manager.ts";
import { SwayLink } from "./sway/link.ts";
import { toolkitManager } from "./toolkit/mod.ts";
import { WlrLink } from "./wlr/link.ts";
import { connectToCompositor } from "./wlr/wire.ts";

const UNKNOWN_OWNER = "Cannot tell which compositor owns this display, as over ssh or in a sandbox, so none is asked.";

/** The process id of the compositor at `WAYLAND_DISPLAY` and our connection to it, if looked for before GTK started. */
let early: { pid: number | undefined; link: Link | null } | undefined;

/** Whether a Wayland desktop has a feature for native windows. It needs no running GTK. */
export function compositorOffers(feature: Feature): boolean {
  if (!early) {
    using socket = connectToCompositor();
    const peer = socket?.peer;
    early = { pid: peer?.pid, link: peer ? findLink(new DisplayOwner(peer)) : null };
  }
  return early.link !== null && early.link.hasArrived() && !early.link.lacks[feature];
}

/** The best manager for the desktop of the running GTK. */
export function chooseManager(): Manager {
  const onX11 = runtime().backend === "x11";
  const displayManager = onX11 ? ewmhManager : toolkitManager;
  // Only a Wayland compositor counts here. A plain X server has none to connect to.
  const hasCompositor = !onX11 || isXwayland();
  const peer = hasCompositor ? displayPeer() : null;
  // This comes before the returns below, since it also closes an early link that is of no use.
  const earlyLink = takeEarlyLink(peer);
  // With no window manager yet, i3 may still come, as when a session's script starts us first.
  if (!hasCompositor) return managerIs("i3") || !hasManager() ? createI3Manager(displayManager) : displayManager;
  if (!peer) return { ...displayManager, problem: () => UNKNOWN_OWNER };
  const owner = new DisplayOwner(peer);
  const link = earlyLink ?? findLink(owner);
  return link ? createCompositorManager(link, { displayManager, owner, onX11 }) : displayManager;
}

// The early link is reused only if it leads to the compositor whose display GTK has opened. Otherwise it is closed.
function takeEarlyLink(peer: SocketPeer | null): Link | null {
  if (early && early.pid === peer?.pid) return early.link;
  early?.link?.[Symbol.dispose]();
  return null;
}

function findLink(owner: DisplayOwner): Link | null {
  if (owner.program.includes("gnome-shell")) return GnomeLink.connect(owner);
  if (owner.program.includes("kwin")) return KwinLink.connect(owner);
  return SwayLink.connect(owner) ?? WlrLink.connect(owner);
}
