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
import { checkMarkup } from "./text/markup.ts";
import { Text } from "./text/text.ts";
import { prepareUi } from "./ui/ui.ts";

/**
 * Applies the options for a window's content. `headerBar` is listed only so that it can be refused beside `titlebar`.
 */
export const contentPart: Part = { options: { ...contentOptions, headerBar: lookOptions.headerBar }, prepare };

// Loads and checks everything first, so that a bad option leaves the window unchanged. `commit` then applies the
// changes.
function prepare(controller: OwnController, changes: Changes): Prepared {
  const { text, markup, image, css, icon } = changes;
  if (typeof text === "string" && typeof markup === "string") {
    throw conflict("text", "markup");
  }
  if (markup) checkMarkup(markup);
  checkDefaultButton(controller, changes);

  using loading = new DisposableStack();
  const steps: (() => void)[] = [];
  // Queues a step that hands a loaded resource to the window. The resource is freed if the step never runs.
  const stage = <T extends Disposable>(loaded: T | null, apply: (loaded: T | null) => void): void => {
    let taken = false;
    loading.defer(() => {
      if (!taken) loaded?.[Symbol.dispose]();
    });
    steps.push(() => {
      taken = true;
      apply(loaded);
    });
  };
  // The ui is built before the CSS is read: a ui may load libadwaita, whose variables the CSS can then use.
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
  const changesButtons = ["buttons", "defaultButton", "cancelButton"].some((name) => name in changes);
  if (changesButtons) steps.push(() => controller.use(Buttons).update());
  const shown = { ...controller.values, ...changes };
  const mayNeedRoom = text ?? markup ?? image ?? css;
  const hasContent = shown.text ?? shown.markup ?? shown.image ?? shown.ui;
  if (mayNeedRoom && hasContent) steps.push(() => controller.use(Column).refit());

  const loaded = loading.move();
  return {
    commit(): void {
      for (const step of steps) if (!controller.ended) step();
    },
    [Symbol.dispose]: () => loaded.dispose(),
  };
}
