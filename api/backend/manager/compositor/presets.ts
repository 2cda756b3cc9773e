import { unlessUnreachable } from "../../../model/errors.ts";
import type { Monitor } from "../../../model/monitor.ts";
import { type Preset, presetOf, type PresetRule } from "../../../model/preset.ts";
import { sameData } from "../../../model/same_data.ts";
import { defer } from "../../../runtime/loop.ts";
import { inUnits } from "./own_window.ts";
import type { DesktopView } from "./view.ts";

/**
 * Keeps a compositor's presets in step with some rules, and with the monitors. A preset is a place that the agent, our
 * code inside the compositor, gives a matching window before its first paint.
 */
export class Presets {
  readonly #view: DesktopView;
  readonly #monitors: () => Monitor[];
  #rules: readonly PresetRule[] = [];
  #sent: Preset[] = [];
  #screenWatch: Disposable | undefined;

  constructor(view: DesktopView, monitors: () => Monitor[]) {
    this.#view = view;
    this.#monitors = monitors;
  }

  /** Replaces the rules. A compositor that cannot be reached now gets their presets when it is back. */
  set(rules: readonly PresetRule[]): void {
    this.#rules = rules;
    // A compositor that returns, as after a GNOME lock, has lost its presets. That too is reported as a screen change.
    this.#screenWatch ??= this.#view.watch("screen", { changed: () => defer(this.#update) });
    unlessUnreachable(this.#update);
  }

  readonly #update = (): void => {
    if (!this.#view.linked) return;
    const { presetCount, unit = 1 } = this.#view.snapshot;
    // There is no count from a compositor without an agent, or from a GNOME extension that is too old for presets.
    const presets = presetCount === undefined ? [] : this.#presetsIn(unit);
    if (presets.length !== (presetCount ?? 0) || !sameData(presets, this.#sent)) {
      this.#view.send({ op: "preset", presets, ownPid: Deno.pid });
      this.#sent = presets;
    }
    if (this.#rules.length > 0) return;
    this.#screenWatch?.[Symbol.dispose]();
    this.#screenWatch = undefined;
  };

  #presetsIn(unit: number): Preset[] {
    const monitors = this.#monitors();
    const presets = this.#rules.flatMap((rule) => presetOf(rule, monitors) ?? []);
    return presets.map(({ classes, places }) => ({ classes, places: places.map((each) => scaled(each, unit)) }));
  }
}

function scaled({ monitor, place }: Preset["places"][number], unit: number): Preset["places"][number] {
  const { x, y, width, height } = monitor;
  return {
    monitor: { x: x * unit, y: y * unit, width: width * unit, height: height * unit },
    place: inUnits(place, unit),
  };
}
