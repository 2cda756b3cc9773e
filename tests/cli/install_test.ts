import assert from "node:assert/strict";
import { join } from "node:path";
import { changeEnv, Child, type Desktop, ROOT, startDesktop, visibleFrame } from "../support/mod.ts";
import { ended, hostPid } from "./support.ts";

const DENO = Deno.execPath();

async function run(desktop: Desktop, command: string[], cwd = desktop.dir, env = desktop.env): Promise<string> {
  await using child = new Child(command, { env, cwd });
  const { code, stdout } = await child.wait(120_000);
  assert.equal(code, 0, child.describe());
  return stdout.trim();
}

// The files that are published, as they are now, whether or not they are committed.
async function copyPackage(desktop: Desktop): Promise<string> {
  const copy = join(desktop.dir, "package source");
  Deno.mkdirSync(copy);
  const published: string[] = JSON.parse(Deno.readTextFileSync(join(ROOT, "deno.json"))).publish.include;
  await run(desktop, [
    "cp",
    "-r",
    ...[...Deno.readDirSync(ROOT)].map(({ name }) => name).filter((name) => published.includes(name)),
    copy,
  ], ROOT);
  return copy;
}

async function opensAndMoves(desktop: Desktop, gtkwin: string[], source: string, env = desktop.env): Promise<void> {
  const id = await run(desktop, [...gtkwin, "open", "--text", "Installed"], desktop.dir, env);
  await run(desktop, [...gtkwin, "move", id, "33", "44"], desktop.dir, env);
  const { x, y } = visibleFrame(
    Number(await run(desktop, [...gtkwin, "info", id, "--fields", "xid"], desktop.dir, env)),
  );
  assert.deepEqual([x, y], [33, 44]);
  assert.ok(decodeURI(Deno.readTextFileSync(`/proc/${hostPid(desktop)}/cmdline`)).includes(source));
  await run(desktop, [...gtkwin, "quit"], desktop.dir, env);
  await ended(hostPid(desktop));
}

Deno.test("works after deno install from a clone, in a directory with a broken deno.json", async () => {
  await using desktop = await startDesktop("none");
  const [origin, clone] = [await copyPackage(desktop), join(desktop.dir, "clone")];
  const git = ["git", "-c", "user.name=Test", "-c", "user.email=test@example.org"];
  for (const words of [["init"], ["add", "."], ["commit", "-m", "Test"]]) {
    await run(desktop, [...git, ...words], origin);
  }
  await run(desktop, ["git", "clone", `file://${origin}`, clone]);
  await run(desktop, [DENO, "install", "-g", "-A", "--root", desktop.dir, "--name", "gtkwin", "cli.ts"], clone);
  Deno.writeTextFileSync(join(desktop.dir, "deno.json"), "{ broken");
  await opensAndMoves(desktop, [join(desktop.dir, "bin", "gtkwin")], `${clone}/cli/host/main.ts`);
});

Deno.test("works from the unpacked tarball of deno pack", async () => {
  await using desktop = await startDesktop("none");
  const [source, tarball] = [await copyPackage(desktop), join(desktop.dir, "gtkwin.tgz")];
  await run(desktop, [DENO, "pack", "--allow-dirty", "--output", tarball], source);
  Deno.removeSync(source, { recursive: true });
  await run(desktop, ["tar", "xzf", tarball]);
  await opensAndMoves(desktop, [DENO, "run", "-A", "package/cli.js"], `${desktop.dir}/package/cli/host/main.js`);
});

Deno.test("works from the published files served over HTTP", async () => {
  await using desktop = await startDesktop("none");
  const source = await copyPackage(desktop);
  await using server = Deno.serve(
    { hostname: "127.0.0.1", port: 0, onListen() {} },
    (request) =>
      Deno.readFile(join(source, new URL(request.url).pathname)).then(
        (bytes) => new Response(bytes, { headers: { "content-type": "application/typescript" } }),
        () => new Response(null, { status: 404 }),
      ),
  );
  const base = `http://127.0.0.1:${server.addr.port}`;
  const env = changeEnv(desktop.env, { DENO_DIR: join(desktop.dir, "cache"), NO_PROXY: "127.0.0.1" });
  await opensAndMoves(desktop, [DENO, "run", "-A", `${base}/cli.ts`], `${base}/cli/host/main.ts`, env);
});
