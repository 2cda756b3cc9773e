import $ from "dax";
import { join } from "node:path";
import { headlessEnv, ROOT } from "../../tests/support/mod.ts";
import { APT_INSTALL, aptUpdate, AS_ROOT } from "../setup/install.ts";
import { PACKAGES } from "../setup/packages.ts";

/** A Debian trixie system, for its GTK 4.18. Nothing stays mounted in it, so it is safe to delete. */
export const CHROOT: string = join(ROOT, ".cache", "trixie");

/** Exists once debootstrap has finished, and lists the packages installed since. */
const STAMP = $.path(`${CHROOT}.packages`);
const SYSTEM_PATH = "/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin";
const PRIVATE_MOUNTS = [...AS_ROOT, "unshare", "--mount", "--propagation", "private"];

function enter(user: string, command: string[]): string[] {
  const { DENO_DIR } = headlessEnv();
  // The same paths inside as outside, so that arguments and stack traces need no translation.
  const shared = ["/tmp", ROOT, DENO_DIR, Deno.execPath()];
  const ours = Object.entries(Deno.env.toObject()).filter(([name]) => /^(GTKWIN_|CI$|https?_proxy$)/.test(name));
  const path = `${$.path(Deno.execPath()).dirname()}:${SYSTEM_PATH}`;
  const env = [["PATH", path], ["HOME", "/tmp"], ["DENO_DIR", DENO_DIR], ...ours].map((pair) => pair.join("="));
  const plan = { root: CHROOT, shared, user, command: ["env", "-i", `--chdir=${Deno.cwd()}`, ...env, ...command] };
  const entry = join(import.meta.dirname!, "enter_chroot.ts");
  return [...PRIVATE_MOUNTS, Deno.execPath(), "run", "-A", "--no-config", entry, JSON.stringify(plan)];
}

/** The words that run `command` inside the chroot, as this user and in this folder. */
export function inChroot(command: string[]): string[] {
  return enter(`${Deno.uid()}:${Deno.gid()}`, command);
}

async function bootstrap(): Promise<void> {
  console.error(`Building a Debian trixie chroot in ${CHROOT}: a few minutes and about 2 GB, once.`);
  await aptUpdate();
  // The mirror that this machine uses. On Ubuntu there is none, and debootstrap picks its own.
  const [mirror] = await $`apt-get indextargets --format ${"$(REPO_URI)"} ${"Label: Debian"}`.lines();
  await $.path(CHROOT).ensureDir();
  const debootstrap = ["/usr/sbin/debootstrap", "--variant=minbase", "trixie", CHROOT, ...mirror ? [mirror] : []];
  await $`${[...PRIVATE_MOUNTS, ...debootstrap]}`.stdout("null");
  // Keeps packages from starting their services.
  const policy = join(CHROOT, "usr/sbin/policy-rc.d");
  await $`${[...AS_ROOT, "install", "-m", "755", "/dev/stdin", policy]}`.stdinText("#!/bin/sh\nexit 101\n");
  await STAMP.writeText("");
}

/** Builds the chroot if there is none, and installs in it whichever of the tests' packages it lacks. */
export async function ensureChroot(): Promise<void> {
  if (!STAMP.existsSync() || !$.path(CHROOT).existsSync()) await bootstrap();
  const installed = (await STAMP.readText()).split("\n");
  const wanted = Object.keys(PACKAGES.test);
  const missing = wanted.filter((name) => !installed.includes(name));
  if (missing.length === 0) return;
  // debootstrap's own --include leaves GTK's dependencies half configured.
  console.error(`Installing in the chroot: ${missing.join(" ")}`);
  await $`${enter("0:0", ["apt-get", "update", "-qq"])}`;
  await $`${enter("0:0", [...APT_INSTALL, ...missing])}`.stdout("null");
  await STAMP.writeText(wanted.join("\n"));
}
