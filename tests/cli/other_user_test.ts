// Root in another user's environment, as under sudo -E. These need a real second uid, and so run only as root.
import assert from "node:assert/strict";
import { join } from "node:path";
import { changeEnv, Child, GTKWIN, ROOT, SCRIPT, startDesktop } from "../support/mod.ts";
import { exists, withCommand } from "./support.ts";

const USER = "12345";
const isRoot = Deno.uid() === 0;
const canMount = isRoot && new Deno.Command("unshare", { args: ["--mount", "true"] }).outputSync().success;

async function output(words, options) {
  await using child = new Child(words, options);
  const { code, stdout } = await child.wait();
  assert.equal(code, 0, child.describe());
  return stdout;
}

/** Gives the user a home, with the display's key, and a runtime directory. Resolves with that user's environment. */
async function logIn(desktop) {
  const folder = join(desktop.dir, "user");
  const make = `mkdir -p -m 700 user user/home user/run user/tmp
    if [ "$DISPLAY" ]; then cp "$XAUTHORITY" user/home/.Xauthority; else ln "run/$WAYLAND_DISPLAY" user/run; fi
    chown -R ${USER} user; chmod 711 .`;
  await output(["sh", "-ec", make], { env: desktop.env, cwd: desktop.dir });
  return changeEnv(withCommand(desktop), {
    HOME: `${folder}/home`,
    XDG_CONFIG_HOME: `${folder}/home/.config`,
    XDG_RUNTIME_DIR: `${folder}/run`,
    TMPDIR: `${folder}/tmp`,
    XAUTHORITY: undefined,
    GSETTINGS_BACKEND: undefined,
    G_DEBUG: undefined,
  });
}

/** A copy of the script that has no cli.ts to fall back on. What works there, the host did. */
function scriptAlone(desktop) {
  const path = join(desktop.dir, "alone", "bin", "gtkwin");
  Deno.mkdirSync(join(path, ".."), { recursive: true });
  Deno.copyFileSync(SCRIPT, path);
  return path;
}

// On weston root has no runtime directory of its own.
const SETTINGS = { none: "mkdir /run/user; mkdir -m 700 /run/user/0", weston: "export TMPDIR=/run" };

for (const [name, prepare] of Object.entries(SETTINGS)) {
  Deno.test(`root leaves nothing in the directories of the user whose environment it has, on ${name}`, {
    ignore: !canMount,
  }, async () => {
    await using desktop = await startDesktop(name);
    // Where cli.ts is run by hand, Deno has filled its cache before any code of ours runs.
    const env = changeEnv(await logIn(desktop), GTKWIN[0] === SCRIPT ? { DENO_DIR: undefined } : {});
    // In a mount namespace, so that root's real runtime directory and config are not touched.
    const script = `mount -t tmpfs none /run; ${prepare}
    mkdir -p /run/accounts /run/root; echo root:x:0:0::/run/root:/bin/sh >/run/accounts/passwd
    mount --bind /run/accounts/passwd /etc/passwd
    trap 'gtkwin quit' EXIT
    gtkwin open --name mine --title Mine --text Hello >/dev/null
    "$0" info mine --fields title
    gtkwin ask file Any --timeout 0.5 2>/dev/null || echo $?
    gtkwin plugin load "$1" >/dev/null; gtkwin plugin configure rules class:a=null >/dev/null
    ls /run/root/.config/gtkwin/plugins
    XDG_CURRENT_DESKTOP=GNOME gtkwin setup 2>&1 | grep -o 'without sudo'`;
    const words = [
      "unshare",
      "--mount",
      "sh",
      "-ec",
      script,
      scriptAlone(desktop),
      join(ROOT, "examples/rules_plugin.ts"),
    ];
    const printed = await output(words, { env });
    assert.equal(await output(["find", join(desktop.dir, "user"), "!", "-uid", USER], { env }), "");
    assert.equal(printed, "Mine\n5\nrules.json\nwithout sudo\n");
  });
}

Deno.test("a user whom root's directory locked out gets a host beside it", { ignore: !isRoot }, async () => {
  await using desktop = await startDesktop("none");
  const env = await logIn(desktop);
  const roots = join(env.XDG_RUNTIME_DIR, "gtkwin");
  Deno.mkdirSync(roots, { mode: 0o700 });
  Deno.writeTextFileSync(join(roots, "ids"), "1");
  // The checkout and Deno may be where only root can read.
  const copy = join(desktop.dir, "copy");
  const install = `mkdir -p "$0/dist"; cp -r api bin cli ffi mod.ts cli.ts "$0"
    ln "$1" "$0/dist/deno" || cp "$1" "$0/dist/deno"; chmod -R a+rX "$0"`;
  await output(["sh", "-ec", install, copy, Deno.execPath()], { env: desktop.env, cwd: ROOT });
  const asUser = (...words) =>
    output(["setpriv", "--reuid", USER, "--regid", USER, "--clear-groups", ...words], {
      env: changeEnv(env, { DENO_DIR: undefined }),
      cwd: "/",
    });

  await asUser(join(copy, "bin", "gtkwin"), "open", "--name", "mine", "--title", "Mine");
  const title = () => asUser(scriptAlone(desktop), "info", "mine", "--fields", "title");
  assert.equal(await title(), "Mine\n");
  assert.ok(exists(join(roots, "ids")));
  Deno.removeSync(roots, { recursive: true });
  assert.equal(await title(), "Mine\n");
  await asUser(join(copy, "bin", "gtkwin"), "quit");
});
