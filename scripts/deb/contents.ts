import $ from "dax";
import { join } from "node:path";
import manifest from "../../package.json" with { type: "json" };
import { buildDist, ROOT } from "../package/build.ts";
import { copy, DENO, DOC, filesUnder, LIB, link, write } from "./tree.ts";

/** Where each shell looks for a package's completions on Debian. */
const COMPLETIONS = {
  bash: "usr/share/bash-completion/completions/gtkwin",
  zsh: "usr/share/zsh/vendor-completions/_gtkwin",
  fish: "usr/share/fish/vendor_completions.d/gtkwin.fish",
};

/** Fills a tree with the commands, the library, Deno, the man pages, the completions and the docs. */
export async function addContents(tree: string): Promise<void> {
  await buildDist(join(tree, LIB, "dist"));
  copy(tree, DENO, Deno.execPath());
  addCommand(tree, "gtkwin", join(ROOT, "bin", "gtkwin"));
  addCommand(tree, "gtkwin-deno", join(import.meta.dirname!, "gtkwin-deno"));
  addImportMap(tree);
  attachTypes(tree);
  addManPages(tree);
  for (const [shell, path] of Object.entries(COMPLETIONS)) {
    write(tree, path, `${await $`${join(tree, "usr/bin/gtkwin")} completions ${shell}`.text()}\n`);
  }
  for (const name of ["README.md", "docs", "examples"]) copy(tree, `${DOC}/${name}`, join(ROOT, name));
  link(tree, `${DOC}/LICENSE`, `${DOC}/copyright`);
}

function addCommand(tree: string, name: string, source: string): void {
  copy(tree, `${LIB}/bin/${name}`, source);
  link(tree, `usr/bin/${name}`, `${LIB}/bin/${name}`);
}

// Outside node_modules, Deno does not read a package's exports, so an import map gives the library the same names.
function addImportMap(tree: string): void {
  const entries = Object.entries(manifest.exports).map(([path, entry]) => [join(manifest.name, path), entry.default]);
  write(tree, `${LIB}/import_map.json`, `${JSON.stringify({ imports: Object.fromEntries(entries) }, null, 2)}\n`);
}

// Outside node_modules, Deno does not look for a .d.ts file beside a .js file either, so each has to be named.
function attachTypes(tree: string): void {
  const lib = join(tree, LIB);
  const edit = (path: string, change: (text: string) => string): void =>
    Deno.writeTextFileSync(join(lib, path), change(Deno.readTextFileSync(join(lib, path))));
  for (const entry of Object.values(manifest.exports)) {
    edit(entry.default, (code) => `// @ts-self-types="./${$.path(entry.types).basename()}"\n${code}`);
  }
  for (const path of filesUnder(lib).filter((path) => path.endsWith(".d.ts"))) {
    edit(path, (types) => types.replace(/((?:from |import ?\(?)"\.[^"]*)\.js"/g, '$1.d.ts"'));
  }
}

function addManPages(tree: string): void {
  const built = join(tree, LIB, "dist", "gtkwin.1");
  write(tree, "usr/share/man/man1/gtkwin.1.gz", Deno.readTextFileSync(built));
  Deno.removeSync(built);
  const forDeno = Deno.readTextFileSync(join(import.meta.dirname!, "gtkwin-deno.1"));
  write(tree, "usr/share/man/man1/gtkwin-deno.1.gz", forDeno);
}
