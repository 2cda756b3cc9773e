import { join } from "node:path";
import { Child } from "./child.ts";
import { asProgram, type Program } from "./launch.ts";
import { xpropNumbers } from "./properties.ts";
import { currentDesktop, type Place } from "./tool.ts";
import { until } from "./until.ts";
import { xwininfo } from "./windows.ts";

/** In the order of `_NET_WM_STRUT`. */
const EDGES = ["left", "right", "top", "bottom"] as const;

/** Docks a panel along an edge, and waits for the work area to make room where the window manager publishes one. */
export async function addPanel(
  edge: typeof EDGES[number],
  size: number,
  place: Place = currentDesktop(),
): Promise<Program> {
  const { width, height } = xwininfo("root", place);
  const side = EDGES.indexOf(edge);
  const box = [
    [0, 0, size, height],
    [width - size, 0, size, height],
    [0, 0, width, size],
    [0, height - size, width, size],
  ][side];
  const strut = new Array<number>(12).fill(0);
  strut[side] = size;
  strut[5 + 2 * side] = (side < 2 ? height : width) - 1;
  const main = join(import.meta.dirname!, "panel_main.ts");
  const child = new Child([Deno.execPath(), "run", "--allow-ffi", main, JSON.stringify({ box, strut })], {
    env: place.env,
    stdin: true,
  });
  const reserved = () => {
    const area = xpropNumbers("root", "_NET_WORKAREA", place);
    return !area || [area[0], width - area[0] - area[2], area[1], height - area[1] - area[3]][side] >= size;
  };
  try {
    const xid = Number(await child.readLine());
    await until(() => xwininfo(xid, place).mapState === "IsViewable" && reserved(), { message: `a ${edge} panel` });
    return asProgram(child, xid, place);
  } catch (error) {
    await child.stop();
    throw error;
  }
}
