import type { OwnWindow } from "../core/own_window.ts";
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

function prepare(core: OwnWindow, changes: Changes): Prepared {
  const { text, markup, image, css, icon } = changes;
  if (typeof text === "string" && typeof markup === "string") {
    throw conflict("text", "markup");
  }
  if (markup) checkMarkup(markup);
  checkDefaultButton(core, changes);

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
  const widgets = prepareUi(core, changes);
  if (widgets) stage(widgets.loaded, widgets.apply);
  if (css !== undefined) stage(css === null ? null : loadCss(css, core), (sheet) => core.use(Style).replace(sheet));
  if (icon !== undefined) stage(icon === null ? null : loadIcon(icon), (texture) => core.use(Icon).replace(texture));
  if (image !== undefined) {
    stage(image === null ? null : loadPicture(image), (picture) => core.use(Picture).show(picture));
  }
  if ("text" in changes || "markup" in changes) steps.push(() => core.use(Text).replace(changes));
  if ("progress" in changes) steps.push(() => core.use(Progress).update());
  if ("buttons" in changes || "defaultButton" in changes) steps.push(() => core.use(Buttons).update());
  const shown = { ...core.values, ...changes };
  if ((text ?? markup ?? image ?? css) && (shown.text ?? shown.markup ?? shown.image ?? shown.ui)) {
    steps.push(() => core.use(Column).refit());
  }

  const loaded = loading.move();
  return {
    commit(): void {
      for (const step of steps) if (!core.ended) step();
    },
    [Symbol.dispose]: () => loaded.dispose(),
  };
}
