import { gtk } from "../../ffi/mod.ts";
import { Bus } from "./bus.ts";

/** Long enough for a portal that has to be started first. */
const PATIENCE_SECONDS = 3;
/** Before this, GTK uses the portal only in a sandbox, where it has no other way to its settings. */
const USES_PORTAL_SINCE = 16;

/**
 * Whether the desktop portal fails to answer, which this then says on standard error. GTK reads its settings there as it
 * starts, and would wait 25 s for each call.
 */
export function portalHangs(): boolean {
  if (gtk.gtk_get_minor_version() < USES_PORTAL_SINCE) return false;
  using bus = Bus.connect();
  const question = {
    destination: "org.freedesktop.portal.Desktop",
    path: "/org/freedesktop/portal/desktop",
    interface: "org.freedesktop.portal.Settings",
    member: "Read",
    args: ["org.freedesktop.appearance", "color-scheme"],
    autoStart: true,
  };
  if (!bus || bus.call(question, PATIENCE_SECONDS * 1000)) return false;
  console.warn(
    `gtkwin: warning: The desktop portal did not answer in ${PATIENCE_SECONDS} s, so GTK starts without it. ` +
      `Restart xdg-desktop-portal to get the desktop's theme settings back.`,
  );
  return true;
}
