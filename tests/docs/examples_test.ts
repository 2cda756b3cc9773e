import assert from "node:assert/strict";
import { dirname, join } from "node:path";
import {
  Child,
  endStrays,
  GTKWIN,
  gtkwin,
  ROOT,
  spawnScript,
  stackingOrder,
  startDesktop,
  until,
  visibleFrame,
  wmctrl,
  xprop,
  xwininfo,
} from "../support/mod.ts";

const readme = await Deno.readTextFile(join(ROOT, "README.md"));
const pages = [
  "README.md",
  ...[...Deno.readDirSync(join(ROOT, "docs"))].map(({ name }) => `docs/${name}`).filter((name) => name.endsWith(".md")),
];
const blocks = (language) =>
  [...readme.matchAll(new RegExp("```" + language + "\\n(.*?)```", "gs"))].map(([, code]) => code);

Deno.test("runs the README's program", async () => {
  await using desktop = await startDesktop("openbox");
  const [source, ...others] = blocks("ts");
  assert.deepEqual(others, []);
  await using program = spawnScript(desktop, source, { flags: ["--allow-ffi", "--no-prompt"] });
  const xid = await until(() => stackingOrder().find((each) => visibleFrame(each).x === 200), { timeout: 60_000 });
  assert.deepEqual([xprop(xid, "_NET_WM_NAME"), visibleFrame(xid).x, xwininfo(xid).width], ["Hello", 200, 400]);
  await wmctrl("-i", "-r", String(xid), "-e", "0,-1,-1,450,350");
  assert.equal(await program.readLine(), "450 350");
  await wmctrl("-i", "-c", String(xid));
  assert.equal((await program.wait()).code, 0);
});

Deno.test("runs the README's shell script", async () => {
  await using desktop = await startDesktop("openbox");
  using _ = endStrays(desktop);
  const [script, ...others] = blocks("bash");
  assert.deepEqual(others, []);
  const prelude = `set -e; command=("$@"); gtkwin() { "\${command[@]}" "$@"; }\n`;
  const ending = `\necho done; read -r`;
  await using shell = new Child(["bash", "-c", prelude + script + ending, "bash", ...GTKWIN], {
    env: desktop.env,
    stdin: true,
  });
  while (await shell.readLine(60_000) !== "done");
  const [terminal, ...rest] = stackingOrder();
  const { x, y, width } = visibleFrame(terminal);
  assert.deepEqual([x, y, width > 630 && width <= 640, rest], [0, 0, true, []]);
  await shell.write("\n");
  assert.equal((await shell.wait()).code, 0);
  await gtkwin(desktop, ["quit"]);
});

Deno.test("links only to files and headings that exist", async () => {
  let checked = 0;
  for (const page of pages) {
    for (
      const [, path, anchor] of (await Deno.readTextFile(join(ROOT, page))).matchAll(
        /\]\((?!https?:)([^)#]*)#?([^)]*)\)/g,
      )
    ) {
      const target = path ? join(ROOT, dirname(page), path) : join(ROOT, page);
      await Deno.stat(target);
      checked++;
      if (!anchor) continue;
      const headings = (await Deno.readTextFile(target)).match(/^#+ .*/gm).map((line) =>
        line.toLowerCase().replace(/^#+ |[^\w -]/g, "").replaceAll(" ", "-")
      );
      assert.ok(headings.includes(anchor), `${page} links to ${path}#${anchor}`);
    }
  }
  assert.ok(checked > 20);
});
