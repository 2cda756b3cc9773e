// Imports, variables and @media. The last two are run for real by `scripts/test --sid`.
import assert from "node:assert/strict";
import { gtk } from "../../ffi/mod.ts";
import { Window } from "../../mod.ts";
import { useDesktop } from "../support/mod.ts";
import { BLUE, fails, GREEN, makeFile, makeImage, RED, savedForms, showsColors } from "./helpers.ts";

const desktop = await useDesktop("openbox");
const minor = gtk.gtk_get_minor_version();
const open = (css, x = 0) => Window.open({ css, x, y: 0, width: 100, height: 100 });
const refuses = (css, message, code = "invalid") => assert.throws(() => new Window({ css }), fails(code, message));

Deno.test("imports local files, each counting from its own folder, into that window alone", async () => {
  Deno.mkdirSync(`${desktop.dir}/100% thème`);
  makeImage(desktop, "100% thème/blue.png", "-size", "8x8", "xc:blue");
  makeFile(desktop, "100% thème/deep.css", "@define-color mine red;\nwindow { background: url(blue.png); }");
  using other = await open("window { background: lime; }", 200);
  for (const [, bytes] of savedForms(`/* first */\n@import url("deep.css");\n`)) {
    makeFile(desktop, "100% thème/base.css", bytes);
    using win = await open(makeFile(desktop, "main.css", `@import "100% thème/base.css";`));
    await showsColors(win, [50, 50, BLUE]);
    win.css = makeFile(desktop, "main.css", `@import '100% thème/base.css'; window { background: @mine; }`);
    await showsColors(win, [50, 50, RED]);
  }
  await showsColors(other, [50, 50, GREEN]);
});

Deno.test("names the imported file and its line, and refuses a circle or a flood", () => {
  const importing = (
    name,
    text,
  ) => (makeFile(desktop, name, text), makeFile(desktop, "top.css", `\n\n@import "${name}";`));
  refuses(importing("bad.css", "label {\n  colour: red;\n}"), /bad\.css:2: .*colour/);
  refuses(importing("open.css", "label {"), /open\.css:1: this \{ is never closed/);
  refuses(importing("huge.css", "\nlabel { font-size: 9000px; }"), /huge\.css:2: 9000px is too large/);
  refuses(importing("loop.css", `@import "top.css";`), /loop\.css:1: this file imports itself/);
  makeFile(desktop, "empty.css", "");
  refuses(importing("many.css", `@import "empty.css";`.repeat(300)), /too many imports/);
  refuses(makeFile(desktop, "top.css", `\n@import "none.css";`), /top\.css:2: Cannot read .*none\.css/);
  refuses(`@import "https://example.org/a.css"; a {}`, /not a local file/);
  refuses("label { font-size: calc(100px * 100); }", /too large/);
});

if (minor < 16) {
  Deno.test("says which GTK variables need", () => {
    refuses("window {\n color: var(--a, red); }", /^css:2: CSS variables need GTK 4.16 or newer/, "unsupported");
  });
} else {
  Deno.test("has variables, which stay in their window, also as the name of an animation", async () => {
    using other = await open(
      "window { background: var(--color, lime); } @keyframes paint { to { background: lime; } }",
      200,
    );
    using win = await open(":root { --color: red; } window { background: var(--color); }");
    await showsColors(win, [50, 50, RED]);
    win.css = `@keyframes paint { from { background: blue; } to { background: blue; } }
      window { --name: paint; --how: var(--name) 100s; animation: var(--how); }`;
    await showsColors(win, [50, 50, BLUE]);
    await showsColors(other, [50, 50, GREEN]);
  });

  Deno.test("holds limits and errors through variables", () => {
    refuses("a { --big: 5000px; --via: var(--big); }\nlabel { font-size: var(--via); }", /^css:2: 5000px is too large/);
    refuses("a { --n: 9000; }\nlabel { font-size: calc(var(--n) * 1px); }", /^css:2: .*too large/);
    refuses("a { --c: red; } b { --c: 12px; }\n\nlabel { color: var(--c); }", /^css:3: /);
    refuses("label { color: var(--typo); }", /--typo is not defined/);
    refuses("a { --a: var(--b); --b: var(--a); }", /defined by itself/);
    const doubling = Array.from({ length: 30 }, (_, at) => `--v${at + 1}: var(--v${at}) var(--v${at});`).join("");
    refuses(`a { --v0: 1px; ${doubling} }`, /too long/);
  });
}

if (minor < 20) {
  Deno.test("says which GTK @media needs", () => {
    refuses(
      "@media (prefers-color-scheme: dark) { a { color: red; } }",
      /@media needs GTK 4.20 or newer/,
      "unsupported",
    );
  });
} else {
  Deno.test("has @media, whose rules stay in their window", async () => {
    using other = await open("window { background: lime; }", 200);
    using win = await open(`@media not (prefers-contrast: more) { window { background: red; } }
      @media (prefers-contrast: more) { window { background: blue; } }`);
    await showsColors(win, [50, 50, RED]);
    await showsColors(other, [50, 50, GREEN]);
    refuses("@media not (prefers-contrast: more) {\n label { font-size: 9000px; } }", /^css:2: 9000px is too large/);
  });
}
