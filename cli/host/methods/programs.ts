import { desktop, type DesktopWindow, Window } from "../../../mod.ts";
import { isId, noSuchWindow } from "../../ids.ts";
import { withLauncher } from "./launches.ts";
import { type Methods, within } from "./method.ts";

/** The methods that start other programs. Once one runs, its window is placed even if the client goes. */
export const programMethods: Pick<Methods, "run" | "jump"> = {
  async run({ program, timeout, runId, ...options }, { host: { windows }, peer }) {
    const manner = { ...options, ...within(timeout) };
    const window = await withLauncher(runId, peer, (launcher) => desktop.run(program, { ...manner, ...launcher }));
    return { id: windows.idOf(window) };
  },

  async jump({ window: word, program: command, timeout, runId, ...options }, { host: { windows }, peer }) {
    const isNamed = (window: DesktopWindow): boolean => windows.matching({ window: word }).includes(window);
    const [named] = windows.isSelector(word) ? [] : windows.matching({ window: word, where: options.where });
    if (!windows.isSelector(word) && !named && (!command || isId(word))) throw noSuchWindow(word, options.where);
    // Showing it would give it the focus, which `hide` would take for a second press.
    const wasHidden = named instanceof Window && !named.visible;
    if (wasHidden) await named.show();
    const manner = { ...options, ...within(timeout), command, hide: options.hide && !wasHidden };
    const match = windows.isSelector(word) ? word : isNamed;
    const window = await withLauncher(runId, peer, (launcher) => desktop.jump(match, { ...manner, ...launcher }));
    return { id: windows.idOf(window) };
  },
};
