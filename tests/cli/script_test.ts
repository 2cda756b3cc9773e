// What is special to bin/gtkwin. The command's other tests run through it too.
import assert from "node:assert/strict";
import { join } from "node:path";
import { commands, typedCommands } from "../../cli/table/commands.ts";
import {
  Child,
  DENO_COMMAND,
  type Desktop,
  launch,
  SCRIPT,
  startDesktop,
  until,
  windowExists,
} from "../support/mod.ts";
import { assertFailed, ended, exists, hostFile, hostPid, openFiles, succeeds } from "./support.ts";

const SHELLS = [["dash"], ["bash"], ["bash", "--posix"], ["busybox", "sh"]];

/** The script in a folder of its own, where it has no cli.ts to fall back on. What works there, the host did. */
function alone(desktop: Desktop): string {
  const path = join(desktop.dir, "alone", "bin", "gtkwin");
  Deno.mkdirSync(join(path, ".."), { recursive: true });
  Deno.copyFileSync(SCRIPT, path);
  return path;
}

/** Runs shell code in which `gtkwin` stands for these words. */
function spawn(desktop: Desktop, words: readonly string[], code: string): Child {
  const source = `command=("$@"); gtkwin() { "\${command[@]}" "$@"; }\n${code}`;
  return new Child(["bash", "-c", source, "bash", ...words], {
    env: desktop.env,
    cwd: desktop.dir,
    stdin: "untouched",
  });
}

async function run(desktop: Desktop, words: readonly string[], code: string) {
  await using child = spawn(desktop, words, code);
  return await child.wait();
}

const files = (desktop: Desktop) =>
  [...Deno.readDirSync(join(desktop.env.XDG_RUNTIME_DIR, "gtkwin"))].map(({ name }) => name.split(".").at(-1)).sort();

const ALIKE = String.raw`
  show() { "$@" | od -An -c | md5sum; echo "status $PIPESTATUS"; }
  for text in '' ' ' -n '%s %b \0101 \c \\' '$(touch ran) ${"`touch ran`"} * "' $'two\nlines\n' $'\x01\x7f\e[2J\t' \
    $'\xff\xc3 bad' $'\xef\xbb\xbfmark' 'é 日本 😀' $'exit 9\nagain\nbulk' "$(seq 20000)"; do
    gtkwin set w --text="$text"
    show gtkwin info w --fields text,name --null
    show gtkwin info w --fields text
  done
  gtkwin info w --fields text --null | head -c 1; echo " status $PIPESTATUS"
  { sleep 0.1; gtkwin info w --fields name; echo "unread $?" >&2; } | :
  gtkwin info w --fields name >/dev/full 2>/dev/null; echo "full $?"
  gtkwin info w --fields text >/dev/full 2>/dev/null; echo "full $?"
  gtkwin close $'no\e"such' 2>&1; echo "missing $?"
  gtkwin close nothing 2>&-; echo "no stderr $?"
  gtkwin maximize w 2>&1 >/dev/null; echo "unsupported $?"
  gtkwin wait w --timeout 0.05 2>&1; echo "timeout $?"
  mkdir -p 'd é' && cd 'd é' && echo 'window { color: red; }' >style.css
  gtkwin set w --css style.css && gtkwin info w --fields css && gtkwin layout save l.json w && ls && rm l.json
  cd ..; gtkwin info w --fields name <&-
  LC_ALL=C gtkwin set w --title é && LC_ALL=C gtkwin info w --fields title
  ls ran 2>/dev/null; cat
`;

Deno.test("the host alone gives what cli.ts gives, in each shell", async ({ step }) => {
  await using desktop = await startDesktop("none");
  await succeeds(desktop, ["open", "--name", "w", "--hidden"]);
  const expected = await run(desktop, DENO_COMMAND, ALIKE);
  assert.match(expected.stdout, /1 status 0\nfull 6\nfull 6\n.*\nmissing 3\n[^]*timeout 5\n[^]*\né\nuntouched$/);
  assert.equal(expected.stderr, "unread 0\n");
  for (const shell of SHELLS) {
    await step(shell.join(" "), async () => {
      assert.deepEqual(await run(desktop, [...shell, alone(desktop)], ALIKE), expected);
    });
  }
});

