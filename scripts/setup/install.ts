import $ from "dax";
import type { Packages } from "./packages.ts";

/** Put before a command that needs root. */
export const AS_ROOT: string[] = Deno.uid() === 0 ? [] : ["sudo"];

/** Followed by package names, installs them and asks nothing. */
export const APT_INSTALL: string[] = "env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends"
  .split(" ").concat("-o", "DPkg::Lock::Timeout=300", "-o", "Dpkg::Use-Pty=0");

/** Ends the script with a message meant for a person, not a stack trace. */
export function fail(message: string): never {
  console.error(message);
  Deno.exit(1);
}

/** Refreshes apt's lists. One unreachable third-party source fails this, yet the install may well work. */
export async function aptUpdate(): Promise<void> {
  await $`${[...AS_ROOT, "apt-get", "update", "-qq"]}`.noThrow();
}

async function missingOnDebian(names: string[]): Promise<string[]> {
  const format = "${db:Status-Status} ${Package}\\n";
  const known = await $`dpkg-query --show --showformat ${format} ${names}`.noThrow().stderr("null").lines();
  return names.filter((name) => !known.includes(`installed ${name}`));
}

function isPresent(sign: string): boolean {
  if (!sign.includes(".so.")) return $.commandExistsSync(sign);
  try {
    Deno.dlopen(sign, {});
    return true;
  } catch {
    return false;
  }
}

function adviseElsewhere(packages: Packages): void {
  const entries = Object.entries(packages);
  const missing = entries.filter(([, sign]) => sign !== null && !isPresent(sign));
  if (missing.length === 0) return;
  fail([
    "Only Debian and Ubuntu are set up automatically. Install what provides these, then run this again:",
    ...missing.map(([name, sign]) => `  ${sign} (${name} on Debian)`),
    `Also needed, and not checked: ${entries.filter(([, sign]) => sign === null).map(([name]) => name).join(", ")}.`,
  ].join("\n"));
}

/** Installs system packages, saying which, and skips those that are there. */
export async function ensurePackages(packages: Packages): Promise<void> {
  if (!$.commandExistsSync("apt-get") || !$.commandExistsSync("dpkg-query")) return adviseElsewhere(packages);
  const missing = await missingOnDebian(Object.keys(packages));
  if (missing.length === 0) return;
  const byHand = `As root, run: apt-get install ${missing.join(" ")}`;
  if (AS_ROOT.length > 0 && !$.commandExistsSync("sudo")) fail(`Packages are missing, and so is sudo. ${byHand}`);
  console.error(`Installing with apt-get: ${missing.join(" ")}`);
  await aptUpdate();
  const { code, stdout } = await $`${[...AS_ROOT, ...APT_INSTALL, ...missing]}`.stdout("piped").noThrow();
  if (code !== 0) fail(`${stdout}\napt-get failed. ${byHand}`);
}
