// The life of the Debian package on a clean system. It takes minutes and needs root, so only `deno task deb --test`
// runs it. The desktop is outside the chroot, and gives the verdicts.
import $ from "dax";
import assert from "node:assert/strict";
import { join } from "node:path";
import { version } from "../../../api/model/version.ts";
import { ended } from "../../cli/support.ts";
import { ROOT, stackingOrder, startDesktop, until, visibleFrame, xdotool, xprop } from "../../support/mod.ts";
import { pluginSource } from "../../support/startup_file.ts";
import { System } from "./system.ts";
import {
  answer,
  closeWindow,
  hasTypes,
  outputOf,
  readmeBlocks,
  runsExamples,
  runsProgram,
  usesCommand,
  windowTitled,
  writeAs,
} from "./usage.ts";

const OLDER = "0.2.99";

/** Builds this code under an older number. Most files of its bundle then have other names, as a release's would. */
async function buildOlder(folder: string): Promise<string> {
  const source = await $.path(folder).join("source").ensureDir();
  const names = [...Deno.readDirSync(ROOT)].map(({ name }) => name);
  await $`cp -r ${names.filter((name) => !/^(\.|dist$|node_modules$)|\.deb$/.test(name))} ${source}`.cwd(ROOT);
  for (const file of ["api/model/version.ts", "bin/gtkwin"].map((name) => source.join(name))) {
    await file.writeText((await file.readText()).replace(version, OLDER));
  }
  const deb = join(folder, "older.deb");
  await $`${Deno.execPath()} task --quiet deb --uncompressed --output ${deb}`.cwd(source).stdout("null");
  return deb;
}

/** Presses the key of the README's drop-down terminal, which has the host load the code that starts programs. */
async function opensTerminal(): Promise<void> {
  const before = stackingOrder();
  await xdotool("key", "super+alt+t");
  const terminal = await until(() => stackingOrder().find((xid) => !before.includes(xid)));
  await until(() => visibleFrame(terminal).y === 0 && visibleFrame(terminal).width > 1200);
  await closeWindow(terminal);
}

