// docs/porting.md is checked against live objects, so a name that it gives is one that a program can use.
import assert from "node:assert/strict";
import { checkOptions } from "../../api/model/options/table.ts";
import * as ffi from "../../ffi/mod.ts";
import * as library from "../../mod.ts";
import { useDesktop } from "../support/mod.ts";

await useDesktop("none");

const PAGE = Deno.readTextFileSync(new URL("../../docs/porting.md", import.meta.url)).replaceAll("\n  ", " ");
const NAMES = Deno.readTextFileSync(new URL("window_functions.txt", import.meta.url)).trim().split("\n");
const C_TYPES = /^G[dt]k[A-Z]\w+$/;
const NO_VALUE = Symbol("no value");
/** What a call needs before its options, or in order to give a result. */
const ARGUMENTS = { "win.move": [0, 0], describeKey: ["a"] };

const win = await library.Window.open();
const canvas = win.createCanvas(1, 1);
const scope = {
  ...library,
  ...{ gtk: ffi.gtk, gdk: ffi.gdk, glib: ffi.glib },
  ...{
    win,
    canvas,
    context: canvas.getContext("2d"),
    popup: await win.popup({}),
    toplevel: await library.openToplevel(),
  },
};

const spansIn = (text) => Array.from(text.matchAll(/`([^`]+)`/g), ([, span]) => span);

/** The C names that the page answers for, and the code in all the rest of it. */
function read(page) {
  const names = [];
  const rest = page.replace(/^- (`g[dt]k_[^:]+):(?=\s+[^\s-])/gm, (_, cell) => (names.push(...spansIn(cell)), ""));
  return { names, spans: new Set(spansIn(rest)) };
}

function nameProblems(page) {
  const { names } = read(page);
  return [
    ...NAMES.filter((name) => !names.includes(name)).map((name) => `${name} is missing`),
    ...names.filter((name, index) => names.indexOf(name) !== index).map((name) => `${name} is doubled`),
    ...names.filter((name) => !NAMES.includes(name)).map((name) => `${name} is not in the list`),
  ];
}

/** A known option complains of its value, and an unknown one of its name. */
async function assertOption(call, name) {
  await assert.rejects(async () => await call({ [name]: NO_VALUE }), { message: new RegExp(`^${name}\\b.* must`) });
}

/** Throws unless a span names something that exists. */
async function resolve(span) {
  if (C_TYPES.test(span)) return;
  if (span.startsWith('"')) return win.on(JSON.parse(span), () => {})[Symbol.dispose]();
  if (span.startsWith("{")) return checkOptions(JSON.parse(span.replace(/(\w+):/, '"$1":')));
  if (/^[a-z]\w*$/.test(span)) return await assertOption(checkOptions, span);

  const [, path, call, option, field] = /^(?:new )?([\w.]+)(\((?:\{ (\w+) \})?\))?(?:\.(\w+))?$/.exec(span);
  const steps = path.split(".");
  const last = steps.pop();
  const owner = steps.reduce((object, step) => object[step], scope);
  assert.ok(last in owner);
  if (!call) return;
  assert.equal(typeof owner[last], "function");
  const invoke = (...more) => owner[last](...ARGUMENTS[path] ?? [], ...more);
  if (option) await assertOption(invoke, option);
  if (field) assert.ok(field in invoke());
}

async function unknownSpans(page) {
  const unknown = [];
  for (const span of read(page).spans) await resolve(span).catch(() => unknown.push(span));
  return unknown;
}

Deno.test("answers for each of the 448 C functions once", () => {
  assert.equal(new Set(NAMES).size, 448);
  assert.deepEqual(nameProblems(PAGE), []);
});

Deno.test("names only members, options, events and raw functions that exist", async () => {
  assert.deepEqual(await unknownSpans(PAGE), []);
});

Deno.test("notices a function that is missing, doubled, misspelt or left without an answer", () => {
  assert.deepEqual(nameProblems(PAGE.replace("`gtk_window_move`", "`gtk_window_close`, `gtk_window_moev`")), [
    "gtk_window_move is missing",
    "gtk_window_close is doubled",
    "gtk_window_moev is not in the list",
  ]);
  assert.deepEqual(nameProblems(PAGE.replace(": `win.isFullscreen`\n", ":\n")), [
    "gtk_window_is_fullscreen is missing",
  ]);
});

Deno.test("notices each kind of name that does not exist", async () => {
  const wrong = [
    ...["win.teleport()", "win.title()", "win.state.snapped", "Window.find()", "teleport()", "describeKey().code"],
    ...["popup.owner", "toplevel.move()", "canvas.paint()", "context.ellipsis()", "clipboard.clear()", "any words"],
    ...["keepAbove", '{ type: "wizard" }', "win.show({ lift })", "init({ theme })", '"moved"', "gdk.gdk_window_move"],
  ];
  assert.deepEqual(await unknownSpans(wrong.map((span) => `\`${span}\``).join(" ")), wrong);
});
