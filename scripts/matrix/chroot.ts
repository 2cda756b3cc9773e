import $ from "dax";
import { join } from "node:path";
import { headlessEnv, ROOT } from "../../tests/support/mod.ts";
import { APT_INSTALL, aptUpdate, AS_ROOT } from "../setup/install.ts";
import type { Packages } from "../setup/packages.ts";
import type { Plan } from "./enter_chroot.ts";

/** The newer Debian releases that the tests run on: trixie has GTK 4.18, and sid the newest. */
export type Suite = "trixie" | "sid";

/** The `PATH` of a Debian system. */
export const SYSTEM_PATH = "/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin";
const PRIVATE_MOUNTS = [...AS_ROOT, "unshare", "--mount", "--propagation", "private"];

/** Where a suite's system is. Nothing stays mounted in it, so it is safe to delete. */
function rootOf(suite: Suite): string {
  return join(ROOT, ".cache", suite);
}

/** Exists once debootstrap has finished, and lists the packages installed since. */
function stampOf(suite: Suite): ReturnType<typeof $.path> {
  return $.path(`${rootOf(suite)}.packages`);
}

/** The words that carry out a plan. With `offline`, its command has no network, not even loopback. */
export function enterChroot(plan: Plan, { offline = false } = {}): string[] {
  const unshare = offline ? [...PRIVATE_MOUNTS, "--net"] : PRIVATE_MOUNTS;
  const entry = join(import.meta.dirname!, "enter_chroot.ts");
  return [...unshare, Deno.execPath(), "run", "-A", "--no-config", entry, JSON.stringify(plan)];
}

function enter(suite: Suite, user: string, command: string[]): string[] {
  const { DENO_DIR } = headlessEnv();
  // The same paths inside as outside, so that arguments and stack traces need no translation.
  const shared = ["/tmp", ROOT, DENO_DIR, Deno.execPath()];
  const ours = Object.entries(Deno.env.toObject()).filter(([name]) => /^(GTKWIN_|CI$|https?_proxy$)/.test(name));
  const path = `${$.path(Deno.execPath()).dirname()}:${SYSTEM_PATH}`;
  const env = [["PATH", path], ["HOME", "/tmp"], ["DENO_DIR", DENO_DIR], ...ours].map((pair) => pair.join("="));
  const words = ["env", "-i", `--chdir=${Deno.cwd()}`, ...env, ...command];
  return enterChroot({ root: rootOf(suite), shared, folders: [Deno.cwd()], user, command: words });
}

/** The words that run `command` inside a chroot, as this user and in this folder. */
export function inChroot(suite: Suite, command: string[]): string[] {
  return enter(suite, `${Deno.uid()}:${Deno.gid()}`, command);
}

/** Makes the smallest Debian system that has apt. */
export async function debootstrap(suite: Suite, root: string): Promise<void> {
  await aptUpdate();
  // The mirror that this machine uses. On Ubuntu there is none, and debootstrap picks its own.
  const [mirror] = await $`apt-get indextargets --format ${"$(REPO_URI)"} ${"Label: Debian"}`.lines();
  await $.path(root).ensureDir();
  const command = ["/usr/sbin/debootstrap", "--variant=minbase", suite, root, ...mirror ? [mirror] : []];
  await $`${[...PRIVATE_MOUNTS, ...command]}`.stdout("null");
  // Keeps packages from starting their services.
  const policy = join(root, "usr/sbin/policy-rc.d");
  await $`${[...AS_ROOT, "install", "-m", "755", "/dev/stdin", policy]}`.stdinText("#!/bin/sh\nexit 101\n");
}

async function bootstrap(suite: Suite): Promise<void> {
  console.error(`Building a Debian ${suite} chroot in ${rootOf(suite)}: a few minutes and about 2 GB, once.`);
  await debootstrap(suite, rootOf(suite));
  await stampOf(suite).writeText("");
}

/** The command that refreshes apt's lists in a chroot. */
export async function aptUpdateInChroot(): Promise<string[]> {
  // The chroot uses this machine's mirror, which may be a snapshot. Then the machine's apt is told to accept its dates.
  const names = ["Acquire::Check-Valid-Until", "Acquire::Check-Date"];
  const settings = await $`apt-config dump --no-empty --format ${"%f=%v%n"} ${names}`.lines();
  return ["apt-get", ...settings.filter(Boolean).flatMap((setting) => ["-o", setting]), "update", "-qq"];
}

/** Builds a chroot if there is none, and installs in it whichever of some packages it lacks. */
export async function ensureChroot(suite: Suite, packages: Packages): Promise<void> {
  const stamp = stampOf(suite);
  if (!stamp.existsSync() || !$.path(rootOf(suite)).existsSync()) await bootstrap(suite);
  const installed = (await stamp.readText()).split("\n");
  const missing = Object.keys(packages).filter((name) => !installed.includes(name));
  if (missing.length === 0) return;
  // debootstrap's own --include leaves GTK's dependencies half configured.
  console.error(`Installing in the chroot: ${missing.join(" ")}`);
  await $`${enter(suite, "0:0", await aptUpdateInChroot())}`;
  await $`${enter(suite, "0:0", [...APT_INSTALL, ...missing])}`.stdout("null");
  await stamp.writeText([...installed, ...missing].join("\n"));
}