Deno.test("the Debian package on a clean system", async (test) => {
  await using cleanup = new AsyncDisposableStack();
  const folder = await Deno.makeTempDir({ dir: "/tmp", prefix: "gtkwin-deb-test-" });
  cleanup.defer(() => Deno.remove(folder, { recursive: true }));
  // apt reads packages as a user of its own.
  await Deno.chmod(folder, 0o755);
  const deb = join(folder, "gtkwin.deb");
  await $`${Deno.execPath()} task --quiet deb --output ${deb}`.cwd(ROOT).stdout("null");
  const older = await buildOlder(folder);

  await test.step("lintian finds no error", async () => {
    await $`lintian --allow-root --fail-on error ${deb}`;
  });

  await using desktop = await startDesktop("openbox");
  await using system = await System.start(desktop, folder);
  const { shell } = system;
  const run = (script: string) => outputOf(shell(script));
  // Each step builds on the last.
  const step = async (name: string, body: () => Promise<void>) => assert.ok(await test.step(name, body), name);

  await step("installs with apt, and works with its dependencies alone", async () => {
    await system.install(deb);
    assert.equal(await run("id -un; tail -n +3 /proc/net/dev | cut -d: -f1 | xargs"), "user\nlo");
    await usesCommand(shell);
    await runsExamples(shell);
    await hasTypes(shell);
    assert.equal(await system.asRoot("dpkg", "--verify", "gtkwin"), "");
  });

  await step("man and each shell find its files", async () => {
    await system.install("xterm", "man-db", "bash-completion", "zsh", "fish");
    assert.equal(await run("man -w gtkwin"), "/usr/share/man/man1/gtkwin.1.gz");
    const bash = ". /usr/share/bash-completion/bash_completion; _comp_load gtkwin; complete -p gtkwin";
    assert.equal(await run(`bash -c '${bash}'`), "complete -F _gtkwin gtkwin");
    assert.equal(await run("zsh -c 'autoload -U compinit; compinit -D; echo $_comps[gtkwin]'"), "_gtkwin");
    assert.match(await run(`fish -c 'complete -C "gtkwin move-to-mon"'`), /^move-to-monitor\t/);
  });
  const filesWithPackage = await system.files();

  await step("runs the README's examples", async () => {
    const [question] = (await readmeBlocks(shell, "sh")).filter((code) => code.includes("gtkwin ask"));
    await using asking = shell(`${question}echo "$name"`);
    await answer("Kim");
    assert.equal(await outputOf(asking), "Kim");

    await run((await readmeBlocks(shell, "bash")).join("\n"));
    const [terminal, ...others] = stackingOrder();
    const { x, y, width } = visibleFrame(terminal);
    assert.deepEqual([x, y, width > 630 && width <= 640, others], [0, 0, true, []]);
    await closeWindow(terminal);

    await writeAs(shell, "hello.ts", (await readmeBlocks(shell, "ts"))[0]);
    const moved = () => until(() => stackingOrder().find((xid) => visibleFrame(xid).x === 200), { timeout: 60_000 });
    await runsProgram(shell, "--allow-ffi hello.ts", moved);

    await writeAs(shell, ".config/gtkwin/startup", (await readmeBlocks(shell, "conf"))[0]);
    await run("gtkwin quit; gtkwin start");
    await opensTerminal();
    await run("gtkwin quit");
  });

  const logIn = () => run(`eval "$(sed -n 's/^Exec=//p' .config/autostart/gtkwin.desktop)"`);
  const hostOf = (xid: number) => Number(xprop(xid, "_NET_WM_PID"));

  await step("an upgrade leaves a running host its windows and keys, and says what to do", async () => {
    await system.install("--allow-downgrades", older);
    assert.equal(await run("gtkwin --version"), `gtkwin ${OLDER}`);
    await run("XDG_CURRENT_DESKTOP=XFCE gtkwin setup --autostart");
    await logIn();
    await writeAs(shell, "late.ts", pluginSource("late"));
    await run("gtkwin bind Super+Alt+P plugin load late.ts; gtkwin open --title Kept");
    const kept = await windowTitled("Kept");
    const host = hostOf(kept);

    await system.install(deb);
    const { code, stderr } = await shell("gtkwin list").wait();
    assert.match(stderr, RegExp(`host is gtkwin ${OLDER}, and this command is ${version}\\. Run "gtkwin quit"`));
    assert.deepEqual([code, stackingOrder()], [6, [kept]]);
    await xdotool("key", "super+alt+p");
    await until(() => run("cat $XDG_RUNTIME_DIR/gtkwin/*.log").then((log) => log.includes("Loaded the plugin late")));
    await opensTerminal();
    await run("gtkwin quit");
    await ended(host);
  });

  await step("the older package's autostart entry starts the new one", async () => {
    await logIn();
    await opensTerminal();
    await usesCommand(shell);
    await run("gtkwin quit");
  });

  await step("an idle host gives way to the upgrade", async () => {
    await system.install("--allow-downgrades", older);
    await run("gtkwin open --title Brief");
    const brief = await windowTitled("Brief");
    const host = hostOf(brief);
    await closeWindow(brief);
    await system.install(deb);
    await usesCommand(shell);
    await ended(host);
  });

  await step("removal leaves no file, and a running host goes on until it is ended", async () => {
    await run("gtkwin start; gtkwin open --title Last");
    const last = await windowTitled("Last");
    const host = hostOf(last);
    await system.asRoot("apt-get", "remove", "-y", "-qq", "gtkwin");
    const before = new Set(filesWithPackage);
    assert.deepEqual((await system.files()).filter((path) => !before.has(path) || path.includes("gtkwin")), []);
    // With no file of configuration left to purge, dpkg forgets the package.
    assert.doesNotMatch(await system.asRoot("dpkg", "--get-selections"), /gtkwin/);
    await opensTerminal();
    assert.deepEqual(stackingOrder(), [last]);
    await run(`kill ${host}`);
    await ended(host);
  });
});
