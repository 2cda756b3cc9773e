import { desktop, type DesktopWindow, Window } from "../../../mod.ts";
import { isId, noSuchWindow } from "../../ids.ts";
import { type Methods, within } from "./method.ts";

/** The methods that start other programs. Neither stops when its client goes, as a key's command may at any time. */
export const programMethods: Pick<Methods, "run" | "jump"> = {
  async run({ program, timeout, ...options }, { host: { windows } }) {
    return { id: windows.idOf(await desktop.run(program, { ...options, ...within(timeout) })) };
  },

  async jump({ window: word, program: command, timeout, ...options }, { host: { windows } }) {
    const isNamed = (window: DesktopWindow): boolean => windows.matching({ window: word }).includes(window);
    const [named] = windows.isSelector(word) ? [] : windows.matching({ window: word, where: options.where });
    if (!windows.isSelector(word) && !named && (!command || isId(word))) throw noSuchWindow(word, options.where);
    // Showing it would give it the focus, which `hide` would take for a second press.
    const wasHidden = named instanceof Window && !named.visible;
    if (wasHidden) await named.show();
    const manner = { ...options, ...within(timeout), command, hide: options.hide && !wasHidden };
    return { id: windows.idOf(await desktop.jump(windows.isSelector(word) ? word : isNamed, manner)) };
  },
};
