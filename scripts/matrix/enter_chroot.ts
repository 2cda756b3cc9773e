// Runs as root in a mount namespace of its own, so that the mounts go when it ends. It has no imports from npm, which
// root would have to download again.
import { dirname } from "node:path";

/** What to run, and where. */
export interface Plan {
  root: string;
  /** Files and folders of this machine's, to mount at the same paths inside. */
  shared: string[];
  /** Folders to make inside, if they are not there. */
  folders?: string[];
  /** As `chroot --userspec` takes it. */
  user: string;
  command: string[];
}

async function run(program: string, ...args: string[]): Promise<void> {
  const { code } = await new Deno.Command(program, { args }).spawn().status;
  if (code !== 0) Deno.exit(code);
}

const { root, shared, folders = [], user, command }: Plan = JSON.parse(Deno.args[0]);

for (const path of ["/dev", "/proc", "/sys"]) await run("mount", "--rbind", path, root + path);
for (const path of shared) {
  const { isDirectory } = Deno.statSync(path);
  Deno.mkdirSync(isDirectory ? root + path : dirname(root + path), { recursive: true });
  // One that lies within an earlier mount is there already.
  if (shared.some((outer, index) => index < shared.indexOf(path) && path.startsWith(`${outer}/`))) continue;
  if (!isDirectory) Deno.openSync(root + path, { create: true, write: true }).close();
  await run("mount", "--bind", path, root + path);
}
for (const path of folders) Deno.mkdirSync(root + path, { recursive: true });
await run("/usr/sbin/chroot", `--userspec=${user}`, root, ...command);
