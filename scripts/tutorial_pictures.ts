// Takes the pictures of docs/tutorial.md anew, on a private desktop: deno run -A scripts/tutorial_pictures.ts
// It needs the packages that scripts/test installs.
import { join } from "node:path";
import { follow, HEADINGS, SCREEN } from "../tests/docs/tutorial.ts";
import { gtkwin, ROOT, startDesktop, visibleFrame } from "../tests/support/mod.ts";
import { act } from "../tests/support/tool.ts";

/** Nothing tells another X client that a program has finished drawing, and GTK fades some changes in. */
const DRAWING_MILLISECONDS = 1000;

const folder = join(ROOT, "docs", "pictures");
await Deno.mkdir(folder, { recursive: true });
// xterm starts this shell, whose prompt names no user or machine.
await using desktop = await startDesktop("openbox", { ...SCREEN, env: { SHELL: "/bin/sh", PS1: "$ " } });
await act(["xsetroot", "-solid", "#5b6f85"], desktop);

async function takePicture(name: string, xid?: number): Promise<void> {
  await new Promise((resolve) => setTimeout(resolve, DRAWING_MILLISECONDS));
  const { x, y, width, height } = xid ? visibleFrame(xid) : { x: 0, y: 0, ...SCREEN };
  const path = join(folder, `${name}.png`);
  const crop = ["-crop", `${width}x${height}+${x}+${y}`, "+repage"];
  await act(["import", "-silent", "-window", "root", ...crop, "-strip", path], desktop);
  console.log(path);
}

for (const heading of HEADINGS) await follow(desktop, heading, takePicture);
await gtkwin(desktop, ["quit"]);
