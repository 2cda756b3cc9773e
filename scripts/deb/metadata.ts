// What Debian wants to know about the package: its control files, copyright and changelog.
import $ from "dax";
import { createHash } from "node:crypto";
import { join } from "node:path";
import { version } from "../../api/model/version.ts";
import { ROOT } from "../package/build.ts";
import { copy, DENO, DOC, filesUnder, write } from "./tree.ts";

const ARCHITECTURES: Record<typeof Deno.build.arch, string> = { x86_64: "amd64", aarch64: "arm64" };

/** gtkwin loads GTK as it runs, where dpkg-shlibdeps cannot see it. GLib, cairo and Xlib come with GTK. */
const GTK = "libgtk-4-1 (>= 4.8)";

const DESCRIPTION = `open GTK 4 windows, and control those of any program
gtkwin opens windows and asks questions from a shell script. It lists, moves
and tiles other programs' windows, and has hotkeys and window rules. It works
on X11, and on GNOME, KDE and sway under Wayland.

The package has the command, the library for TypeScript, and the Deno runtime
that both run on.`;

const ABOUT_DENO = `Deno ${Deno.version.deno}, unchanged.
It has V8, TypeScript and Rust crates built in, each under its own licence.
Deno's source lists them: https://github.com/denoland/deno`;

/** Debian's name for the architecture of this Deno. */
export function architecture(): string {
  return ARCHITECTURES[Deno.build.arch];
}

/** The builder, if Debian's usual variables name one. The project has no mailbox, and .invalid never gets mail. */
export function maintainer(): string {
  const name = Deno.env.get("DEBFULLNAME") || "The gtkwin authors";
  const email = Deno.env.get("DEBEMAIL") || "noreply@gtkwin.invalid";
  // DEBEMAIL may have the name too.
  const contact = email.includes("<") ? email : `${name} <${email}>`;
  if (/^[^<>\n]+ <[^<>@\s]+@[^<>@\s]+>$/.test(contact)) return contact;
  throw new Error(`The maintainer ${JSON.stringify(contact)} is not "NAME <EMAIL>". Check DEBFULLNAME and DEBEMAIL.`);
}

/** Adds the metadata to a tree that has all its other files. */
export async function addMetadata(tree: string, contact: string): Promise<void> {
  write(tree, `${DOC}/copyright`, copyright());
  write(tree, `${DOC}/changelog.gz`, changelog(contact));
  copy(tree, "usr/share/lintian/overrides/gtkwin", join(import.meta.dirname!, "lintian-overrides"));
  const files = filesUnder(tree);
  const control = paragraph({
    "Package": "gtkwin",
    "Version": version,
    "Architecture": architecture(),
    "Maintainer": contact,
    "Installed-Size": String(files.reduce((sum, path) => sum + kibibytes(join(tree, path)), 0)),
    "Depends": `${await librariesOf(join(tree, DENO))}, ${GTK}`,
    // For a ui file with Adwaita's widgets.
    "Suggests": "libadwaita-1-0",
    "Section": "x11",
    "Priority": "optional",
    "Description": DESCRIPTION,
  });
  write(tree, "DEBIAN/control", control);
  write(tree, "DEBIAN/md5sums", files.map((path) => `${md5(join(tree, path))}  ${path}\n`).join(""));
}

// Deno's licence is MIT too, word for word, so the two share the text.
function copyright(): string {
  const [, notice, ...terms] = Deno.readTextFileSync(join(ROOT, "LICENSE")).trim().split("\n\n");
  return [
    paragraph({
      "Format": "https://www.debian.org/doc/packaging-manuals/copyright-format/1.0/",
      "Upstream-Name": "gtkwin",
    }),
    paragraph({ Files: "*", Copyright: notice, License: "MIT" }),
    paragraph({ Files: DENO, Copyright: "Copyright 2018-2026 the Deno authors", License: "MIT", Comment: ABOUT_DENO }),
    paragraph({ License: `MIT\n${terms.join("\n\n")}` }),
  ].join("\n");
}

function changelog(contact: string): string {
  const date = new Date().toUTCString().replace("GMT", "+0000");
  return `gtkwin (${version}) unstable; urgency=medium

  * Release ${version}, with Deno ${Deno.version.deno}.
    docs/install.md says what an upgrade needs.

 -- ${contact}  ${date}
`;
}

/** The packages that a program links to, each with the oldest version that has its symbols. */
async function librariesOf(program: string): Promise<string> {
  const scratch = await Deno.makeTempDir({ prefix: "gtkwin-shlibs-" });
  try {
    // dpkg-shlibdeps runs only in a source package's folder, but an empty control file will do.
    write(scratch, "debian/control", "");
    const { code, stdout, stderr } = await $`dpkg-shlibdeps -O ${program}`.cwd(scratch).quiet().noThrow();
    if (code !== 0) throw new Error(`dpkg-shlibdeps failed. Build the package on Debian or Ubuntu.\n${stderr}`);
    return stdout.trim().replace("shlibs:Depends=", "");
  } finally {
    await Deno.remove(scratch, { recursive: true });
  }
}

// In Debian's control files a value's further lines are indented, and a dot stands for an empty one.
function paragraph(fields: Record<string, string>): string {
  const fold = (value: string): string => value.split("\n").map((line) => line || ".").join("\n ");
  return Object.entries(fields).map(([name, value]) => `${name}: ${fold(value)}\n`).join("");
}

function kibibytes(path: string): number {
  return Math.ceil(Deno.statSync(path).size / 1024);
}

function md5(path: string): string {
  return createHash("md5").update(Deno.readFileSync(path)).digest("hex");
}
