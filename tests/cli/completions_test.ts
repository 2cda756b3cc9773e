import assert from "node:assert/strict";
import { join } from "node:path";
import { candidates } from "../../cli/client/candidates.ts";
import { interpreterFor } from "../../cli/client/run.ts";
import { Session } from "../../cli/client/session.ts";
import { Child, launch, until, useDesktop } from "../support/mod.ts";
import { Coprocess, withCommand } from "./support.ts";

const desktop = await useDesktop("openbox");

Deno.writeTextFileSync(join(desktop.dir, "unique.json"), "");

/** What is typed before Tab, and the words that the line then has. */
const CASES: [string, string[]][] = [
  ["unmax", ["unmaximize"]],
  ["open --always", ["open", "--always-on-top"]],
  ["open --center=poi", ["open", "--center=pointer"]],
  ["move my", ["move", "my $(window)"]],
  ["focus class:XCl", ["focus", "class:XClock"]],
  ["layout restore uniq", ["layout", "restore", "unique.json"]],
];

// Each line is typed into the shell on a terminal. After Tab, its first word is swapped for a command that records it.
const SHELLS = {
  bash: { start: "bash --norc -i", setUp: "source <(gtkwin completions bash)" },
  zsh: { start: "zsh -f -i", setUp: "bindkey -e; autoload compinit; compinit -u -D; source <(gtkwin completions zsh)" },
  fish: { start: "fish --no-config -i", setUp: "set fish_autosuggestion_enabled 0; gtkwin completions fish | source" },
};

for (const [name, { start, setUp }] of Object.entries(SHELLS)) {
  Deno.test(`${name} completes commands, flags, choices, windows and files`, async () => {
    await using shell = new Coprocess(desktop);
    await using _clock = await launch(desktop, "xclock");
    await shell.open("--name 'my $(window)' --hidden");
    const env = { ...withCommand(desktop), TERM: "xterm" };
    const record = join(desktop.dir, `${name}.txt`);
    Deno.writeTextFileSync(record, "");
    Deno.writeTextFileSync(join(desktop.dir, "bin", "record"), `#!/bin/sh\n(IFS='|'; echo "$*") >>${name}.txt\n`, {
      mode: 0o755,
    });
    const lines = () => Deno.readTextFileSync(record).split("\n").slice(0, -1);

    await using terminal = new Child(["socat", "-", `EXEC:${start},pty,setsid,ctty,stderr`], {
      env,
      cwd: desktop.dir,
      stdin: true,
    });
    const type = async (keys: string) => {
      const before = lines().length;
      await terminal.write(keys);
      await until(() => lines().length > before, { timeout: 30_000, message: () => terminal.describe() });
      return lines().at(-1);
    };
    await type(`${setUp}; record ready\n`);
    for (const [typed, words] of CASES) {
      assert.equal(await type(`gtkwin ${typed}\t\x01record \n`), ["gtkwin", ...words].join("|"), typed);
    }
    await terminal.write("exit\n");
    await terminal.wait();
  });
}

Deno.test("offers what fits the place in the line", async () => {
  const offered = async (line: string) => {
    const session = new Session();
    const context = { session, inBatch: false, interpreter: interpreterFor(session) };
    const found = await candidates(context, `gtkwin ${line}`);
    return found === "files" ? found : found.map(([word]) => word);
  };
  assert.deepEqual(await offered("plugin l"), ["load", "list"]);
  assert.deepEqual(await offered("--backend "), ["x11", "wayland"]);
  assert.deepEqual(await offered("close not:state:m"), ["not:state:maximized", "not:state:minimized"]);
  assert.deepEqual(await offered("--json tile --monitor 0 a bottom-"), ["bottom-left", "bottom-right"]);
  assert.deepEqual(await offered("open --decorations title,bo"), ["title,border"]);
  assert.deepEqual(await offered("show a --no-"), ["--no-focus", "--no-raise"]);
  assert.deepEqual(await offered("move a 1 2 "), []);
  assert.equal(await offered("open --image "), "files");
});