Deno.test("hands the rest to cli.ts, with the caller's descriptors, through any link to it", async () => {
  await using desktop = await startDesktop("none");
  await succeeds(desktop, ["start"]);
  Deno.symlinkSync(SCRIPT, join(desktop.dir, "a link"));
  const code = `gtkwin batch /dev/fd/8 8<<<workspaces 2>&1; gtkwin --version; gtkwin mvoe 2>&1; gtkwin 2>&1 | head -1
    mkdir gone; (cd gone; rmdir ../gone; gtkwin list --json 2>/dev/null); gtkwin list --json >&-; echo $?; cat`;
  const expected = await run(desktop, DENO_COMMAND, code);
  assert.match(expected.stdout, /line 1[^]*gtkwin \d[^]*Did you mean[^]*Give a command[^]*0\nuntouched$/);
  for (const shell of SHELLS) {
    assert.deepEqual(await run(desktop, [...shell, "./a link"].with(-1, join(desktop.dir, "a link")), code), expected);
  }
});

Deno.test("gives a program the caller's environment as it is, and a terminal no control characters", async () => {
  await using desktop = await startDesktop("openbox");
  await succeeds(desktop, ["open", "--name", "w", "--text", "a\x1bb"]);
  const code =
    `VALUE=$'a=b\\nc' gtkwin run -- sh -c 'printf %s "$VALUE" >seen; env | grep ^gw_ >>seen; exit 1' 2>/dev/null
    cat seen; script -qec '${alone(desktop)} info w --fields text --null' /dev/null </dev/null`;
  assert.equal((await run(desktop, [SCRIPT], code)).stdout, "a=b\nca\\u001bb\0");
});

Deno.test("a jump needs Deno only to start its program, in each shell", async () => {
  await using desktop = await startDesktop("openbox");
  await succeeds(desktop, ["start"]);
  await using _ = await launch(desktop, "xlogo");
  const found = await run(desktop, [alone(desktop)], "gtkwin jump class:xlogo -- false");
  assert.deepEqual([found.code, found.stderr], [0, ""]);
  const code =
    `ulimit -Sn 321; gtkwin jump class:nothing -- sh -c 'ulimit -Sn >>started; exit 1'; cat started; rm started`;
  for (const shell of SHELLS) assert.equal((await run(desktop, [...shell, SCRIPT], code)).stdout, "321\n");
});

Deno.test("fifty at once each run once, from cold and from warm, and leave no file", async () => {
  await using desktop = await startDesktop("none");
  const fifty = (words: string) => `for i in $(seq 50); do gtkwin ${words} & done; wait`;
  const cold = await run(desktop, [SCRIPT], fifty("open --hidden"));
  assert.deepEqual([new Set(cold.stdout.trim().split("\n")).size, cold.stderr], [50, ""]);
  await succeeds(desktop, ["open", "--name", "log"]);
  assert.equal((await run(desktop, [SCRIPT], fifty("append log $i,"))).stderr, "");
  const text = await succeeds(desktop, ["info", "log", "--fields", "text"]);
  assert.deepEqual(
    text.match(/\d+/g)!.map(Number).sort((a, b) => a - b),
    Array.from({ length: 50 }, (_, at) => at + 1),
  );
  assert.equal((await succeeds(desktop, ["list", "--fields", "id"])).split("\n").length, 51);
  assert.deepEqual(files(desktop), ["alive", "fifo", "ids", "lock", "log", "sock", "start"]);
  assert.equal(Deno.statSync(hostFile(desktop, "fifo")).mode! & 0o777, 0o600);
  const descriptors = () => [...Deno.readDirSync(`/proc/${hostPid(desktop)}/fd`)].length;
  const before = descriptors();
  await run(desktop, [alone(desktop)], "for i in $(seq 30); do gtkwin list --json; gtkwin --version; done");
  await until(() => descriptors() <= before, { message: "the host to close the scripts' pipes" });
  await succeeds(desktop, ["quit"]);
  assert.deepEqual(files(desktop), ["ids", "lock", "log", "start"]);
});

