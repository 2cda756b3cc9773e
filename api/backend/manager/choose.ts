import { xlib } from "../../../ffi/mod.ts";
import type { Feature } from "../../model/features.ts";
import { variable } from "../../runtime/environment.ts";
import { isSwayProgram, peerProgram } from "../../runtime/socket_peer.ts";
import { runtime } from "../../runtime/start.ts";
import { compositorSocket } from "../../runtime/wayland_socket.ts";
import { adviseExtension } from "../way_out.ts";
import { display as xDisplay } from "../xlib/connection.ts";
import { isXwayland } from "../xlib/xwayland.ts";
import type { Link } from "./compositor/link.ts";
import { createCompositorManager } from "./compositor/mod.ts";
import { ewmhManager } from "./ewmh/mod.ts";
import { GNOME_LACKS, GnomeLink } from "./gnome/link.ts";
import { KwinLink } from "./kwin/link.ts";
import type { Manager } from "./manager.ts";
import { SwayLink } from "./sway/link.ts";
import { toolkitManager } from "./toolkit/mod.ts";
import { WlrLink } from "./wlr/link.ts";
import { connectToCompositor } from "./wlr/wire.ts";

// The session bus and SWAYSOCK lead to the user's desktop also from inside xvfb-run or a nested compositor. So a link is
// tried only if the program at the other end of our display could be its compositor.

const isGnome = (program: string | null): boolean => /gnome-shell/.test(program ?? "");

/** The link that was looked for before GTK started, by the compositor of `WAYLAND_DISPLAY`. */
let early: { program: string | null; link: Link | null } | undefined;

/** Whether a Wayland desktop has a feature for native windows. It needs no running GTK. */
export function compositorOffers(feature: Feature): boolean {
  const program = waylandProgram();
  early ??= { program, link: variable("WAYLAND_DISPLAY") ? findLink(program) : null };
  return early.link !== null && !early.link.lacks[feature];
}

/** The best manager that answers on the desktop of the running GTK. */
export function chooseManager(): Manager {
  const onX11 = runtime().backend === "x11";
  const beneath = onX11 ? ewmhManager : toolkitManager;
  const hasCompositor = !onX11 || isXwayland();
  const program = peerProgram(onX11 ? xlib.XConnectionNumber(xDisplay) : compositorSocket(runtime().display));
  const reusable = hasCompositor && early?.program === program ? early.link : null;
  if (!reusable) early?.link?.[Symbol.dispose]();
  const link = reusable ?? (hasCompositor ? findLink(program) : null);
  if (link) return createCompositorManager(link, beneath, onX11);
  if (hasCompositor && isGnome(program)) adviseExtension((feature) => !(feature in GNOME_LACKS));
  return beneath;
}

// `program` is `null` where it cannot be known, as from inside a sandbox.
function findLink(program: string | null): Link | null {
  const mayBe = (is: boolean): boolean => is || program === null;
  return (mayBe(isSwayProgram(program)) ? SwayLink.connect() : null) ??
    (mayBe(/kwin/.test(program ?? "")) ? KwinLink.connect() : null) ??
    (mayBe(isGnome(program)) ? GnomeLink.connect() : null) ??
    (waylandProgram() === program ? WlrLink.connect() : null);
}

function waylandProgram(): string | null {
  using socket = connectToCompositor();
  return socket?.peer ?? null;
}
