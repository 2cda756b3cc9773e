const SCRIPT_ERROR = /JS ERROR|JS WARNING|kwin_scripting|gtkwin|assertion .* failed/;
// GNOME 43's own code logs these when a window opens while the workspace changes.
const SHELLS_OWN = /stack_position >= 0|JS ERROR: TypeError: record is undefined/;
// At each unlock the shell looks for its calendar, which the test bus does not start.
const NO_CALENDAR = /The name org\.gnome\.Shell\.CalendarServer was not provided/;

/** The lines of a compositor's log, from an offset on, that could be our doing. */
export function compositorComplaints(desktop, offset) {
  const lines = desktop.compositor.log().slice(offset).split("\n");
  return lines.filter((line) => SCRIPT_ERROR.test(line) && !SHELLS_OWN.test(line) && !NO_CALENDAR.test(line));
}
