// The table at the top of docs/platforms.md is written by hand. It must not contradict docs/test-results.md.
import assert from "node:assert/strict";
import { join } from "node:path";
import { ROOT } from "../support/mod.ts";

const GLANCE = Deno.readTextFileSync(join(ROOT, "docs", "platforms.md")).split(/^## /m)[1];
const RESULTS = Deno.readTextFileSync(join(ROOT, "docs", "test-results.md"));

/** The tested desktops that each column stands for. */
const DESKTOPS = {
  "X11": /^(openbox|xfwm4|mutter|icewm|kwin_x11|Cinnamon)/,
  "i3": /^i3/,
  "GNOME": /^GNOME/,
  "KDE": /^KWin/,
  "sway": /^sway/,
  "labwc, Wayfire": /^(labwc|Wayfire)/,
  "Bare Wayland": /^weston($|, GTK)/,
};
const IN_NO_COLUMN = ["no WM", "weston, X11"];

/** The tested features that each row stands for. */
const FEATURES = {
  "List other programs' windows": ["list other programs' windows"],
  "Focus": ["focus"],
  "Move and tile": ["move", "move other programs' windows"],
  "Maximize": ["maximize"],
  "Minimize": ["minimize"],
  "Fullscreen": ["fullscreen"],
  "Keep on top": ["always on top"],
  "Keep below": ["keep below"],
  "Raise and lower": ["raise, lower"],
  "Choose the workspace": ["workspace", "sticky"],
  "Skip the taskbar": ["skip taskbar"],
  "Find the pointer": ["pointer"],
  "[Hotkeys](hotkeys.md#on-each-desktop)": ["hotkeys"],
  "Pick a window by a click": ["pick"],
};

/** Whether a cell allows an outcome on a desktop. */
const CLAIMS = {
  "yes": (works) => works,
  "no": (works) => !works,
  "KWin 6": (works, desktop) => works === desktop.startsWith("KWin 6"),
  "varies": () => true,
};

/** Each cell of a page's tables, with the titles of its row and column. */
function cellsOf(page) {
  return page.match(/(^\|.*\n)+/gm).flatMap((table) => {
    const [header, , ...rows] = table.trim().split("\n").map((line) =>
      line.split("|").slice(1, -1).map((text) => text.trim())
    );
    return rows.flatMap(([row, ...texts]) => texts.map((text, index) => ({ row, column: header[index + 1], text })));
  });
}

function contradictions(glance, results) {
  const tested = cellsOf(results).filter(({ text }) => text !== "not tested");
  return cellsOf(glance).flatMap((claim) =>
    tested
      .filter(({ row, column }) => FEATURES[claim.row].includes(row) && DESKTOPS[claim.column].test(column))
      .filter(({ column, text }) =>
        !text.split(", ").every((outcome) => CLAIMS[claim.text](outcome === "works", column))
      )
      .map(({ row, column, text }) => `${row} on ${column}: "${claim.text}", but ${text}`)
  );
}

Deno.test("the table of platforms agrees with the test results", () => {
  assert.deepEqual(contradictions(GLANCE, RESULTS), []);
});

Deno.test("each tested desktop has a column, and each row and column has results", () => {
  const cells = cellsOf(RESULTS);
  const desktops = [...new Set(cells.map(({ column }) => column))];
  const patterns = Object.values(DESKTOPS);
  assert.deepEqual(desktops.filter((name) => !patterns.some((pattern) => pattern.test(name))), IN_NO_COLUMN);
  assert.deepEqual(patterns.filter((pattern) => !desktops.some((name) => pattern.test(name))), []);
  assert.deepEqual(Object.values(FEATURES).flat().filter((name) => !cells.some(({ row }) => row === name)), []);
});

Deno.test("notices a claim that is too high, too low or for the wrong version", () => {
  const glance = "| Can it | KDE |\n| - | - |\n| Focus | yes |\n| Maximize | no |\n| Raise and lower | KWin 6 |\n";
  const results =
    "| Feature | KWin 5 |\n| - | - |\n| focus | works, refused |\n| maximize | works |\n| raise, lower | works |\n";
  assert.deepEqual(contradictions(glance, results), [
    'focus on KWin 5: "yes", but works, refused',
    'maximize on KWin 5: "no", but works',
    'raise, lower on KWin 5: "KWin 6", but works',
  ]);
});
