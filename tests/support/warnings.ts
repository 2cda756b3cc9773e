/** As GLib prints them: `(deno:12): Gtk-CRITICAL **: ...`, or `** (deno:12): WARNING **: ...` with no log domain. */
const COMPLAINT = /\b(WARNING|CRITICAL|ERROR)( \(recursed\))? \*\*:|\w:ERROR:\S+:\d+:/;

/** What GTK 4.24 says to a plain C program too on X11: of a drop-down, and of a window hidden and resized in turn. */
const NOT_OURS = /gdk_frame_timings_(submitted\(\) called on submitted frame|throttling_hint: runtime check failed)/;

/** What sid's Mesa says to any GTK program that starts on an X server with no GPU, as the tests' are. */
const NO_GPU = "MESA-EGL: warning: DRI3 error: Could not get DRI3 device\n" +
  "MESA-EGL: warning: Ensure your X server supports DRI3 to get accelerated rendering\n";

/** A program's standard error, less Mesa's notice that there is no GPU. */
export function withoutGpuNotice(stderr: string): string {
  return stderr.replaceAll(NO_GPU, "");
}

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
