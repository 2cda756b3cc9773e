import { showPath } from "../../model/files.ts";
import type { ObjectElement } from "./outline.ts";

/** A `<property>` element. */
type Property = ObjectElement["properties"][number];

// The `file` property of these classes is a URI. That of GtkImage is a path.
const TAKES_URI = ["GtkPicture", "GtkVideo", "GtkMediaFile", "GFileIcon"];
const TAKES_IMAGE = /(^|-)(paintable|texture|pixbuf)$/;

/** The file that a property names. */
export interface Located {
  /** What GTK must be given to find it. */
  text: string;
  /** Why it cannot be read, if it cannot. */
  problem?: string;
}

/**
 * Finds the file that a property names, or gives `undefined` if it names none. A relative path counts from the file
 * `source`, or without one from the working directory.
 */
export function locateFile(
  { className }: ObjectElement,
  { name, text }: Property,
  { source, ids }: { source: string | URL | null; ids: ReadonlySet<string> },
): Located | undefined {
  const asUri = name === "file" && TAKES_URI.includes(className);
  const isFile = asUri || (name === "file" && className === "GtkImage") || (TAKES_IMAGE.test(name) && !ids.has(text));
  // Leave a URI of any other scheme than file:, such as resource://, to GTK.
  if (!isFile || text === "" || /^(?!file:)[a-z][\w+.-]*:\/\//i.test(text)) return undefined;
  let path = text;
  let problem: string | undefined;
  try {
    if (text.startsWith("file:")) path = pathOf(new URL(text));
    if (!path.startsWith("/") && source !== null) path = pathOf(source).replace(/[^/]*$/, "") + path;
    if (!path.startsWith("/")) path = `${Deno.cwd()}/${path}`;
    if (!Deno.statSync(path).isFile) throw new Error("it is not a regular file");
  } catch (error) {
    // Deno may lack the permission to check the file. GTK can read it all the same, so that is no problem.
    if (!(error instanceof Deno.errors.NotCapable)) {
      const reason = error instanceof Error ? error.message.replace(/( \(os error \d+\))?: .*/s, "") : error;
      problem = `cannot read the ${name} of this ${className} from ${showPath(path)}: ${reason}`;
    }
  }
  return { text: asUri ? `file://${path.split("/").map(encodeURIComponent).join("/")}` : path, problem };
}

function pathOf(file: string | URL): string {
  return file instanceof URL ? decodeURIComponent(file.pathname) : file;
}
