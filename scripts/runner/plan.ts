import { relative } from "node:path";
import { ROOT, WAYLAND_DESKTOPS, WLR_DESKTOPS } from "../../tests/support/mod.ts";

/** One run of a test file, on a desktop or else on the one that it chooses. */
export interface Run {
  file: string;
  desktop?: string;
  /** With bin/gtkwin for the command, and not cli.ts. */
  throughScript?: boolean;
}

/** The desktops that a run was asked for. */
export interface Desktops {
  /** For every file. */
  desktop?: string;
  /** To run each of tests/behaviour/ on once more. */
  alsoOn: readonly string[];
  /** To run each of tests/wayland/ on. */
  wayland: readonly string[];
}

/** The files that run once more through the script. Those left out run no command, or choose how themselves. */
const THROUGH_BOTH = /^tests\/(cli\/(?!(parse|words|script|completions|docs)_test)|compat\/)/;
/** Once is enough for these, and users have the script. */
const THROUGH_SCRIPT = /^tests\/wayland\/(command|hotkeys)_test/;

/** Which file runs on which desktop. */
export function planRuns(files: readonly string[], { desktop, alsoOn, wayland }: Desktops): Run[] {
  const under = (folder: string): string[] => files.filter((file) => relative(ROOT, file).startsWith(folder));
  const on = (names: readonly string[], some: string[]): Run[] =>
    names.flatMap((name) => some.map((file) => ({ file, desktop: name })));
  const forWayland = under("tests/wayland/");
  const forWlr = under("tests/wlr/");
  const usual: Run[] = [
    ...files.filter((file) => ![...forWayland, ...forWlr].includes(file)).map((file) => ({ file, desktop })),
    ...on(alsoOn, under("tests/behaviour/")),
    ...on(WAYLAND_DESKTOPS.filter((name) => name === desktop || wayland.includes(name)), forWayland),
    ...on(WLR_DESKTOPS.filter((name) => name === desktop), forWlr),
  ];
  const matches = (pattern: RegExp, { file }: Run): boolean => pattern.test(relative(ROOT, file));
  return [
    ...usual.map((run) => ({ ...run, throughScript: matches(THROUGH_SCRIPT, run) })),
    ...usual.filter((run) => matches(THROUGH_BOTH, run)).map((run) => ({ ...run, throughScript: true })),
  ];
}
