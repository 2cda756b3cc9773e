import { GtkwinError } from "../../api/model/errors.ts";
import { writeFileAtomically } from "../../api/model/files.ts";
import { _gnomeExtension } from "../../mod.ts";
import { print, printable, toJson } from "./output.ts";
import type { Invocation } from "./parse.ts";

const ALLOWS = "It lets any program that runs as you, outside a sandbox, list your windows with their titles, " +
  "move, focus and close them, and find the pointer. It reads nothing that they show, and runs no code that it is sent.";

/** What `setup` did. */
interface Report {
  desktop: string;
  /** The folder that was made or removed, or `null` if this desktop needs nothing. */
  extension: string | null;
  notes: string[];
}

/** Installs what this desktop needs, or removes it, and says so. */
export async function setup({ params, local }: Invocation): Promise<number> {
  const desktop = Deno.env.get("XDG_CURRENT_DESKTOP") ?? "";
  const report: Report = { desktop, extension: null, notes: [] };
  const isGnome = desktop.split(":").some((name) => name.toUpperCase() === "GNOME");
  if (params.remove) await remove(report);
  else if (isGnome) await install(report);
  else if (desktop) {
    report.notes.push(`There is nothing to set up on ${printable(desktop)}: only GNOME needs anything.`);
  } else {
    throw new GtkwinError(
      "unavailable",
      "Cannot tell the desktop: XDG_CURRENT_DESKTOP is unset. For GNOME, set it to GNOME.",
    );
  }
  print(local.json ? toJson(report) : report.notes.join("\n"));
  return 0;
}

async function install(report: Report): Promise<void> {
  const major = Number(/\d+/.exec(await output("gnome-shell", "--version"))?.[0]);
  const { uuid, files } = _gnomeExtension(major);
  if (!files) throw new GtkwinError("unsupported", `The extension is made for GNOME 43 to 50, and this is ${major}.`);
  const folder = report.extension = folderOf(uuid);
  const isNew = !await exists(folder);
  try {
    await Deno.mkdir(folder, { recursive: true, mode: 0o700 });
    for (const [name, text] of Object.entries(files)) {
      await writeFileAtomically(`${folder}/${name}`, "the extension", new TextEncoder().encode(text));
    }
    await list("enabled-extensions", uuid, true);
    await list("disabled-extensions", uuid, false);
  } catch (error) {
    if (isNew) await Deno.remove(folder, { recursive: true }).catch(() => {});
    throw error;
  }
  report.notes.push(`Installed gtkwin's GNOME Shell extension in ${printable(folder)}.`, ALLOWS);
  report.notes.push(`It starts at your next login. "gtkwin setup --remove" takes it away.`);
  if (await setting("get", "disable-user-extensions") === "true") {
    report.notes.push("Extensions are all turned off just now. Turn them on in the Extensions app.");
  }
}

async function remove(report: Report): Promise<void> {
  const { uuid } = _gnomeExtension(0);
  const folder = folderOf(uuid);
  if (!await exists(folder)) return void report.notes.push("There is nothing to remove.");
  // A running shell stops the extension as soon as it is off this list.
  await list("enabled-extensions", uuid, false);
  await Deno.remove(folder, { recursive: true });
  report.extension = folder;
  report.notes.push(`Removed gtkwin's GNOME Shell extension from ${printable(folder)}.`);
}

function folderOf(uuid: string): string {
  const [given, home] = [Deno.env.get("XDG_DATA_HOME"), Deno.env.get("HOME")];
  const data = given?.startsWith("/") ? given : home && `${home}/.local/share`;
  if (!data) throw new GtkwinError("unavailable", "Cannot find the data directory. Set HOME or XDG_DATA_HOME.");
  return `${data}/gnome-shell/extensions/${uuid}`;
}

// Puts an id in one of the shell's lists or takes it out. The other items go back just as gsettings wrote them.
async function list(key: string, uuid: string, present: boolean): Promise<void> {
  const read = async (): Promise<string[]> =>
    (await setting("get", key)).match(/'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"/g) ?? [];
  const [item, items] = [`'${uuid}'`, await read()];
  if (items.includes(item) === present) return;
  await setting("set", key, `[${present ? [...items, item] : items.filter((each) => each !== item)}]`);
  // gsettings succeeds even where it has nowhere to store a setting.
  if ((await read()).includes(item) === present) return;
  throw new GtkwinError("unavailable", `Cannot change GNOME's setting ${key}. Run this inside your GNOME session.`);
}

function setting(verb: "get" | "set", ...args: string[]): Promise<string> {
  return output("gsettings", verb, "org.gnome.shell", ...args);
}

async function output(program: string, ...args: string[]): Promise<string> {
  const { success, stdout, stderr } = await Promise.try(() => new Deno.Command(program, { args }).output()).catch(
    (error) => {
      throw error instanceof Deno.errors.NotFound
        ? new GtkwinError("unavailable", `Cannot find ${program}. Is GNOME installed?`)
        : error;
    },
  );
  const text = new TextDecoder().decode(success ? stdout : stderr).trim();
  if (!success) throw new GtkwinError("unavailable", `${program} failed: ${text}`);
  return text;
}

function exists(path: string): Promise<boolean> {
  return Deno.stat(path).then(
    () => true,
    (error) => error instanceof Deno.errors.NotFound ? false : Promise.reject(error),
  );
}
