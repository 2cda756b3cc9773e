import assert from "node:assert/strict";
import { useDesktop } from "../support/mod.ts";
import { follow, HEADINGS, PAGE, SCREEN } from "./tutorial.ts";

const desktop = await useDesktop("openbox", SCREEN);
const matches = (text, pattern) => Array.from(text.matchAll(pattern), ([, found]) => found);

Deno.test("follows every section of the tutorial", () => assert.deepEqual(matches(PAGE, /^## (.*)/gm), HEADINGS));

for (const heading of HEADINGS) {
  Deno.test(`the tutorial's section works as printed: ${heading}`, async () => {
    const pictures = [];
    await follow(desktop, heading, (name) => Promise.resolve(void pictures.push(name)));
    const section = PAGE.split(/^## /m).find((text) => text.startsWith(heading));
    assert.deepEqual(matches(section, /\(pictures\/(\w+)\.png\)/g), pictures);
  });
}
