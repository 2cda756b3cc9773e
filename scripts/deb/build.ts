import $ from "dax";
import { dirname, join } from "node:path";
import { version } from "../../api/model/version.ts";
import { addContents } from "./contents.ts";
import { addMetadata, architecture, maintainer } from "./metadata.ts";

/** The name that Debian gives a package's file. */
export function debName(): string {
  return `gtkwin_${version}_${architecture()}.deb`;
}

/** Builds the Debian package. The checkout stays as it is, and root is not needed. */
export async function buildDeb(path: string, { compress }: { compress: boolean }): Promise<void> {
  // dpkg-deb would take a folder as the place to write in, and would find a missing one only after the whole build.
  if ($.path(path).isDirSync()) throw new Error(`${path} is a folder. Give --output the name of a file.`);
  if (!$.path(dirname(path)).isDirSync()) throw new Error(`Cannot write ${path}: its folder does not exist.`);
  const contact = maintainer();
  const scratch = await Deno.makeTempDir({ prefix: "gtkwin-deb-" });
  try {
    const tree = join(scratch, "tree");
    await addContents(tree);
    await addMetadata(tree, contact);
    // The builder's umask must not decide who can run the command.
    await $`chmod -R ${"u=rwX,go=rX,a-s"} ${tree}`;
    await $`dpkg-deb --root-owner-group ${compress ? "-Zxz" : "-Znone"} --build ${tree} ${path}`.stdout("null");
  } finally {
    await Deno.remove(scratch, { recursive: true });
  }
}
