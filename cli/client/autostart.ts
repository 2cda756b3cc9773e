// Has the desktop run `gtkwin start` at login, through an XDG autostart entry.
import { fileURLToPath } from "node:url";
import { GtkwinError } from "../../api/model/errors.ts";
import { writeFileAtomically } from "../../api/model/files.ts";
import { baseDirectory } from "../ownership.ts";
import { startupFileOf } from "../startup_file.ts";
import { denoRun } from "./host_command.ts";
import { printable } from "./output.ts";
import { joinWords } from "./words.ts";

/** Turns off Deno's check for a new version, with the note by which temporary_variables.ts undoes that for programs. */
const DENO_SETTINGS = ["GTKWIN_WAS_DENO_NO_UPDATE_CHECK=", "DENO_NO_UPDATE_CHECK=1"];

/** The desktops that ignore XDG autostart, by their lower-case names: where a command goes, and what precedes it. */
const OWN_AUTOSTART = new Map([
  ["sway", { file: "sway/config", prefix: "exec " }],
  ["i3", { file: "i3/config", prefix: "exec --no-startup-id " }],
  ["hyprland", { file: "hypr/hyprland.conf", prefix: "exec-once = " }],
  ["labwc", { file: "labwc/autostart", prefix: "" }],
  ["wayfire", { file: "wayfire.ini, under [autostart]", prefix: "gtkwin = " }],
]);

/** What was done about autostart. */
export interface AutostartChange {
  /** The entry that was written or removed, or `null` if none was. */
  entry: string | null;
  notes: string[];
}

/** A command that needs nothing on the `PATH`, and the directory to run it in, if that matters. */
interface StartCommand {
  words: string[];
  cwd?: string;
}

/** Writes the entry, or says what to add on a desktop that would ignore it. `desktop` is `XDG_CURRENT_DESKTOP`. */
export async function addAutostart(desktop: string): Promise<AutostartChange> {
  const command = await startCommand();
  const aboutFile = `Put your keys and rules in ${printable(startupFileOf(Deno.env))}. "gtkwin start" runs it now.`;
  const name = desktopIgnoringAutostart(desktop);
  const ownConfig = name && OWN_AUTOSTART.get(name);
  if (ownConfig) {
    const advice = `${name} ignores XDG autostart. Add this line to ${printable(configDirectory())}/${ownConfig.file}:`;
    return { entry: null, notes: [advice, ownConfig.prefix + shellLine(command), aboutFile] };
  }
  const entry = entryPath();
  // If the folder cannot be made, the write below fails with the reason.
  await Deno.mkdir(`${configDirectory()}/autostart`, { recursive: true, mode: 0o700 }).catch(() => {});
  await writeFileAtomically(entry, "the autostart entry", new TextEncoder().encode(entryText(command)));
  const notes = [`Wrote ${printable(entry)}, so that the desktop runs "gtkwin start" at login.`];
  if (!desktop) notes.push("A bare window manager may ignore that file. Have it run this line:", shellLine(command));
  return { entry, notes: [...notes, aboutFile] };
}

/** Removes the entry. */
export async function removeAutostart(): Promise<AutostartChange> {
  const entry = entryPath();
  try {
    await Deno.remove(entry);
  } catch (error) {
    if (!(error instanceof Deno.errors.NotFound)) throw error;
    const advice = "A line in your desktop's own configuration is yours to take out.";
    return { entry: null, notes: [`There is no autostart entry to remove. ${advice}`] };
  }
  return { entry, notes: [`Removed ${printable(entry)}.`] };
}

function desktopIgnoringAutostart(desktop: string): string | undefined {
  const named = desktop.toLowerCase().split(":").find((name) => OWN_AUTOSTART.has(name));
  if (named || desktop) return named;
  // sway and i3 set XDG_CURRENT_DESKTOP only when a display manager starts them. sway sets I3SOCK too.
  if (Deno.env.get("SWAYSOCK")) return "sway";
  return Deno.env.get("I3SOCK") ? "i3" : undefined;
}

// bin/gtkwin may find its Deno only on the PATH, which is shorter at login. So the command names this very Deno.
async function startCommand(): Promise<StartCommand> {
  if (Deno.build.standalone) return { words: [Deno.execPath(), "start"] };
  const { args, cwd } = await denoRun(Deno.mainModule);
  const withPaths = args.map((arg) => arg.startsWith("file:") ? fileURLToPath(arg) : arg);
  // `denoRun` gives no directory where the command depends on the present one, so only then is it recorded.
  return { words: [Deno.execPath(), ...withPaths, "start"], cwd: cwd === undefined ? Deno.cwd() : undefined };
}

function shellLine({ words, cwd }: StartCommand): string {
  const changeDirectory = cwd === undefined ? "" : `cd ${joinWords([cwd])} && `;
  return printable(`${changeDirectory}${joinWords([...DENO_SETTINGS, ...words])}`);
}

function entryText({ words, cwd }: StartCommand): string {
  // env would take a program with an equals sign in its path for one more variable, so nice runs such a program. A
  // shell could do both jobs, but dex cannot read the escapes that its script would need.
  const program = words[0].includes("=") ? ["/usr/bin/nice", "-n", "0", ...words] : words;
  const exec = ["/usr/bin/env", ...DENO_SETTINGS, ...program].map(quoteForExec).join(" ");
  const lines = [
    "[Desktop Entry]",
    "Type=Application",
    "Name=gtkwin",
    "Comment=Hotkeys and window rules",
    `Exec=${escapeValue(exec)}`,
  ];
  if (cwd !== undefined) lines.push(`Path=${escapeValue(cwd)}`);
  return `${lines.join("\n")}\n`;
}

// The Desktop Entry Specification quotes an argument much as a shell does, and a percent sign starts a field code.
function quoteForExec(word: string): string {
  const quoted = /^[\w%+=:,./-]+$/.test(word) ? word : `"${word.replace(/["`$\\]/g, "\\$&")}"`;
  return quoted.replaceAll("%", "%%");
}

// Every value of a desktop entry has these escapes, which are read before the quotes of `Exec` are.
function escapeValue(text: string): string {
  return text.replaceAll("\\", "\\\\").replaceAll("\n", "\\n").replaceAll("\r", "\\r").replaceAll("\t", "\\t");
}

function entryPath(): string {
  return `${configDirectory()}/autostart/gtkwin.desktop`;
}

function configDirectory(): string {
  if (!Deno.env.get("XDG_CONFIG_HOME")?.startsWith("/") && !Deno.env.get("HOME")) {
    throw new GtkwinError("unavailable", "Cannot find the config directory. Set HOME or XDG_CONFIG_HOME.");
  }
  return baseDirectory("XDG_CONFIG_HOME");
}
