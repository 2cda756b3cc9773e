import { GtkwinError, quote } from "../../api/model/errors.ts";
import { writeFileAtomically } from "../../api/model/files.ts";
import { _gnomeExtension } from "../../mod.ts";
import type { Invocation } from "../table/command.ts";
import { addAutostart, removeAutostart } from "./autostart.ts";
import { complain, print, printable, toJson } from "./output.ts";

const WHAT_IT_ALLOWS =
  "It lets any program that runs as you, outside a sandbox, list your windows with their titles, " +
  "move, focus and close them, and find the pointer. Such a program can also take key combinations that have Ctrl, " +
  "Alt or Super or that type no text, and have you pick a window with a click. The extension reads nothing that " +
  "windows show, and runs no code that it is sent.";

/** What `setup` did. */
interface Report {
  desktop: string;
  /** The folder that was made or removed, or `null` if this desktop needs nothing. */
  extension: string | null;
  /** With `--autostart`: the entry that was written or removed, or `null` if none was. */
  autostart?: string | null;
  notes: string[];
}

/** Installs what this desktop needs, or removes it, and says so. */
export async function setup({ params, local }: Invocation): Promise<void> {
  const desktop = Deno.env.get("XDG_CURRENT_DESKTOP") ?? "";
  const report: Report = { desktop, extension: null, notes: [] };
  const isGnome = desktop.split(":").some((name) => name.toUpperCase() === "GNOME");
  if (params.autostart) {
    // The keys of the startup file need GNOME's extension, but `--remove` with `--autostart` leaves it installed.
    if (isGnome && !params.remove) await install(report);
    const { entry, notes } = params.remove ? await removeAutostart() : await addAutostart(desktop);
    report.autostart = entry;
    report.notes.push(...notes);
  } else if (params.remove) await remove(report);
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
}

async function install(report: Report): Promise<void> {
  const major = await shellMajorVersion();
  const { uuid, files, known } = _gnomeExtension(major);
  if (!files) {
    throw new GtkwinError("unsupported", `The extension needs GNOME ${known.oldest} or newer, and this is ${major}.`);
  }
  const folder = folderOf(uuid);
  report.extension = folder;
  const isNew = !await exists(folder);
  try {
    await Deno.mkdir(folder, { recursive: true, mode: 0o700 });
    for (const [name, text] of Object.entries(files)) {
      await writeFileAtomically(`${folder}/${name}`, "the extension", new TextEncoder().encode(text));
    }
    // A download may have replaced the extension of gtkwin 0.2.0, and GNOME would go on loading its other files.
    for (const { name } of await Array.fromAsync(Deno.readDir(folder))) {
      if (!Object.hasOwn(files, name)) await Deno.remove(`${folder}/${name}`, { recursive: true });
    }
    await discardDownload(uuid);
    await setListed("enabled-extensions", uuid, true);
    await setListed("disabled-extensions", uuid, false);
  } catch (error) {
    if (isNew) await Deno.remove(folder, { recursive: true }).catch(() => {});
    throw error;
  }
  report.notes.push(`Installed gtkwin's GNOME Shell extension in ${printable(folder)}.`, WHAT_IT_ALLOWS);
  report.notes.push(`It starts at your next login. "gtkwin setup --remove" takes it away.`);
  if (await shellSetting("get", "disable-user-extensions") === "true") {
    report.notes.push("Extensions are all turned off just now. Turn them on in the Extensions app.");
  }
  if (major > known.newest) {
    complain(
      `The extension is made for GNOME ${known.oldest} to ${known.newest}, and this is ${major}. ` +
        `If "gtkwin doctor" finds a problem after your next login, look for a newer gtkwin.`,
    );
  }
}

async function shellMajorVersion(): Promise<number> {
  const text = await output("gnome-shell", "--version");
  // As in "GNOME Shell 48.2" or "GNOME Shell 51.beta".
  const [, major] = /\b(\d+)\.\w/.exec(text) ?? [];
  if (major) return Number(major);
  throw new GtkwinError(
    "unavailable",
    `Cannot tell GNOME's version: "gnome-shell --version" printed ${quote(text)}. ` +
      "Check that the gnome-shell on PATH is your desktop's.",
  );
}

async function remove(report: Report): Promise<void> {
  // The id is the same for every version of GNOME, so any number will do.
  const { uuid } = _gnomeExtension(0);
  const folder = folderOf(uuid);
  await discardDownload(uuid);
  if (!await exists(folder)) {
    report.notes.push("There is nothing to remove.");
    return;
  }
  // A running GNOME Shell stops the extension as soon as it is off this list.
  await setListed("enabled-extensions", uuid, false);
  await Deno.remove(folder, { recursive: true });
  report.extension = folder;
  report.notes.push(`Removed gtkwin's GNOME Shell extension from ${printable(folder)}.`);
}

// gtkwin 0.2.0 let GNOME download another author's extension of the same id, which it installs at the next login.
async function discardDownload(uuid: string): Promise<void> {
  const folder = folderOf(uuid, "extension-updates");
  if (await exists(folder)) await Deno.remove(folder, { recursive: true });
}

function folderOf(uuid: string, kind: "extensions" | "extension-updates" = "extensions"): string {
  const given = Deno.env.get("XDG_DATA_HOME");
  const home = Deno.env.get("HOME");
  const data = given?.startsWith("/") ? given : home && `${home}/.local/share`;
  if (!data) throw new GtkwinError("unavailable", "Cannot find the data directory. Set HOME or XDG_DATA_HOME.");
  return `${data}/gnome-shell/${kind}/${uuid}`;
}

// Puts an id in one of GNOME Shell's lists or takes it out. The other items go back just as gsettings wrote them.
async function setListed(key: string, uuid: string, present: boolean): Promise<void> {
  const read = async (): Promise<string[]> =>
    (await shellSetting("get", key)).match(/'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"/g) ?? [];
  const item = `'${uuid}'`;
  const items = await read();
  if (items.includes(item) === present) return;
  await shellSetting("set", key, `[${present ? [...items, item] : items.filter((each) => each !== item)}]`);
  // gsettings succeeds even where it has nowhere to store a setting.
  if ((await read()).includes(item) === present) return;
  throw new GtkwinError("unavailable", `Cannot change GNOME's setting ${key}. Run this inside your GNOME session.`);
}

function shellSetting(verb: "get" | "set", ...args: string[]): Promise<string> {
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
