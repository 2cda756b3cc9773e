import { cString } from "../../ffi/mod.ts";
import { gtkBuilder } from "../content/objects.ts";
import { selectedPositions } from "../content/ui/lists.ts";
import { invalid } from "../model/errors.ts";
import { type Asked, type Form, formOf, put } from "./question.ts";

const ROW_HEIGHT = 31;
const [FEWEST_ROWS, MOST_ROWS] = [3, 10];
const STEPS = { Up: -1, Down: 1, PageUp: -MOST_ROWS, PageDown: MOST_ROWS };

/** Asks for one of some items or for several, and resolves with their positions, or `null` if it is cancelled. */
export function choose(asked: Asked<{ multiple?: boolean }>, items: readonly string[]): Promise<number[] | null> {
  if (items.length === 0) throw invalid("There is nothing to choose from: give at least one item.");
  const { multiple = false } = asked.own;
  const height = ROW_HEIGHT * Math.max(FEWEST_ROWS, Math.min(items.length, MOST_ROWS));
  const ui = formOf(
    `<object class="GtkEntry" id="filter"><property name="placeholder-text">Type to filter</property>
      <property name="primary-icon-name">edit-find-symbolic</property></object>`,
    `<object class="GtkScrolledWindow"><property name="vexpand">true</property><property name="has-frame">true</property>
      <property name="hscrollbar-policy">never</property><property name="min-content-height">${height}</property>
      <child><object class="GtkListView" id="list"><property name="model">
        <object class="Gtk${multiple ? "Multi" : "Single"}Selection" id="selection"/>
      </property></object></child></object>`,
    `<object class="GtkLabel" id="status"><property name="xalign">0</property><property name="visible">${multiple}</property>
      <style><class name="dim-label"/></style></object>`,
  );
  const defaults = { title: "Choose", ui, focusWidget: "filter", buttons: ["Cancel", "OK"] };
  return put(asked, { defaults, prepare: (form) => new Chooser(form, items, multiple).answer });
}

/** The list of a choice, which follows the filter. */
class Chooser {
  readonly #form: Form;
  readonly #items: readonly string[];
  readonly #multiple: boolean;
  #folded: string[] | undefined;
  #filter = "";
  // The positions among the items of the rows that are shown.
  #shown: number[];
  // What the user has picked of several. It outlasts a change of the filter, which the first row's selection does not.
  readonly #picked = new Set<number>();
  #cursor = 0;
  #arranging = false;

  constructor(form: Form, items: readonly string[], multiple: boolean) {
    [this.#form, this.#items, this.#multiple, this.#shown] = [form, items, multiple, [...items.keys()]];
    const { window, widget, accept } = form;
    this.#fill();
    // Later, so that keys that come quicker than a long list is filtered are filtered for once.
    widget("filter").on("changed", () => void setTimeout(() => window.destroyed || this.#refilter()));
    widget("list").on("activate", accept);
    widget("selection").on("selection-changed", () => this.#arranging || this.#pick());
    for (const [key, step] of Object.entries(STEPS)) {
      window.addShortcut(key, () => this.#move(step, false));
      window.addShortcut(`Shift+${key}`, () => this.#move(Math.sign(step), multiple));
    }
    // In the list, GTK's Enter would first make the row with the focus the only selected one.
    let keys = new DisposableStack();
    window.on("focusWidget", ({ focusWidget }) => {
      keys.dispose();
      keys = new DisposableStack();
      for (const key of focusWidget === "list" ? ["Return", "KP_Enter"] : []) keys.use(window.addShortcut(key, accept));
    });
  }

  readonly answer = (): number[] | undefined => {
    this.#refilter();
    const chosen = [...new Set([...this.#picked, ...this.#selected()])].sort((a, b) => a - b);
    return chosen.length > 0 ? chosen : undefined;
  };

  #selected(): number[] {
    return selectedPositions(this.#form.widget("selection").handle).map((row) => this.#shown[row]);
  }

  #refilter(): void {
    const filter = fold(this.#form.widget("filter").get("text") as string);
    if (filter === this.#filter) return;
    this.#filter = filter;
    const [folded, words] = [this.#folded ??= this.#items.map(fold), filter.split(" ")];
    const shown = [...folded.keys()].filter((at) => words.every((word) => folded[at].includes(word)));
    // What is typed in full comes first, or it might never be the one that Enter takes.
    const exact = shown.findIndex((at) => folded[at] === filter);
    if (exact > 0) shown.unshift(...shown.splice(exact, 1));
    if (shown.length === this.#shown.length && shown.every((at, row) => at === this.#shown[row])) return;
    this.#shown = shown;
    this.#fill();
  }

  #fill(): void {
    this.#arranging = true;
    this.#form.widget("list").setRows(this.#shown.map((at) => this.#items[at]));
    const picked = [...this.#shown.keys()].filter((row) => this.#picked.has(this.#shown[row]));
    for (const row of picked) gtkBuilder.gtk_selection_model_select_item(this.#form.widget("selection").handle, row, 0);
    this.#arranging = false;
    this.#goTo(0, this.#picked.size === 0 ? "alone" : "nothing");
  }

  #move(step: number, adding: boolean): void {
    this.#refilter();
    this.#goTo(Math.max(0, Math.min(this.#cursor + step, this.#shown.length - 1)), adding ? "too" : "alone");
    if (adding || this.#picked.size > 0) this.#pick();
  }

  #goTo(row: number, select: "alone" | "too" | "nothing"): void {
    const { widget } = this.#form;
    this.#cursor = row;
    if (row < this.#shown.length) {
      this.#arranging = true;
      if (select !== "nothing") {
        gtkBuilder.gtk_selection_model_select_item(widget("selection").handle, row, Number(select === "alone"));
      }
      this.#arranging = false;
      gtkBuilder.gtk_widget_activate_action_variant(
        widget("list").handle,
        cString("list.scroll-to-item"),
        gtkBuilder.g_variant_new_uint32(row),
      );
    }
    this.#tell();
  }

  #pick(): void {
    const rows = selectedPositions(this.#form.widget("selection").handle);
    if (!rows.includes(this.#cursor)) this.#cursor = rows.at(-1) ?? 0;
    if (!this.#multiple) return;
    for (const at of this.#shown) this.#picked.delete(at);
    for (const row of rows) this.#picked.add(this.#shown[row]);
    this.#tell();
  }

  #tell(): void {
    if (!this.#multiple) return;
    const count = new Set([...this.#picked, ...this.#selected()]).size;
    this.#form.widget("status").set("label", `${count} selected. Hold Ctrl or Shift for several.`);
  }
}

function fold(text: string): string {
  return text.normalize("NFD").replace(/\p{Mn}/gu, "").toLowerCase();
}
