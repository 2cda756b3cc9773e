// On sway a workspace may have a name and no number, each monitor shows its own, and the user has the scratchpad too.
import assert from "node:assert/strict";
import { Coprocess } from "../cli/support.ts";
import { swaymsg } from "../support/compositors/sway.ts";
import { startDesktop, until } from "../support/mod.ts";
import { query } from "../support/tool.ts";
import { launchWindow, NAME, seen } from "./support.ts";

Deno.test({ name: "on sway", ignore: NAME !== "sway" }, async (t) => {
  await using desktop = await startDesktop(NAME, { scales: [1, 1] });
  await using shell = new Coprocess(desktop);
  const ask = (type) => JSON.parse(query(["swaymsg", "-t", type], desktop));
  const workspaceOf = (title) => {
    const workspaces = ask("get_tree").nodes.flatMap(({ nodes }) => nodes);
    return workspaces.find((workspace) => JSON.stringify(workspace).includes(`"name":"${title}"`)).name;
  };
  const current = async () => (await shell.run("list workspace:current")).map(({ title }) => title).sort();
  // Releases differ in which monitor has the first workspace.
  swaymsg(desktop, "workspace number 1, move workspace to output HEADLESS-1");
  await using _numbered = await launchWindow(desktop, "Numbered");
  swaymsg(desktop, "workspace mail");
  await using _mail = await launchWindow(desktop, "Mail");
  swaymsg(desktop, "workspace web");
  await using _web = await launchWindow(desktop, "Web");

  await t.step("knows which windows are on a current workspace that has only a name", async () => {
    assert.deepEqual(await current(), ["Web"]);
    await shell.run("switch-workspace current");
    assert.equal(ask("get_workspaces").find(({ focused }) => focused).name, "web");
  });

  await t.step("brings a tiled, a floating and a minimized window to it", async () => {
    await shell.run("jump title:Mail --here");
    assert.deepEqual([workspaceOf("Mail"), seen(desktop, "Mail").focused], ["web", true]);
    for (const before of ["move title:Numbered 50 60", "minimize title:Numbered"]) {
      await shell.run("set title:Numbered --workspace 0");
      await shell.run(before);
      await shell.run("jump title:Numbered --here");
      assert.deepEqual([workspaceOf("Numbered"), seen(desktop, "Numbered").focused], ["web", true], before);
    }
    assert.deepEqual(await current(), ["Mail", "Numbered", "Web"]);
  });

  await t.step("forgets where a minimized window was once the user has shown it", async () => {
    swaymsg(desktop, "workspace number 5");
    await shell.run("jump title:Web --here");
    await shell.run("minimize title:Web");
    swaymsg(desktop, "workspace number 6");
    swaymsg(desktop, "scratchpad show");
    await until(() => ask("get_marks").length === 0);
    swaymsg(desktop, "scratchpad show");
    await shell.run("unminimize title:Web");
    assert.equal(workspaceOf("Web"), "6");
  });

  await t.step("takes a window on the other monitor's workspace to be in view", async () => {
    const { id, monitor } = await shell.open("--title Ours --text Hi --size 300x200 --position 50,60");
    await shell.run(`move-to-monitor ${id} next`);
    swaymsg(desktop, "workspace number 6");
    await shell.run(`resize ${id} 420 260`);
    await shell.run(`screenshot ${id} ${desktop.dir}/ours.png`);
    assert.match(query(["identify", `${desktop.dir}/ours.png`], desktop), / 420x260 /);
    await shell.run(`fullscreen ${id}`);
    swaymsg(desktop, "workspace number 6");
    await shell.run(`move-to-monitor ${id} ${monitor}`);
    assert.deepEqual([seen(desktop, "Ours").fullscreen, workspaceOf("Ours")], [true, "6"]);
  });
});
