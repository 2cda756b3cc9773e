import { desktop, type DesktopWindow, Window } from "../../../mod.ts";
import { isId, noSuchWindow } from "../../ids.ts";
import { withLauncher } from "./launches.ts";
import { type Methods, within } from "./method.ts";

/** The methods that start other programs. Once one runs, its window is placed even if the client goes. */
export const programMethods: Pick<Methods, "run" | "jump"> = {
  async run({ program, timeout, runId, ...options }, { host: { windows }, peer }) {
    const request = { ...options, ...within(timeout) };
    const window = await withLauncher(runId, peer, (launcher) => desktop.run(program, { ...request, ...launcher }));
    return { id: windows.idOf(window) };
  },

  async jump({ window: word, program: command, timeout, runId, ...options }, { host: { windows }, peer }) {
    const isNamed = (window: DesktopWindow): boolean => windows.matching({ window: word }).includes(window);
    const [named] = windows.isSelector(word) ? [] : windows.matching({ window: word, where: options.where });
    // If no window has the name, the program is started. An id that no window has is always an error.
    if (!windows.isSelector(word) && !named && (!command || isId(word))) throw noSuchWindow(word, options.where);
    // Showing a hidden window gives it the focus. `hide` would then minimize it at once, so `hide` is dropped.
    const wasHidden = named instanceof Window && !named.visible;
    // With `here`, the focus must stay where it is for now, since it tells which monitor the user works on.
    if (wasHidden) await named.show({ focus: !options.here });
    const request = { ...options, ...within(timeout), command, hide: options.hide && !wasHidden };
    const match = windows.isSelector(word) ? word : isNamed;
    const window = await withLauncher(runId, peer, (launcher) => desktop.jump(match, { ...request, ...launcher }));
    return { id: windows.idOf(window) };
  },
};
