/** As GLib prints them: `(deno:12): Gtk-CRITICAL **: ...`, or `** (deno:12): WARNING **: ...` with no log domain. */
const COMPLAINT = /\b(WARNING|CRITICAL|ERROR)( \(recursed\))? \*\*:|\w:ERROR:\S+:\d+:/;

/** What GTK 4.24 says to a plain C program too, of a drop-down on X11 for one. */
const NOT_OURS = /gdk_frame_timings_submitted\(\) called on submitted frame|throttling_hint == 0/;

/** The lines of `output` in which GTK or GLib complains. */
export function gtkWarnings(output: string): string[] {
  // deno-lint-ignore no-control-regex
  const lines = output.replace(/\x1b\[[\d;]*m/g, "").split("\n");
  return lines.filter((line) => COMPLAINT.test(line) && !NOT_OURS.test(line));
}

/** Throws if GTK or GLib complained in `output`. */
export function assertNoGtkWarnings(output: string): void {
  if (gtkWarnings(output).length > 0) throw new Error(`GTK complained:\n${output}`);
}
