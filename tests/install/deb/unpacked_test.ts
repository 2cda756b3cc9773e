// The quick test of the Debian package. in_chroot.ts has the long one, which installs it.
import assert from "node:assert/strict";
import { join } from "node:path";
import { version } from "../../../api/model/version.ts";
import { changeEnv, Child, headlessEnv, ROOT, startDesktop } from "../../support/mod.ts";
import { hasTypes, outputOf, runsExamples, usesCommand } from "./usage.ts";

function build(args: string[], changes = {}): Child {
  const env = changeEnv(headlessEnv(), { DEBFULLNAME: undefined, DEBEMAIL: undefined, ...changes });
  const task = [Deno.execPath(), "task", "--quiet", "deb", ...args];
  // With this umask, files that were not given a mode would be of no use to anyone but root.
  return new Child(["sh", "-c", 'umask 077; exec "$@"', "sh", ...task], { env, cwd: ROOT });
}

/** Fills a folder with links to the system's programs, but for Deno's and Node's. */
function linkPrograms(folder: string): void {
  Deno.mkdirSync(folder);
  for (const { name } of Deno.readDirSync("/usr/bin")) {
    if (!/^(deno|node|nodejs|npm|npx)$/.test(name)) Deno.symlinkSync(join("/usr/bin", name), join(folder, name));
  }
}

Deno.test("the Debian package works from where it is unpacked, with no Deno and no Node", async ({ step }) => {
  await using desktop = await startDesktop("openbox");
  const deb = join(desktop.dir, "gtkwin.deb");
  const usr = join(desktop.dir, "a folder", "usr");
  const programs = join(desktop.dir, "programs");
  linkPrograms(programs);
  const own = { usr, deb, PATH: `${usr}/bin:${programs}`, DENO_DIR: undefined, XDG_CONFIG_HOME: undefined };
  const env = changeEnv(desktop.env, own);
  const shell = (script: string) => new Child(["bash", "-ec", script], { env, cwd: env.HOME, stdin: true });
  const run = (script: string) => outputOf(shell(script));
  await outputOf(build(["--uncompressed", "--output", deb]));
  await run(`dpkg -x "$deb" "\${usr%/usr}"`);

  await step("its version, dependencies, owners and modes", async () => {
    assert.equal(await run(`dpkg-deb --field "$deb" Version`), version);
    assert.match(await run(`dpkg-deb --field "$deb" Depends`), /^libc6 \(>= [\d.]+\), .*libgtk-4-1 \(>= 4\.8\)$/);
    const kinds = await run(`dpkg-deb --contents "$deb" | cut -d ' ' -f 1,2 | LC_ALL=C sort -u`);
    const modes = ["-rw-r--r--", "-rwxr-xr-x", "drwxr-xr-x", "lrwxrwxrwx"];
    assert.deepEqual(kinds.split("\n"), modes.map((mode) => `${mode} root/root`));
  });

  await step("the command", () => usesCommand(shell));
  await step("the examples", () => runsExamples(shell));
  await step("the library's types", () => hasTypes(shell));

  await step("the man pages, completions and licences", async () => {
    for (const name of ["gtkwin", "gtkwin-deno"]) {
      assert.match(await run(`man --warnings -M "$usr/share/man" ${name} 2>&1`), RegExp(`^${name}\\(1\\)`, "i"));
    }
    const completions = {
      bash: "bash-completion/completions/gtkwin",
      zsh: "zsh/vendor-completions/_gtkwin",
      fish: "fish/vendor_completions.d/gtkwin.fish",
    };
    for (const [name, path] of Object.entries(completions)) {
      await run(`gtkwin completions ${name} | cmp - "$usr/share/${path}"`);
    }
    assert.match(await run(`cat "$usr/share/doc/gtkwin/LICENSE"`), /the gtkwin authors.*the Deno authors.*AS IS/s);
  });
  await run("gtkwin quit");
});

Deno.test("deno task deb says what is wrong with its arguments", async () => {
  const cases = [
    [["--output", ROOT], {}, /is a folder/],
    [["--output", "no/such/folder.deb"], {}, /its folder does not exist/],
    [["--test", "--uncompressed"], {}, /takes no other flag/],
    [[], { DEBEMAIL: "a@example.org\nDepends: other" }, /Check DEBFULLNAME and DEBEMAIL/],
  ];
  for (const [args, env, message] of cases) {
    const { code, stderr } = await build(args, env).wait();
    assert.match(stderr, message);
    assert.equal(code, 1);
  }
});
