import type { OwnController } from "../core/own_controller.ts";
import type { Changes, Part, Prepared } from "../core/part.ts";
import { contentOptions } from "../model/options/content.ts";
import { lookOptions } from "../model/options/look.ts";
import { conflict } from "../model/wording.ts";
import { Column } from "./column.ts";
import { Buttons, checkDefaultButton } from "./buttons.ts";
import { Progress } from "./progress.ts";
import { loadCss, Style } from "./css/css.ts";
import { Icon, loadIcon } from "./image/icon.ts";
import { loadPicture, Picture } from "./image/picture.ts";
import { checkMarkup, Text } from "./text/text.ts";
import { prepareUi } from "./ui/ui.ts";

/** Applies what a window shows. It hears of `headerBar` only to refuse it beside `titlebar`. */
export const contentPart: Part = { options: { ...contentOptions, headerBar: lookOptions.headerBar }, prepare };

function prepare(controller: OwnController, changes: Changes): Prepared {
  const { text, markup, image, css, icon } = changes;
  if (typeof text === "string" && typeof markup === "string") {
    throw conflict("text", "markup");
  }
  if (markup) checkMarkup(markup);
  checkDefaultButton(controller, changes);

  using loading = new DisposableStack();
  const steps: (() => void)[] = [];
  // What was loaded is freed with the change, unless the window has taken it over.
  const stage = <T extends Disposable>(loaded: T | null, apply: (loaded: T | null) => void): void => {
    let taken = false;
    loading.defer(() => taken ? undefined : loaded?.[Symbol.dispose]());
    steps.push(() => {
      taken = true;
      apply(loaded);
    });
  };
  // First, since it may load libadwaita, whose variables a style sheet can use.
  const widgets = prepareUi(controller, changes);
  if (widgets) stage(widgets.loaded, widgets.apply);
  if (css !== undefined) {
    stage(css === null ? null : loadCss(css, controller), (sheet) => controller.use(Style).replace(sheet));
  }
  if (icon !== undefined) {
    stage(icon === null ? null : loadIcon(icon), (texture) => controller.use(Icon).replace(texture));
  }
  if (image !== undefined) {
    stage(image === null ? null : loadPicture(image), (picture) => controller.use(Picture).show(picture));
  }
  if ("text" in changes || "markup" in changes) steps.push(() => controller.use(Text).replace(changes));
  if ("progress" in changes) steps.push(() => controller.use(Progress).update());
  if ("buttons" in changes || "defaultButton" in changes) steps.push(() => controller.use(Buttons).update());
  const shown = { ...controller.values, ...changes };
  if ((text ?? markup ?? image ?? css) && (shown.text ?? shown.markup ?? shown.image ?? shown.ui)) {
    steps.push(() => controller.use(Column).refit());
  }

  const loaded = loading.move();
  return {
    commit(): void {
      for (const step of steps) if (!controller.ended) step();
    },
    [Symbol.dispose]: () => loaded.dispose(),
  };
}
