import { cString } from "../../../ffi/mod.ts";
import type { Widget } from "../../content/ui/widget.ts";
import { isDate } from "../../model/options/questions.ts";
import { takeString } from "../../runtime/c_values.ts";
import type { Dialog } from "../dialog.ts";
import type { Control } from "../frame.ts";
import { columnXml, gtkDialogs, objectXml, rowXml } from "../widgets.ts";
import { checkedReader } from "./checked_entry.ts";
import { checkRange, clamp, type Range } from "./range.ts";

/** What a date may be, each as `YYYY-MM-DD`. */
export interface DateSettings extends Partial<Range<string>> {
  /** Whether the calendar opens from a button, which takes less room. */
  compact?: boolean;
}

const EVERY_DAY = { min: "0001-01-01", max: "9999-12-31" };
/** GTK's calendar also shows days of the months around its own, and GLib has no dates outside the years 1 to 9999. */
const CALENDAR_DAYS = { min: "0002-01-01", max: "9998-12-31" };
const KEY_STEPS = { Up: { days: 1 }, Down: { days: -1 }, PageUp: { months: 1 }, PageDown: { months: -1 } };
/** A time that every day has, whenever the clocks change. */
const NOON = 12;

/** A date to type, to step through with the arrow keys or to click in a calendar. It starts as today. */
export function dateControl(id: string, settings: DateSettings): Control<string> {
  const range = { min: settings.min ?? EVERY_DAY.min, max: settings.max ?? EVERY_DAY.max, value: settings.value };
  checkRange(range);
  const parse = (text: string): string | undefined => isDate(text) && clamp(text, range) === text ? text : undefined;
  return {
    xml: dateXml(id, settings),
    focus: id,
    attach(dialog) {
      linkCalendar(dialog, id);
      addStepKeys(dialog, id, range);
      dialog.widget(id).set("text", range.value ?? clamp(Temporal.Now.plainDateISO().toString(), range));
      if (dialog.window.focusWidget === id) dialog.selectText(id);
      return checkedReader(dialog, id, parse);
    },
  };
}

function dateXml(id: string, { compact }: DateSettings): string {
  const entry = objectXml("GtkEntry", { id, "placeholder-text": "YYYY-MM-DD", "hexpand": true });
  // In GTK's calendar the arrow keys move a cursor and leave the chosen day as it is, so the entry takes all keys.
  const calendar = objectXml("GtkCalendar", { "id": `${id}-calendar`, "can-focus": false });
  if (!compact) return columnXml({ spacing: 12 }, calendar, entry);
  const popover = `<property name="popover">${objectXml("GtkPopover", {}, calendar)}</property>`;
  return rowXml({ class: "linked" }, entry, objectXml("GtkMenuButton", { id: `${id}-button` }, popover));
}

/** Keeps an entry and its calendar at the same day, whichever of them the user changes. */
function linkCalendar(dialog: Dialog, id: string): void {
  const entry = dialog.widget(id);
  const calendar = dialog.widget(`${id}-calendar`);
  let isCopying = false;
  const copy = (action: () => void): void => {
    if (isCopying) return;
    isCopying = true;
    action();
    isCopying = false;
  };
  entry.on("changed", () => copy(() => selectDay(calendar, dialog.textOf(id).trim())));
  for (const signal of ["day-selected", "notify::month", "notify::year"]) {
    calendar.on(signal, () => copy(() => entry.set("text", selectedDay(calendar))));
  }
}

function addStepKeys(dialog: Dialog, id: string, range: Range<string>): void {
  const step = (duration: Temporal.DurationLike): void => {
    const text = dialog.textOf(id).trim();
    if (!isDate(text)) return;
    const next = Temporal.PlainDate.from(text).add(duration).toString();
    if (isDate(next)) dialog.widget(id).set("text", clamp(next, range));
    dialog.selectText(id);
  };
  const listeners = Object.entries(KEY_STEPS).map(([key, duration]) => [key, () => step(duration)]);
  dialog.addShortcutsIn(id, Object.fromEntries(listeners));
}

function selectDay(calendar: Widget, text: string): void {
  if (!isDate(text)) return;
  const { year, month, day } = Temporal.PlainDate.from(clamp(text, CALENDAR_DAYS));
  const time = gtkDialogs.g_date_time_new_local(year, month, day, NOON, 0, 0);
  gtkDialogs.gtk_calendar_select_day(calendar.handle, time);
  gtkDialogs.g_date_time_unref(time);
}

function selectedDay(calendar: Widget): string {
  const time = gtkDialogs.gtk_calendar_get_date(calendar.handle);
  const text = takeString(gtkDialogs.g_date_time_format(time, cString("%F"))) ?? "";
  gtkDialogs.g_date_time_unref(time);
  // GLib does not pad a year to four digits.
  return text.padStart("YYYY-MM-DD".length, "0");
}