Deno.test("a signal ends it as it ends cli.ts, and its question goes with it", async () => {
  await using desktop = await startDesktop("none");
  await succeeds(desktop, ["start"]);
  for (const [shell, signal] of [...SHELLS.map((each) => [each, "SIGINT"]), [["dash"], "SIGKILL"]] as const) {
    const words = ["env", "--default-signal=INT", ...shell, alone(desktop), "ask", "text", "Name?"];
    await using child = new Child(words, desktop);
    const xid = Number(
      await until(() => succeeds(desktop, ["list", "--fields", "xid"]).then((xid) => xid !== "-" && xid)),
    );
    child.kill(signal);
    assert.deepEqual(await child.wait(), { code: signal === "SIGINT" ? 130 : 137, signal, stdout: "", stderr: "" });
    await until(() => !windowExists(xid), { message: "the question to go" });
  }
});

Deno.test("a stopped host is given up on, and a request that it wakes to find is not run twice", async () => {
  await using desktop = await startDesktop("none");
  await succeeds(desktop, ["open", "--name", "log"]);
  const pid = hostPid(desktop);
  Deno.kill(pid, "SIGSTOP");
  await using waking = new DisposableStack();
  waking.defer(() => Deno.kill(pid, "SIGCONT"));
  await using script = spawn(desktop, [SCRIPT], "gtkwin append log once");
  await until(() => !exists(hostFile(desktop, "alive")), { message: "the script to give up" });
  waking.dispose();
  assert.equal((await script.wait()).code, 0);
  assert.equal(
    (await run(desktop, [alone(desktop)], "gtkwin info log --fields text")).stdout.match(/once/g)?.length,
    1,
  );

  Deno.kill(pid, "SIGSTOP");
  const result = await run(desktop, [SCRIPT], "gtkwin list").finally(() => Deno.kill(pid, "SIGCONT"));
  assertFailed(result, 6, /does not answer/);
});

Deno.test("a host that dies is reported as cli.ts reports it, and replaced", async () => {
  await using desktop = await startDesktop("none");
  await succeeds(desktop, ["start"]);
  await using script = spawn(desktop, [alone(desktop)], "gtkwin open --wait");
  await using deno = spawn(desktop, DENO_COMMAND, "gtkwin open --wait");
  const shown = () => succeeds(desktop, ["list", "--fields", "visible"]);
  await until(async () => await shown() === "true\ntrue");
  const pid = hostPid(desktop);
  Deno.kill(pid, "SIGKILL");
  assertFailed(await script.wait(), 6, /Lost the host/);
  assert.deepEqual(await script.wait(), await deno.wait());
  await ended(pid);
  assert.match((await run(desktop, [SCRIPT], "gtkwin open")).stdout, /^\d+\n$/);
  assert.equal((await run(desktop, [alone(desktop)], "gtkwin list --fields visible")).stdout, "true\n");
});

Deno.test("the host serves only a script of its display, in a private directory, and passes over stray lines", async () => {
  await using desktop = await startDesktop("none");
  await succeeds(desktop, ["start"]);
  const served = async (before: string) => (await run(desktop, [alone(desktop)], `${before} gtkwin list`)).code === 0;
  const directory = join(desktop.env.XDG_RUNTIME_DIR, "gtkwin");
  assert.ok(await served(`printf 'x\\n0\\n%s\\n' $$ >'${hostFile(desktop, "fifo")}';`));
  assert.ok(await served("DISPLAY=unix$DISPLAY.0"));
  assert.ok(!await served("GDK_BACKEND=broadway"));
  assert.ok(!await served(`chmod 750 '${directory}';`));
  assert.ok(await served(`chmod 700 '${directory}';`));
});

/** Shell code that puts a `deno` on the PATH which adds a line to the file `starts` each time that it starts. */
function countingStarts(desktop: Desktop): string {
  const source = `#!/bin/sh\necho >>'${desktop.dir}/starts'\nexec '${Deno.execPath()}' "$@"\n`;
  Deno.mkdirSync(join(desktop.dir, "counting"));
  Deno.writeTextFileSync(join(desktop.dir, "counting", "deno"), source, { mode: 0o755 });
  return `PATH=$PWD/counting:$PATH; starts() { wc -l <starts; rm starts; }\n`;
}

// As bits of SigIgn in /proc. glibc keeps signals 32 and 33 to itself, and lets no program set them.
const SIGPIPE = 1n << 12n;
const GLIBC_SIGNALS = 3n << 31n;

