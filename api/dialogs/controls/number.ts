import { parseNumber } from "../../model/options/kinds.ts";
import { MAX_DECIMALS, MAX_NUMBER } from "../../model/options/questions.ts";
import { option, optionError, words } from "../../model/wording.ts";
import type { Control } from "../frame.ts";
import { objectXml, rowXml } from "../widgets.ts";
import { checkedReader } from "./checked_entry.ts";
import { checkRange, clamp } from "./range.ts";

/** What a number may be. */
export interface NumberSettings {
  min?: number;
  max?: number;
  step?: number;
  value?: number;
  /** The most decimal places. By default, as many as any of the other settings has. */
  decimals?: number;
}

const STEPS_IN_A_PAGE = 10;

/** A number to type or to step through, with a slider if it has both limits. Throws `invalid`. */
export function numberControl(id: string, settings: NumberSettings): Control<number> {
  const { min = -MAX_NUMBER, max = MAX_NUMBER, step = 1 } = settings;
  const range = { min, max, value: settings.value };
  checkRange(range);
  if (step <= 0) throw optionError("invalid", words`${option("step")} must be more than 0, not ${step}.`);
  const value = settings.value ?? clamp(0, range);
  const decimals = settings.decimals ?? Math.max(...[min, max, step, value].map(decimalsOf));
  const round = (number: number): number => Number(number.toFixed(decimals));

  const hasSlider = settings.min !== undefined && settings.max !== undefined;
  const adjustment = `${id}-adjustment`;
  const steps = { "step-increment": step, "page-increment": step * STEPS_IN_A_PAGE };
  const adjustmentXml = objectXml("GtkAdjustment", { id: adjustment, lower: min, upper: max, value, ...steps });
  const width = hasSlider ? Math.max(min.toFixed(decimals).length, max.toFixed(decimals).length) : 8;
  const entryXml = objectXml(
    "GtkSpinButton",
    { id, "digits": decimals, "hexpand": !hasSlider, "width-chars": width, "max-width-chars": width },
    `<property name="adjustment">${adjustmentXml}</property>`,
  );
  const sliderXml = objectXml("GtkScale", {
    adjustment,
    "round-digits": decimals,
    "hexpand": true,
    "focusable": false,
  });

  function parse(text: string): number | undefined {
    const typed = parseNumber(text.replace(",", "."));
    const isAllowed = typeof typed === "number" && typed >= min && typed <= max && typed === round(typed);
    // Adding 0 turns -0 into 0.
    return isAllowed ? typed + 0 : undefined;
  }

  return {
    xml: rowXml({ spacing: 12 }, hasSlider ? sliderXml : "", entryXml),
    focus: id,
    attach(dialog) {
      const entry = dialog.widget(id);
      // GTK would pad the number with zeros to all of its decimal places. Returning `true` from "output" stops that.
      const showValue = (): true => {
        const text = String(round(entry.get("value") as number));
        if (text !== dialog.textOf(id)) entry.set("text", text);
        return true;
      };
      entry.on("output", showValue);
      showValue();
      if (dialog.window.focusWidget === id) dialog.selectText(id);
      // On Enter, GTK would first change a number that is out of range to the nearest limit, unseen by the user.
      dialog.pressDefaultOnEnterIn(id);
      return checkedReader(dialog, id, parse);
    },
  };
}

function decimalsOf(number: number): number {
  let decimals = 0;
  while (decimals < MAX_DECIMALS && Number(number.toFixed(decimals)) !== number) decimals++;
  return decimals;
}
