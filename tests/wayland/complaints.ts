const SCRIPT_ERROR = /JS ERROR|JS WARNING|kwin_scripting|gtkwin|assertion .* failed/;

/** What GNOME logs with no gtkwin running, too. */
const NOT_OURS = [
  // When a window opens while the workspace changes.
  /stack_position >= 0|JS ERROR: TypeError: record is undefined/,
  // At each unlock it looks for its calendar, which the test bus does not start.
  /The name org\.gnome\.Shell\.CalendarServer was not provided/,
  // When the monitor of a maximized or snapped native window is unplugged.
  /meta_monitor_manager_get_logical_monitor_from_number: assertion|meta_workspace_get_work_area_for_monitor: assertion/,
];

/** The lines of a compositor's log, from an offset on, that could be our doing. */
export function compositorComplaints(desktop, offset) {
  const lines = desktop.compositor.log().slice(offset).split("\n");
  return lines.filter((line) => SCRIPT_ERROR.test(line) && !NOT_OURS.some((pattern) => pattern.test(line)));
}
