// The folder that dpkg-deb packs. Paths are those of the installed system, without the first slash.
import { cpSync, readdirSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { gzipSync } from "node:zlib";

/** Laid out as npm's package is, so that bin/gtkwin finds the rest. */
export const LIB = "usr/lib/gtkwin";
/** Where bin/gtkwin looks for a Deno first. */
export const DENO = `${LIB}/dist/deno`;
/** Laid out as the repository is, so that the links of the docs work. */
export const DOC = "usr/share/doc/gtkwin";

/** Writes a file. One whose name ends in .gz is compressed as Debian asks: at the highest level, with no date. */
export function write(tree: string, path: string, text: string): void {
  const bytes = new TextEncoder().encode(text);
  Deno.writeFileSync(withFolder(tree, path), path.endsWith(".gz") ? gzipSync(bytes, { level: 9 }) : bytes);
}

/** Copies a file or a folder into the tree. */
export function copy(tree: string, path: string, source: string): void {
  cpSync(source, withFolder(tree, path), { recursive: true, dereference: true });
}

/** Makes a relative link, which holds wherever the package is unpacked. */
export function link(tree: string, path: string, target: string): void {
  Deno.symlinkSync(relative(dirname(path), target), withFolder(tree, path));
}

/** The regular files under a folder, sorted, by their paths from there. */
export function filesUnder(folder: string): string[] {
  const paths = readdirSync(folder, { recursive: true, encoding: "utf8" });
  return paths.filter((path) => Deno.lstatSync(join(folder, path)).isFile).sort();
}

function withFolder(tree: string, path: string): string {
  Deno.mkdirSync(dirname(join(tree, path)), { recursive: true });
  return join(tree, path);
}
