import type { PropertyValues } from "../model/options/table.ts";
import type { OwnController } from "./own_controller.ts";

/** New values for some of a window's properties, each already checked on its own. */
export type Changes = Partial<PropertyValues>;

/** A change that has passed every check and can no longer fail. */
export interface Prepared {
  /** Applies it. `core.values` already holds the new values. */
  commit(): void;
  /** Frees what was loaded for it. It is called in any case: after `commit`, or instead of it. */
  [Symbol.dispose]?(): void;
}

/** What applies a group of properties. */
export interface Part {
  /** The specs of the properties that it looks after, by name. */
  readonly options: object;
  /** Does all that can fail, and changes nothing. It is called with all changes, if any of them is its own. */
  prepare(controller: OwnController, changes: Changes): Prepared;
}
