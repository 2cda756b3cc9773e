import type { KeyInput } from "../../model/input.ts";
import type { Dialog } from "../dialog.ts";
import { columnXml, objectXml } from "../widgets.ts";
import { Items } from "./items.ts";
import { List, LIST_XML } from "./list.ts";

/** How items are picked. */
export interface PickerSettings {
  multiple: boolean;
  /** Whether typed text may be the answer. */
  other: boolean;
  /** The titles of the columns, of which an empty one is hidden. */
  columns: readonly string[];
  /** Whether an item starts picked, or `undefined` if the caller named none. */
  startsPicked: ((item: string, position: number) => boolean) | undefined;
}

/** What was picked: the positions of items, and then any text that was typed in place of one. */
export type Picked = (number | string)[];

/** The XML of a filter, a list and a line of status. */
export const PICKER_XML: string = columnXml(
  { spacing: 12 },
  objectXml("GtkEntry", { id: "filter" }),
  LIST_XML,
  objectXml("GtkLabel", { id: "status", class: "dim-label", xalign: 0, ellipsize: "end", "max-width-chars": 48 }),
);

/** Follows the keys and clicks of a choice. The focus stays in the filter, so that typing always filters. */
export class Picker {
  readonly items: Items;
  readonly #dialog: Dialog;
  readonly #settings: PickerSettings;
  readonly #list: List;
  // The positions of the ticked items. They stay ticked under a filter that hides them.
  readonly #ticked = new Set<number>();
  #cursor = 0;
  // Whether the cursor was put on its item since the filter last changed, and is not just at the best match.
  #isCursorPlaced = false;
  // Whether the answer is the ticked items. Until a check box is used it is the highlighted item, even with `multiple`.
  #usesTicks: boolean;
  #areMoreComing = true;
  // Enter was pressed when nothing matched yet, and takes effect once all the items are there.
  #isAcceptPending = false;
  #wantsTypedText = false;

