import { join, relative, resolve } from "node:path";
import { ROOT } from "../../tests/support/mod.ts";

function testsUnder(path: string): string[] {
  if (!Deno.statSync(path).isDirectory) return [path];
  return [...Deno.readDirSync(path)]
    .filter(({ name, isDirectory }) => isDirectory || name.endsWith("_test.ts"))
    .flatMap(({ name }) => testsUnder(join(path, name)));
}

function matching(filter: string): string[] {
  for (const base of [Deno.cwd(), ROOT]) {
    try {
      const files = testsUnder(resolve(base, filter));
      if (files.length > 0) return files;
    } catch (error) {
      if (!(error instanceof Deno.errors.NotFound)) throw error;
    }
  }
  return testsUnder(join(ROOT, "tests")).filter((file) => relative(ROOT, file).includes(filter));
}

/** The test files that the filters select: each is a file, a folder or part of a path, and must select something. */
export function findTests(filters: string[]): string[] {
  const files = filters.flatMap((filter) => {
    const found = matching(filter);
    if (found.length === 0) throw new Error(`No test file matches "${filter}".`);
    return found;
  });
  return [...new Set(files)].sort();
}
