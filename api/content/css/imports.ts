import { GtkwinError } from "../../model/errors.ts";
import { readTextFile, showPath } from "../../model/files.ts";
import { MAX_TEXT_BYTES } from "../../model/options/content.ts";
import { addressIn, type Fail, type Place, split, type Statement, tokenize, withoutSpace } from "./tokens.ts";

const MAX_IMPORTS = 256;
const MAX_IMPORT_DEPTH = 16;

/** The statements of a sheet, with each `@import` replaced by the statements of its file. Throws what `fail` makes. */
export function withImports(css: string, origin: Omit<Place, "line">, fail: Fail): Statement[] {
  let count = 0;
  let length = css.length;
  const read = (text: string, from: Omit<Place, "line">, chain: readonly string[]): Statement[] =>
    split(tokenize(text, from, fail), fail).flatMap((statement) => {
      const [keyword, address, ...rest] = withoutSpace(statement.head);
      if (keyword?.text.toLowerCase() !== "@import") return [statement];
      const { place } = keyword;
      const isAddress = /^(["']|url\()/i.test(address?.text ?? "");
      // The body must be only the semicolon. A longer one is a block.
      if (!isAddress || rest.length > 0 || statement.body.length > 1) {
        throw fail(place, `expected one file, as in @import "colors.css";`);
      }
      const url = urlOf(addressIn(address.text), place.base);
      if (url?.protocol !== "file:") throw fail(place, "gtkwin refuses to import what is not a local file");
      if (chain.includes(url.href)) throw fail(place, "this file imports itself");
      if (chain.length > MAX_IMPORT_DEPTH) {
        throw fail(place, `imports are nested too deeply: the limit is ${MAX_IMPORT_DEPTH}`);
      }
      count++;
      if (count > MAX_IMPORTS) throw fail(place, `there are too many imports: the limit is ${MAX_IMPORTS}`);
      const imported = readImport(url, place, fail);
      length += imported.length;
      if (length > MAX_TEXT_BYTES) {
        throw fail(place, `with its imports the sheet is too long: the limit is ${MAX_TEXT_BYTES} bytes`);
      }
      return read(imported, { sheet: showPath(pathOf(url)), base: url.href }, [...chain, url.href]);
    });
  return read(css, origin, [origin.base]);
}

function readImport(url: URL, place: Place, fail: Fail): string {
  try {
    return readTextFile(pathOf(url), "the imported CSS", MAX_TEXT_BYTES);
  } catch (error) {
    throw error instanceof GtkwinError && error.code === "invalid" ? fail(place, error.message) : error;
  }
}

/**
 * Resolves an address in a sheet, or gives `null` if it is malformed. A bare `%`, as in a file name, is taken
 * literally.
 */
export function urlOf(address: string, base: string): URL | null {
  return URL.parse(address.replace(/%(?![\da-f]{2})/gi, "%25"), base);
}

function pathOf(url: URL): string | URL {
  try {
    return decodeURIComponent(url.pathname);
  } catch {
    return url;
  }
}
