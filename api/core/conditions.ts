import { requireFeature } from "../backend/mod.ts";
import type { Feature } from "../model/features.ts";
import { WINDOW_CONDITIONS, type WindowCondition } from "../model/options/conditions.ts";
import { oneOf } from "../model/options/kinds.ts";
import { destroyed, disposable } from "../runtime/handle.ts";
import { checkRequest, timedOut, waitOn } from "../runtime/waiting.ts";
import type { Controller } from "./controller.ts";

const TESTS: Record<Exclude<WindowCondition, "closed">, (controller: Controller) => boolean> = {
  shown: (controller) => !controller.isHidden,
  hidden: (controller) => controller.isHidden,
  maximized: (controller) => controller.state().maximized,
  unmaximized: (controller) => !controller.state().maximized,
  minimized: (controller) => controller.state().minimized,
  unminimized: (controller) => !controller.state().minimized,
  fullscreen: (controller) => controller.state().fullscreen,
  unfullscreen: (controller) => !controller.state().fullscreen,
  focused: (controller) => controller.state().focused,
  unfocused: (controller) => !controller.state().focused,
};
const NEEDS: Partial<Record<WindowCondition, Feature>> = { minimized: "minimize" };
const condition = oneOf(WINDOW_CONDITIONS, "CONDITION");

/** Resolves as soon as a condition holds, which may be at once. */
export async function waitFor(controller: Controller, given: unknown, options: unknown): Promise<void> {
  const name = condition.check(given, "The condition");
  const checked = checkRequest(options);
  if (NEEDS[name]) requireFeature(NEEDS[name], controller.driver);
  await waitOn<void>(
    (resolve, reject) => {
      const check = (): void => {
        if (controller.ended) return name === "closed" ? resolve() : reject(destroyed("window"));
        if (name !== "closed" && TESTS[name](controller)) resolve();
      };
      check();
      controller.watchers.add(check);
      return disposable(() => controller.watchers.delete(check));
    },
    checked,
    timedOut(`the window to be ${name}`, checked),
  );
}