  constructor(dialog: Dialog, settings: PickerSettings) {
    this.#dialog = dialog;
    this.#settings = settings;
    this.#usesTicks = settings.multiple && settings.startsPicked !== undefined;
    this.items = new Items(settings.columns);
    this.#list = new List(dialog, {
      items: this.items,
      titles: settings.columns.filter(Boolean),
      ticked: settings.multiple ? this.#ticked : null,
      cursor: () => this.#cursor,
      click: (row, how) => this.#click(row, how),
    });
    dialog.widget("filter").set("placeholder-text", settings.other ? "Type an answer, or a filter" : "Type to filter");
    dialog.widget("filter").on("changed", () => this.#refilter());
    dialog.widget("status").set("visible", settings.multiple || settings.other);
    this.#addKeys();
  }

  /** Adds items to the list, which may be on screen. Throws `invalid` past the limit. */
  add(items: readonly string[], areMoreComing: boolean): void {
    const start = this.items.all.length;
    const placedOn = this.#isCursorPlaced ? this.items.positionAt(this.#cursor) : undefined;
    this.items.add(items);
    // An exact match among the new items goes to the top, and moves the others down.
    if (placedOn !== undefined) this.#cursor = this.items.rowOf(placedOn);
    this.#areMoreComing = areMoreComing;
    this.#list.fitItems(areMoreComing);
    this.#pickInAdvance(start);
    this.#list.update();
    this.#showStatus();
    if (this.#isAcceptPending && !areMoreComing) this.#dialog.accept();
  }

  /** What is picked, or `undefined` if that is no answer. */
  read(): Picked | undefined {
    const { filter } = this.items;
    const highlighted = this.items.positionAt(this.#cursor);
    const picked: Picked = [...this.#ticked].sort((a, b) => a - b);
    const takesTypedText = this.#settings.other && (this.#wantsTypedText || highlighted === undefined);
    if (takesTypedText && (filter !== "" || !this.#usesTicks)) return [...picked, filter];
    if (this.#usesTicks) return picked;
    if (highlighted !== undefined) return [highlighted];
    this.#isAcceptPending = this.#areMoreComing;
    return undefined;
  }

  // Ticks or highlights the new items, from position `start` on, for which `startsPicked` is true.
  #pickInAdvance(start: number): void {
    const { startsPicked, multiple } = this.#settings;
    if (!startsPicked) return;
    for (let position = start; position < this.items.all.length; position++) {
      if (!startsPicked(this.items.all[position], position)) continue;
      if (multiple) this.#ticked.add(position);
      else if (!this.#isCursorPlaced && this.items.filter === "") this.#moveTo(position);
    }
  }

  #addKeys(): void {
    const { window } = this.#dialog;
    const { multiple, other } = this.#settings;
    for (const keys of ["Up", "Ctrl+Up", "Ctrl+P"]) window.addShortcut(keys, () => this.#moveBy(-1));
    for (const keys of ["Down", "Ctrl+Down", "Ctrl+N"]) window.addShortcut(keys, () => this.#moveBy(1));
    window.addShortcut("PageUp", () => this.#moveBy(-this.#list.pageRows));
    window.addShortcut("PageDown", () => this.#moveBy(this.#list.pageRows));
    window.addShortcut("Ctrl+Home", () => this.#moveTo(0));
    window.addShortcut("Ctrl+End", () => this.#moveTo(Infinity));
    window.addShortcut("Shift+Up", () => this.#extendTo(this.#cursor - 1));
    window.addShortcut("Shift+Down", () => this.#extendTo(this.#cursor + 1));
    if (other) {
      for (const keys of ["Shift+Return", "Shift+KP_Enter"]) window.addShortcut(keys, () => this.#acceptTypedText());
    }
    if (multiple) {
      window.addShortcut("Ctrl+space", () => this.#toggle());
      window.addShortcut("Ctrl+A", () => this.#toggleAll());
      window.on("key-down", (input) => this.#toggleOnSpace(input));
    }
  }

  // Space ticks a row, but it also separates the words of a filter. Right after a word, leave it to be typed.
  #toggleOnSpace(input: KeyInput): void {
    if (input.key !== "space" || this.#dialog.window.focusWidget !== "filter") return;
    const isAfterWord = /[^ ]$/.test(this.items.filter) && !this.#isCursorPlaced;
    if (isAfterWord) return;
    input.preventDefault();
    this.#toggle();
  }

  #click(row: number, { isDouble, withShift }: { isDouble: boolean; withShift: boolean }): void {
    if (withShift) return this.#extendTo(row);
    this.#moveTo(row);
    if (this.#settings.multiple) this.#toggle();
    else if (isDouble) this.#dialog.accept();
  }

  #acceptTypedText(): void {
    this.#wantsTypedText = true;
    this.#dialog.accept();
  }

  #refilter(): void {
    this.items.setFilter(this.#dialog.textOf("filter"));
    this.#cursor = 0;
    this.#isCursorPlaced = false;
    this.#isAcceptPending = false;
    this.#list.showCursor();
  }

  #moveBy(rows: number): void {
    this.#moveTo(this.#cursor + rows);
  }

  #moveTo(row: number): void {
    this.#cursor = Math.max(0, Math.min(row, this.items.matchCount - 1));
    this.#isCursorPlaced = true;
    this.#list.showCursor();
  }

  /** Moves the cursor, and with `multiple` ticks every row from where it was to where it goes. */
  #extendTo(row: number): void {
    const from = this.#cursor;
    this.#moveTo(row);
    if (this.#settings.multiple) this.#tick(Math.min(from, this.#cursor), Math.max(from, this.#cursor), true);
  }

  #toggle(): void {
    this.#tick(this.#cursor, this.#cursor, !this.#isTicked(this.#cursor));
  }

  #toggleAll(): void {
    const rows = Array.from({ length: this.items.matchCount }, (_, row) => row);
    this.#tick(0, rows.length - 1, !rows.every((row) => this.#isTicked(row)));
  }

  #isTicked(row: number): boolean {
    return this.#ticked.has(this.items.positionAt(row) ?? -1);
  }

  #tick(firstRow: number, lastRow: number, isTicked: boolean): void {
    for (let row = firstRow; row <= lastRow; row++) {
      const position = this.items.positionAt(row);
      if (position === undefined) break;
      this.#usesTicks = true;
      if (isTicked) this.#ticked.add(position);
      else this.#ticked.delete(position);
    }
    this.#list.update();
    this.#showStatus();
  }

  #showStatus(): void {
    let status = "Shift+Enter answers with the typed text.";
    if (this.#usesTicks) status = `${this.#ticked.size} of ${this.items.all.length} ticked.`;
    else if (this.#settings.multiple) status = "Space ticks a row. Enter alone takes the marked one.";
    this.#dialog.widget("status").set("label", status);
  }
}
