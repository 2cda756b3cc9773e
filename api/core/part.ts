import type { PropertyValues } from "../model/options/table.ts";
import type { OwnController } from "./own_controller.ts";

/** New values for some of a window's properties, each already checked on its own. */
export type Changes = Partial<PropertyValues>;

/** A change that has passed every check and can no longer fail. */
export interface Prepared {
  /** Applies the change. `controller.values` already holds the new values. */
  commit(): void;
  /** Frees what `prepare` loaded. It is always called: after `commit`, or instead of it. */
  [Symbol.dispose]?(): void;
}

/** What applies a group of properties. */
export interface Part {
  /** The specs of the properties that this part applies, by name. */
  readonly options: object;
  /** Does all that can fail, and changes nothing. It gets all the changes, if at least one belongs to this part. */
  prepare(controller: OwnController, changes: Changes): Prepared;
}