Deno.test("with no host, it starts the host as cli.ts would, and Deno only once, in each shell", async () => {
  await using desktop = await startDesktop("none");
  const counting = countingStarts(desktop);
  const startHost = async (words: readonly string[]) => {
    const code = `${counting} exec 3>&1 8>lock; trap '' QUIT USR2 ALRM RTMIN
      gtkwin open --hidden --title Secret >/dev/null; cat; echo; starts`;
    const { stdout, stderr } = await run(desktop, words, code);
    const pid = hostPid(desktop);
    const read = (name: string) => Deno.readTextFileSync(`/proc/${pid}/${name}`);
    // The host closes a script's reply pipe only once it has seen that script end.
    const isCallers = (file: string) => file.startsWith("pipe:") || file === join(desktop.dir, "lock");
    await until(() => !openFiles(pid).some(isCallers), { message: "the host to close the caller's files" });
    const host = {
      flags: read("cmdline").split("\0").filter((word) => word.startsWith("--") && word !== "--for-script").sort(),
      showsCommand: read("cmdline").includes("Secret"),
      leadsSession: Number(read("stat").split(") ")[1].split(" ")[3]) === pid,
      ignoredSignals: BigInt(`0x${/SigIgn:\s+(\w+)/.exec(read("status"))![1]}`) & ~GLIBC_SIGNALS,
      title: await succeeds(desktop, ["list", "--fields", "title"]),
    };
    Deno.kill(pid, "SIGINT");
    await ended(pid);
    assert.equal(exists(hostFile(desktop, "sock")), false);
    return { stdout, stderr, host };
  };
  const { host } = await startHost(DENO_COMMAND);
  assert.deepEqual([host.showsCommand, host.leadsSession, host.title], [false, true, "Secret"]);
  assert.equal(host.ignoredSignals, SIGPIPE);
  for (const shell of SHELLS) {
    assert.deepEqual(await startHost([...shell, SCRIPT]), { stdout: "untouched\n1\n", stderr: "", host }, shell[0]);
  }
});

Deno.test("what needs no host starts none, and gives what cli.ts gives", async () => {
  await using desktop = await startDesktop("none");
  const counting = countingStarts(desktop);
  const quick = ["list --json", "close $'no\\e é'", "wait name", "--version", "move --help", "quit"];
  const code = (after: string) =>
    `${counting} ${quick.map((line) => `gtkwin ${line}; echo "status $?"; ${after}`).join("\n")}
    gtkwin move 2>&1; echo text | gtkwin open --ui=- 2>&1; cat`;
  const expected = await run(desktop, DENO_COMMAND, code(""));
  assert.match(expected.stdout, /^\[\]\nstatus 0\nstatus 3\n[^]*is missing[^]*needs GtkBuilder XML.*\nuntouched$/);
  assert.deepEqual(await run(desktop, [SCRIPT], code(`[ "$(starts)" = 1 ] || echo "Deno started again"`)), expected);
  assert.equal(exists(join(desktop.env.XDG_RUNTIME_DIR, "gtkwin")), false);
});

Deno.test("with no host, it loses no input, and reports a failure to start as cli.ts does", async () => {
  await using desktop = await startDesktop("none");
  const counting = countingStarts(desktop);
  const failing = `GTKWIN_LINGER=soon gtkwin open; echo $?; GTKWIN_LIBRARY=/no/gtk gtkwin open; echo $?`;
  const expected = await run(desktop, DENO_COMMAND, failing);
  assert.equal(expected.stdout, "2\n6\n");
  assert.deepEqual(await run(desktop, [SCRIPT], failing), expected);

  await using asking = spawn(desktop, [SCRIPT], `${counting} echo Only | gtkwin ask choice Which; starts`);
  const shown = () => succeeds(desktop, ["list", "--fields", "xid,visible"]);
  const [xid] = (await until(() => shown().then((row) => row.endsWith("true") && row))).split("\t");
  await run(desktop, [], `xdotool windowfocus --sync ${xid} key Return`);
  assert.equal((await asking.wait()).stdout, "Only\n1\n");
});

Deno.test("the commands that the script starts no host for are those that no host runs", () => {
  const listed = /'' \| -\* \| help \| (.*)\) return 1/.exec(Deno.readTextFileSync(SCRIPT))![1].split(" | ");
  const never = typedCommands.filter((name) => {
    const { only, needsOwnProcess, printsEvents, readsStdin } = commands[name];
    return only || needsOwnProcess || printsEvents || readsStdin === true;
  });
  assert.deepEqual(listed.sort(), never.toSorted());
});
