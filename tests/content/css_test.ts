import assert from "node:assert/strict";
import { pathToFileURL } from "node:url";
import { Window } from "../../mod.ts";
import { contentOptions } from "../../api/model/options/content.ts";
import { useDesktop } from "../support/mod.ts";
import {
  BLUE,
  fails,
  GREEN,
  leavesNothing,
  makeFile,
  makeImage,
  ownPicture,
  RED,
  savedForms,
  showsColors,
} from "./helpers.ts";

const desktop = await useDesktop("openbox");
const SMALL = { width: 120, height: 80, text: "" };
(await Window.open()).destroy();

Deno.test("styles its own window and no other, however the selector is written", async () => {
  await leavesNothing(async () => {
    using other = await Window.open({ ...SMALL, x: 300, y: 50 });
    using win = await Window.open({ ...SMALL, x: 50, y: 50 });
    const plain = (await ownPicture(desktop, other)).pixel(60, 40);
    const selectors = ["window", "*", "label", ".text", "window.background > box", "a/* , */,\nwindow", ":not(.a)"];
    for (const selector of [...selectors, `a { font-family: "}" } /* } */ window`, "window:not(.a) label, a ~ b"]) {
      win.css = `${selector} { background: #f00 }`;
      assert.deepEqual((await ownPicture(desktop, win)).pixel(60, 40), RED, selector);
      assert.deepEqual((await ownPicture(desktop, other)).pixel(60, 40), plain, selector);
    }
    await showsColors(win, [60, 40, RED]);
    win.css = null;
    await showsColors(win, [60, 40, plain]);
  });
});

Deno.test("keeps the names of colours and keyframes to one window", async () => {
  const css = (color: string) =>
    `@define-color ink ${color};
    @keyframes glow { from { background-color: @ink; } 100% { background-color: @ink; } }
    window { animation: glow 0.5s infinite; }`;
  using first = await Window.open({ ...SMALL, x: 50, y: 50, css: css("#0f0") });
  using second = await Window.open({ ...SMALL, x: 300, y: 50, css: css("#00f") });
  await showsColors(first, [60, 40, GREEN]);
  await showsColors(second, [60, 40, BLUE]);
});

Deno.test("reads a file in any usual encoding, with images beside it", async () => {
  makeImage(desktop, "fond é.png", "-size", "4x4", "xc:#00f");
  using win = await Window.open(SMALL);
  for (const [form, bytes] of savedForms(`/* é */\nwindow {\n  background-image: url("fond é.png");\n}\n`)) {
    const path = makeFile(desktop, `${form}.css`, bytes);
    win.css = form === "plain" ? pathToFileURL(path) : path;
    assert.deepEqual((await ownPicture(desktop, win)).pixel(60, 40), BLUE, form);
    win.css = null;
  }
  assert.equal(contentOptions.css.kind.parse("style"), `${Deno.cwd()}/style`);
  assert.equal(contentOptions.css.kind.parse("a { }"), "a { }");
});

Deno.test("names the file and line of an error, and keeps the style that it had", async () => {
  using win = await Window.open({ ...SMALL, css: "window { background: #0f0; }" });
  const wrong: [string, RegExp][] = [
    ["a,\nb {\n  colour: red;\n}", /:3: No property named "colour"/],
    ["/* a\nb */\nlabel { color: nope; }", /:3: /],
    ["\nlabel { color: red;", /:2: this \{ is never closed/],
    ["a {}\n} window { color: red }", /:2: unexpected \}/],
    [`\n\n@import url("other.css");`, /:3: /],
    [`@import "other.css";`, /:1: Cannot read the imported CSS/],
    [`@\\69mport "other.css";`, /backslash/],
    ["a { background: url(none.png) }", /:1: .*none\.png/],
    ["a { background: url(data:,a) }", /must name an image file/],
    ["a {}\nnonsense", /:2: expected a rule/],
    ["a {} /* open", /no end/],
    ["{ color: red }", /expected a selector/],
    ["label { font-size: 1e+9px }", /too large/],
    ["label { box-shadow: 0 0 9000px red }", /too large/],
    [`a { width: ${"calc(".repeat(9000)} }`, /nested too deeply/],
  ];
  await leavesNothing(() => {
    for (const [css, message] of wrong) assert.throws(() => win.css = css, fails("invalid", message));
    const path = makeFile(desktop, "bad style.css", wrong[0][0]);
    assert.throws(() => win.css = path, fails("invalid", /bad style\.css:3: /));
  });
  await showsColors(win, [60, 40, GREEN]);
});
