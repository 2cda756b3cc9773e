import { invalid } from "../../model/errors.ts";
import { MAX_ROWS } from "../../model/options/content.ts";

// How well an item matches the filter. Better matches are listed first, so that Enter takes what was typed in full.
const EXACT = 0;
const EXACT_BUT_FOR_CASE = 1;
const PARTIAL = 2;

/** The items of a choice, and which of them match the filter. An item is known by its position among all of them. */
export class Items {
  readonly all: string[] = [];
  readonly #titles: readonly string[];
  #filter = "";
  // The folded text (in lower case, without accents) of each item that has been matched against a filter.
  readonly #folded: string[] = [];
  // The positions of the matching items, in a list for each grade of match.
  #matches: number[][] = [[], [], []];

  /** With `titles`, an item is a row of cells with tabs between them, and a column with an empty title is hidden. */
  constructor(titles: readonly string[]) {
    this.#titles = titles;
  }

  /** What the user has typed. */
  get filter(): string {
    return this.#filter;
  }

  /** How many items match. */
  get matchCount(): number {
    return this.#matches.reduce((count, positions) => count + positions.length, 0);
  }

  /** The position of the item in a row of the list, or `undefined` past its end. */
  positionAt(row: number): number | undefined {
    let offset = row;
    for (const positions of this.#matches) {
      if (offset < positions.length) return positions[offset];
      offset -= positions.length;
    }
    return undefined;
  }

  /** The row of the list that an item is in, or -1 if it does not match. */
  rowOf(position: number): number {
    let rowsAbove = 0;
    for (const positions of this.#matches) {
      const index = positions.indexOf(position);
      if (index >= 0) return rowsAbove + index;
      rowsAbove += positions.length;
    }
    return -1;
  }

  /** The cells of an item that are shown. The last column has all that is left of the item. */
  shownCells(position: number): string[] {
    const item = this.all[position];
    const last = this.#titles.length - 1;
    const hasColumns = last >= 0;
    if (!hasColumns) return [item];
    const cells = item.split("\t");
    const filled = this.#titles.map((_, column) =>
      column === last ? cells.slice(last).join("\t") : cells[column] ?? ""
    );
    return filled.filter((_, column) => this.#titles[column] !== "");
  }

  /** Adds items at the end. Throws `invalid` past the limit. */
  add(items: readonly string[]): void {
    const start = this.all.length;
    if (start + items.length > MAX_ROWS) throw invalid(`There are too many items: the limit is ${MAX_ROWS}.`);
    for (const item of items) this.all.push(item);
    this.#matchFrom(start);
  }

  /** Keeps the items that hold each word of a text in their shown cells, whatever the case and accents. */
  setFilter(filter: string): void {
    this.#filter = filter;
    this.#matches = [[], [], []];
    this.#matchFrom(0);
  }

  // The loops are plain for speed: they run over every item at every key, also in the host (the command's background
  // process), which has no optimizing compiler.
  #matchFrom(start: number): void {
    const count = this.all.length;
    const partial = this.#matches[PARTIAL];
    if (this.#filter === "") {
      for (let position = start; position < count; position++) partial.push(position);
      return;
    }
    const folded = this.#foldAll();
    const foldedFilter = fold(this.#filter);
    const words = foldedFilter.split(" ").filter(Boolean);
    const hasColumns = this.#titles.length > 0;
    for (let position = start; position < count; position++) {
      const text = folded[position];
      if (!holdsAll(text, words)) continue;
      const isTypedInFull = hasColumns ? text.split("\t").includes(foldedFilter) : text === foldedFilter;
      if (!isTypedInFull) partial.push(position);
      else if (this.shownCells(position).includes(this.#filter)) this.#matches[EXACT].push(position);
      else this.#matches[EXACT_BUT_FOR_CASE].push(position);
    }
  }

  // Folding waits for the first key, so that it does not delay the window.
  #foldAll(): readonly string[] {
    for (let position = this.#folded.length; position < this.all.length; position++) {
      this.#folded.push(fold(this.#titles.length > 0 ? this.shownCells(position).join("\t") : this.all[position]));
    }
    return this.#folded;
  }
}

function holdsAll(text: string, words: readonly string[]): boolean {
  for (let index = 0; index < words.length; index++) {
    if (!text.includes(words[index])) return false;
  }
  return true;
}

/** A text in lower case and without accents. */
function fold(text: string): string {
  const mayHaveAccents = /[\u0080-\uffff]/.test(text);
  return (mayHaveAccents ? text.normalize("NFD").replace(/\p{Mn}/gu, "") : text).toLowerCase();
}
