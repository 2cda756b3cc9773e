import $ from "dax";
import { join } from "node:path";
import { aptUpdateInChroot, debootstrap, enterChroot, SYSTEM_PATH } from "../../../scripts/matrix/chroot.ts";
import { APT_INSTALL, AS_ROOT } from "../../../scripts/setup/install.ts";
import { Child, type Desktop, type Env, headlessEnv, ROOT } from "../../support/mod.ts";
import { outputOf, type Shell, writeAs } from "./usage.ts";

/** Kept from one run to the next. Each run works on a copy. */
const PRISTINE = join(ROOT, ".cache", "trixie-minimal");
const HOME = "/home/user";
const RUNTIME_DIR = "/run/user/1000";

// The whole paths get past the rm and cp that dax has built in, which lack these flags.
function remove(root: string) {
  return $`${[...AS_ROOT, "/bin/rm", "-rf", "--one-file-system", root]}`;
}

/**
 * A newly installed Debian 13 with one ordinary user. It shares only the X socket and a folder of packages with this
 * machine, and has a network only while apt downloads.
 */
export class System implements AsyncDisposable {
  readonly #root = join(ROOT, ".cache", "deb-test");
  readonly #desktop: Desktop;
  readonly #packages: string;

  private constructor(desktop: Desktop, packages: string) {
    this.#desktop = desktop;
    this.#packages = packages;
  }

  static async start(desktop: Desktop, packages: string): Promise<System> {
    const stamp = $.path(`${PRISTINE}.done`);
    if (!stamp.existsSync() || !$.path(PRISTINE).existsSync()) {
      await remove(PRISTINE);
      await debootstrap("trixie", PRISTINE);
      await stamp.writeText("");
    }
    const system = new System(desktop, packages);
    await remove(system.#root);
    await $`${[...AS_ROOT, "/bin/cp", "-a", PRISTINE, system.#root]}`;
    await system.#online(await aptUpdateInChroot());
    await system.asRoot("useradd", "--create-home", "--uid", "1000", "user");
    await system.asRoot("install", "-d", "-m", "700", "-o", "user", RUNTIME_DIR);
    await writeAs(system.shell, ".Xauthority", Deno.readFileSync(desktop.env.XAUTHORITY));
    return system;
  }

  /** The user's shell. GTK chooses its own renderer, as it does on a desktop. */
  readonly shell: Shell = (script) => {
    const { DISPLAY, LANG, DBUS_SESSION_BUS_ADDRESS, GTK_A11Y } = this.#desktop.env;
    const env = { DISPLAY, LANG, DBUS_SESSION_BUS_ADDRESS, GTK_A11Y, HOME, XDG_RUNTIME_DIR: RUNTIME_DIR, usr: "/usr" };
    return this.#start(["bash", "-ec", `cd; ${script}`], { user: "user:user", env });
  };

  /** The output of a command, which must succeed. */
  asRoot(...command: string[]): Promise<string> {
    return outputOf(this.#start(command));
  }

  /** Installs packages or files with apt, and no recommended package. */
  async install(...packages: string[]): Promise<void> {
    await this.#online([...APT_INSTALL, "--download-only", ...packages]);
    await this.asRoot(...APT_INSTALL, ...packages);
  }

  /** Every path of the system's, but for the user's own, logs, and the caches of apt and man. */
  async files(): Promise<string[]> {
    const found = await this.asRoot("find", "/", "-xdev", "-path", this.#packages, "-prune", "-o", "-print");
    return found.split("\n").filter((path) => !/^\/(home|run\/user|var\/log|var\/cache\/(apt|man))\//.test(path));
  }

  async [Symbol.asyncDispose](): Promise<void> {
    await remove(this.#root);
  }

  #online(command: string[]): Promise<string> {
    const proxies = Object.entries(Deno.env.toObject()).filter(([name]) => /^https?_proxy$/.test(name));
    return outputOf(this.#start(command, { env: Object.fromEntries(proxies), offline: false }));
  }

  #start(command: string[], { user = "0:0", env = {} as Env, offline = true } = {}): Child {
    const variables = Object.entries({ PATH: SYSTEM_PATH, ...env }).map((pair) => pair.join("="));
    const shared = ["/tmp/.X11-unix", this.#packages];
    const plan = { root: this.#root, shared, user, command: ["env", "-i", ...variables, ...command] };
    return new Child(enterChroot(plan, { offline }), { env: headlessEnv(), stdin: true });
  }
}
