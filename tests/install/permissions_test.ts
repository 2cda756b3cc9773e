import assert from "node:assert/strict";
import { join } from "node:path";
import { runScript, startDesktop } from "../support/mod.ts";

// Prints "ok" for each piece of work, or else the code of its error and the flag that the message asks for.
const SOURCE = `
  import { capabilities, clipboard, desktop, monitors, restoreLayout, saveLayout, Window } from "@gtkwin/gtkwin";
  const [files] = Deno.args;
  await using win = await Window.open({ title: "Least", text: "Hi", css: "window { color: red; }" });
  const work = {
    async withoutFiles() {
      await win.move(30, 40);
      await win.maximize();
      win.createCanvas(8, 8).getContext("2d").fillRect(0, 0, 4, 4);
      await win.set({ image: await win.screenshot() });
      await clipboard.writeText("Hi");
      return [capabilities(), monitors(), desktop.windows().map((each) => each.info()), await clipboard.readText()];
    },
    read: () => win.set({ css: files + "/style.css" }),
    screenshot: () => win.screenshot(files + "/window.png"),
    async layout() {
      await saveLayout(files + "/layout.json", [{ window: win }]);
      await restoreLayout(files + "/layout.json", [{ window: win }]);
    },
  };
  const outcomes = {};
  for (const [name, act] of Object.entries(work)) {
    const refusal = ({ code, message }) => code + " " + (message.match(/--allow-\\w+/g)?.at(-1) ?? message);
    outcomes[name] = await Promise.try(act).then(() => "ok", refusal);
  }
  console.log(JSON.stringify(outcomes));
`;

Deno.test("the library needs --allow-ffi alone, and read or write only for a file that is named", async () => {
  await using desktop = await startDesktop("openbox");
  const files = join(desktop.dir, "files");
  Deno.mkdirSync(files);
  Deno.writeTextFileSync(join(files, "style.css"), "window { color: blue; }");
  const outcomes = async (...flags: string[]): Promise<unknown> => {
    const { code, stdout, stderr } = await runScript(desktop, SOURCE, {
      flags: ["--allow-ffi", ...flags],
      args: [files],
    });
    assert.equal(code, 0, stderr);
    return JSON.parse(stdout);
  };
  const [read, write] = [`--allow-read=${files}`, `--allow-write=${files}`];
  const [noRead, noWrite] = ["unavailable --allow-read", "unavailable --allow-write"];

  assert.deepEqual(await outcomes(), { withoutFiles: "ok", read: noRead, screenshot: noWrite, layout: noRead });
  assert.deepEqual(await outcomes(read), { withoutFiles: "ok", read: "ok", screenshot: noWrite, layout: noWrite });
  assert.deepEqual([...Deno.readDirSync(files)].map(({ name }) => name), ["style.css"]);
  assert.deepEqual(await outcomes(read, write), { withoutFiles: "ok", read: "ok", screenshot: "ok", layout: "ok" });
});
