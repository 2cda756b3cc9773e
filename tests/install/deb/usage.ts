// What a user of the Debian package does, whether it is only unpacked or installed in a chroot.
import assert from "node:assert/strict";
import {
  activeWindow,
  assertNoGtkWarnings,
  type Child,
  stackingOrder,
  until,
  visibleFrame,
  wmctrl,
  xdotool,
  xprop,
} from "../../support/mod.ts";
import { TYPED_PROGRAM } from "../user.ts";

/** Starts bash on a script in the user's home, with an open input. `$usr` is the package's /usr. */
export type Shell = (script: string) => Child;

const DOC = `"$usr/share/doc/gtkwin"`;
const ENDED_BY_SIGTERM = 143;
const SLOW_START = { timeout: 60_000 };

/** The output of a started script, which must succeed. */
export async function outputOf(child: Child): Promise<string> {
  const { code, stdout, stderr } = await child.wait(600_000).finally(() => child.stop());
  assert.equal(code, 0, child.describe());
  assertNoGtkWarnings(stderr);
  return stdout.trim();
}

/** Writes a file as the user. */
export async function writeAs(shell: Shell, path: string, content: string | Uint8Array): Promise<void> {
  const child = shell(`mkdir -p "$(dirname ${path})"; cat > ${path}`);
  await child.write(content);
  await child.closeStdin();
  await outputOf(child);
}

export function windowTitled(title: string): Promise<number> {
  return until(() => stackingOrder().find((xid) => xprop(xid, "_NET_WM_NAME") === title), SLOW_START);
}

export async function closeWindow(xid: number): Promise<void> {
  await wmctrl("-i", "-c", xid);
  await until(() => !stackingOrder().includes(xid));
}

/** Types a text into the next window, once that has the keyboard, and presses Enter. */
export async function answer(text: string): Promise<void> {
  const xid = await until(() => stackingOrder()[0], SLOW_START);
  await until(() => activeWindow() === xid);
  await xdotool("type", text);
  await xdotool("key", "Return");
  await until(() => !stackingOrder().includes(xid));
}

/** Asserts that the command opens and moves a window, in a host that runs on the package's own Deno. */
export async function usesCommand(shell: Shell): Promise<void> {
  await outputOf(shell("if command -v deno node npm; then exit 1; fi"));
  await outputOf(shell("gtkwin open --name first --title First; gtkwin move first 33 44"));
  const xid = await windowTitled("First");
  assert.deepEqual([visibleFrame(xid).x, visibleFrame(xid).y], [33, 44]);
  await outputOf(shell(`[ /proc/${xprop(xid, "_NET_WM_PID")}/exe -ef "$usr/lib/gtkwin/dist/deno" ]`));
  await outputOf(shell("gtkwin close first"));
}

/** Asserts that Deno finds the library's types, through the import map as a project's deno.json names it. */
export async function hasTypes(shell: Shell): Promise<void> {
  await writeAs(shell, "project/typed.ts", TYPED_PROGRAM);
  await outputOf(shell(`cd project
    echo "{ \\"importMap\\": \\"$usr/lib/gtkwin/import_map.json\\" }" > deno.json
    DENO_NO_UPDATE_CHECK=1 "$usr/lib/gtkwin/dist/deno" check typed.ts`));
}

/** Runs a program until `shown` gives its window, and asserts that it was still running then, with no error. */
export async function runsProgram(shell: Shell, words: string, shown: () => Promise<number>): Promise<void> {
  await using program = shell(`echo $$; exec gtkwin-deno --no-prompt ${words}`);
  const pid = await program.readLine();
  const xid = await shown().catch((cause) => Promise.reject(new Error(program.describe(), { cause })));
  // Closing the window would fail a request that the program may still be waiting for.
  await outputOf(shell(`kill ${pid}`));
  const { code, stderr } = await program.wait();
  assert.equal(code, ENDED_BY_SIGTERM, program.describe());
  assertNoGtkWarnings(stderr);
  await until(() => !stackingOrder().includes(xid));
}

function opensWindow(title: string) {
  return (shell: Shell, path: string) =>
    runsProgram(shell, `--allow-ffi --allow-read ${path}`, () => windowTitled(title));
}

const EXAMPLES: Record<string, (shell: Shell, path: string) => Promise<void>> = {
  "animation.ts": opensWindow("Animation"),
  "clock_overlay.ts": opensWindow("Clock"),
  "form.ts": opensWindow("Checksum"),
  "todo.ts": opensWindow("To do"),
  async "form.sh"(shell, path) {
    await using script = shell(path);
    await answer("Kim");
    assert.equal(await outputOf(script), "name=Kim admin=false");
  },
  async "progress.sh"(shell, path) {
    assert.match(await outputOf(shell(`${path} /dev/null`)), /^e3b0c442\w+ +\/dev\/null$/);
  },
  async "rules_plugin.ts"(shell, path) {
    assert.equal(await outputOf(shell(`gtkwin plugin load ${path}; gtkwin plugin unload rules >&2`)), "rules");
  },
  async "startup"(shell, path) {
    await outputOf(shell(`mkdir -p ~/.config/gtkwin; cp ${path} ~/.config/gtkwin/; gtkwin reload --check`));
  },
};

/** Runs each example from where the package has it. */
export async function runsExamples(shell: Shell): Promise<void> {
  const shipped = (await outputOf(shell(`ls ${DOC}/examples`))).split("\n").filter((name) => !name.endsWith(".ui"));
  assert.deepEqual(shipped.sort(), Object.keys(EXAMPLES).sort());
  for (const name of shipped) await EXAMPLES[name](shell, `${DOC}/examples/${name}`);
}

/** The code blocks of one language in the package's own README. */
export async function readmeBlocks(shell: Shell, language: string): Promise<string[]> {
  const readme = await outputOf(shell(`cat ${DOC}/README.md`));
  return [...readme.matchAll(new RegExp("```" + language + "\\n(.*?)```", "gs"))].map(([, code]) => code);
}
