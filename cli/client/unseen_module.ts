/**
 * The URL of a module of cli/, by its path there with no extension. Deno reads each module that an import names before
 * it runs anything, so the few that load the library are reached this way.
 */
export function unseenModule(path: string): string {
  // A packed copy has .js files where the source has .ts.
  return new URL(`../${path}.${new URL(import.meta.url).pathname.split(".").pop()}`, import.meta.url).href;
}
