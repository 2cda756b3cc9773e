import { gtk } from "../../ffi/mod.ts";
import { Bus } from "./bus.ts";

/** Long enough for a portal that has to be started first. */
const TIMEOUT_SECONDS = 3;
/** Before GTK 4.16, only a sandboxed program uses the portal, and such a program has no other way to its settings. */
const USES_PORTAL_SINCE = 16;

/**
 * Whether the desktop portal fails to answer. If so, a warning is printed. GTK reads its settings from the portal as it
 * starts, and would wait 25 s for each call.
 */
export function portalHangs(): boolean {
  if (gtk.gtk_get_minor_version() < USES_PORTAL_SINCE) return false;
  using bus = Bus.connect();
  const readSetting = {
    destination: "org.freedesktop.portal.Desktop",
    path: "/org/freedesktop/portal/desktop",
    interface: "org.freedesktop.portal.Settings",
    member: "Read",
    args: ["org.freedesktop.appearance", "color-scheme"],
    autoStart: true,
  };
  if (!bus || bus.call(readSetting, TIMEOUT_SECONDS * 1000)) return false;
  console.warn(
    `gtkwin: warning: The desktop portal did not answer in ${TIMEOUT_SECONDS} s, so GTK starts without it. ` +
      `Restart xdg-desktop-portal to get the desktop's theme settings back.`,
  );
  return true;
}
