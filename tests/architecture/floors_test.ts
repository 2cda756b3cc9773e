// Keeps the source in the shape that docs/architecture.md describes. Imports of types count.
import assert from "node:assert/strict";
import { dirname, join, relative } from "node:path";
import { ROOT } from "../support/mod.ts";

/** From the bottom up. A file may import from its own floor and from those below. */
const FLOORS = [
  ["ffi/"],
  ["api/model/"],
  ["api/runtime/"],
  ["api/backend/"],
  ["api/core/"],
  ["api/content/"],
  ["api/input/"],
  ["api/surface/"],
  ["api/window/"],
  ["api/desktop/"],
  ["api/layout/", "api/dialogs/"],
  ["mod.ts"],
  ["cli/", "cli.ts"],
];
const IMPLEMENTATION = /^api\/backend\/(xlib\/|wayland_|(display|manager)\/\w+\/)/;

function filesUnder(path: string): string[] {
  if (!Deno.statSync(join(ROOT, path)).isDirectory) return path.endsWith(".ts") ? [path] : [];
  return [...Deno.readDirSync(join(ROOT, path))].flatMap(({ name }) => filesUnder(join(path, name)));
}

const sources = new Map(
  ["ffi", "api", "cli", "mod.ts", "cli.ts"].flatMap(filesUnder).map((file) => [
    file,
    Deno.readTextFileSync(join(ROOT, file)),
  ]),
);
const imports = new Map([...sources].map(([file, source]) => [
  file,
  [...source.matchAll(/(?:from |import\(?)\s*"(\.[^"]+\.ts)"/g)]
    .map(([, path]) => relative(ROOT, join(ROOT, dirname(file), path))),
]));
const edges = [...imports].flatMap(([from, targets]) => targets.map((to) => [from, to]));
const breaking = (rule) => edges.filter(([from, to]) => !rule(from, to)).map((edge) => edge.join(" imports "));
const floorOf = (file: string) => FLOORS.findIndex((floor) => floor.some((start) => file.startsWith(start)));

function reachedFrom(start: string): Set<string> {
  const reached = new Set(imports.get(start));
  for (const file of reached) for (const next of imports.get(file) ?? []) reached.add(next);
  return reached;
}

Deno.test("each file is on a floor, and imports nothing from above", () => {
  assert.ok(edges.length > 500);
  assert.deepEqual([...sources.keys()].filter((file) => floorOf(file) < 0), []);
  assert.deepEqual(breaking((from, to) => floorOf(to) <= floorOf(from)), []);
});

Deno.test("the model needs no GTK, and is all that the command takes beside mod.ts", () => {
  assert.deepEqual(breaking((from, to) => !from.startsWith("api/model/") || /^(api\/model\/|ffi\/error)/.test(to)), []);
  assert.deepEqual(breaking((from, to) => !from.startsWith("cli") || /^(cli|mod\.ts|api\/model\/)/.test(to)), []);
});

Deno.test("no circle of imports crosses a folder or has more than six files", () => {
  const reach = new Map([...sources.keys()].map((file) => [file, reachedFrom(file)]));
  const circles = [...reach].map(([file, reached]) =>
    [...reached].filter((other) => reach.get(other)?.has(file)).sort()
  );
  const bad = circles.filter((circle) => circle.length > 6 || new Set(circle.map(dirname)).size > 1);
  assert.deepEqual([...new Set(bad.map(String))], []);
});

Deno.test("only api/backend/ knows which display and manager there are, and neither imports the other", () => {
  assert.deepEqual(breaking((from, to) => from.startsWith("api/backend/") || !IMPLEMENTATION.test(to)), []);
  const sideOf = (file: string) => /^api\/backend\/(display|manager)\//.exec(file)?.[1];
  assert.deepEqual(breaking((from, to) => !sideOf(from) || !sideOf(to) || sideOf(from) === sideOf(to)), []);
  const asking = [...sources].filter(([file, source]) => floorOf(file) > 3 && /runtime\(\)\.backend/.test(source));
  assert.deepEqual(asking.map(([file]) => file), ["api/desktop/capabilities.ts"]);
});
