/**
 * The URL of a module of cli/, by its path there with no extension. Deno reads each module that an import names before
 * it runs anything, so the few modules that load the library are imported by this URL, which Deno cannot foresee.
 */
export function unseenModule(path: string): string {
  const { pathname } = new URL(import.meta.url);
  // In the bundle this code lies beside cli/. A package has .js files where the source has .ts.
  const folder = /\/client\/unseen_module\.\w+$/.test(pathname) ? ".." : "./cli";
  return new URL(`${folder}/${path}.${pathname.split(".").pop()}`, import.meta.url).href;
}
