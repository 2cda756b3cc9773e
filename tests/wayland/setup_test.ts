// What `gtkwin setup` installs for each release of GNOME, and what it does with the extension of gtkwin 0.2.0.
import assert from "node:assert/strict";
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { assertFailed } from "../cli/support.ts";
import { privateEnv } from "../support/environment.ts";
import { gtkwin } from "../support/mod.ts";
import { NAME } from "./support.ts";

const UUID = "windows@gtkwin";

/** A user's home with no display. Its `gnome-shell --version` prints `version`, if that is given. */
function account(version) {
  const dir = Deno.makeTempDirSync();
  const desktop = { gnome: "GNOME", kwin: "KDE", sway: "sway" }[NAME];
  const env = { ...privateEnv(dir), GSETTINGS_BACKEND: "keyfile", XDG_CURRENT_DESKTOP: desktop };
  if (version !== undefined) {
    writeFiles(join(dir, "bin"), { "gnome-shell": `#!/bin/sh\necho '${version}'\n` });
    env.PATH = `${dir}/bin:${env.PATH}`;
  }
  const folder = join(env.HOME, ".local/share/gnome-shell/extensions", UUID);
  return {
    env,
    folder,
    download: join(env.HOME, ".local/share/gnome-shell/extension-updates", UUID),
    metadata: () => JSON.parse(Deno.readTextFileSync(join(folder, "metadata.json"))),
    [Symbol.dispose]: () => Deno.removeSync(dir, { recursive: true }),
  };
}

function writeFiles(folder, files) {
  Deno.mkdirSync(folder, { recursive: true });
  for (const [name, text] of Object.entries(files)) Deno.writeTextFileSync(join(folder, name), text, { mode: 0o755 });
}

Deno.test("sets this desktop up with no warning", async () => {
  using user = account();
  const { code, stdout, stderr } = await gtkwin(user, ["setup", "--json"]);
  assert.deepEqual([code, stderr], [0, ""]);
  assert.equal(JSON.parse(stdout).extension, NAME === "gnome" ? user.folder : null);
  assert.equal(existsSync(user.folder), NAME === "gnome");
});

if (NAME === "gnome") {
  Deno.test("lists each known release that loads the same form of extension", async () => {
    const releases = { "43.9": "43 44", "45.0": "45 46 47 48 49 50 51", "51.beta": "45 46 47 48 49 50 51" };
    for (const [version, listed] of Object.entries(releases)) {
      using user = account(`GNOME Shell ${version}`);
      const { code, stderr } = await gtkwin(user, ["setup"]);
      assert.deepEqual([code, stderr, user.metadata()["shell-version"].join(" ")], [0, "", listed]);
    }
  });

  Deno.test("installs for a newer release than it knows, with a warning", async () => {
    using user = account("GNOME Shell 73.1");
    const { code, stdout, stderr } = await gtkwin(user, ["setup", "--json"]);
    assert.equal(code, 0);
    assert.match(stderr, /made for GNOME 43 to \d+, and this is 73\./);
    assert.deepEqual(Object.keys(JSON.parse(stdout)), ["desktop", "extension", "notes"]);
    assert.ok(user.metadata()["shell-version"].includes("73"));
  });

  Deno.test("installs nothing for a release that is too old, or a version that it cannot read", async () => {
    const cases = [
      ["GNOME Shell 42.9", 4, /needs GNOME 43 or newer, and this is 42\./],
      ["GNOME Shell 3.38.6", 4, /this is 3\./],
      ["GNOME Shell unknown", 6, /Cannot tell GNOME's version.*printed "GNOME Shell unknown"/],
      ["", 6, /Cannot tell GNOME's version/],
    ];
    for (const [version, status, message] of cases) {
      using user = account(version);
      assertFailed(await gtkwin(user, ["setup"]), status, message);
      assert.equal(existsSync(user.folder), false);
    }
  });

  Deno.test("leaves GNOME no version to update from, and nothing that it has downloaded for 0.2.0's", async () => {
    using user = account();
    const foreign = { "metadata.json": JSON.stringify({ uuid: UUID, version: 2 }), "prefs.js": "", "extension.js": "" };
    writeFiles(user.folder, foreign);
    writeFiles(user.download, foreign);
    assert.equal((await gtkwin(user, ["setup"])).code, 0);
    assert.deepEqual(Object.keys(user.metadata()), ["uuid", "name", "description", "shell-version"]);
    assert.deepEqual(readdirSync(user.folder).sort(), ["extension.js", "metadata.json"]);
    assert.equal(existsSync(user.download), false);

    writeFiles(user.download, foreign);
    assert.equal((await gtkwin(user, ["setup", "--remove"])).code, 0);
    assert.deepEqual([existsSync(user.folder), existsSync(user.download)], [false, false]);
  });
}
