import { join } from "node:path";
import { readImage } from "../screenshot.ts";
import { ensureSocketFolder, startBus } from "../servers.ts";
import { untilReady } from "../start_up.ts";
import { act, type Place, query } from "../tool.ts";
import type { Rectangle } from "../windows.ts";
import { HEADLESS_WLROOTS, readEnvironment, type SeenWindow, type StartCompositor } from "./compositor.ts";

/** What the tests read of a node in sway's tree. */
interface Node {
  id: number;
  type: string;
  name: string;
  num?: number;
  pid?: number;
  shell?: string;
  rect: Rectangle;
  deco_rect: Rectangle;
  border: string;
  focused: boolean;
  sticky: boolean;
  fullscreen_mode: number;
  nodes: Node[];
  floating_nodes: Node[];
}

/** Runs a command of sway's. */
export function swaymsg(place: Place, command: string): void {
  query(["swaymsg", "--", command], place);
}

/** Starts a headless sway. */
export const startSway: StartCompositor = async (stage, { scales = [1], usualSocket = true, launcher = [] }) => {
  const { env, width, height, start } = stage;
  ensureSocketFolder();
  env.DBUS_SESSION_BUS_ADDRESS = await startBus(stage);
  const [config, ready] = [join(env.XDG_CONFIG_HOME, "sway.conf"), join(env.XDG_RUNTIME_DIR, "ready")];
  const left = (index: number) => scales.slice(0, index).reduce((sum, scale) => sum + width / scale, 0);
  const outputs = scales.map((scale, index) =>
    `output HEADLESS-${index + 1} mode ${width}x${height} position ${left(index)} 0 scale ${scale}`
  );
  const settings = ["font DejaVu Sans 8", "xwayland force", "swaybg_command -", "swaynag_command -"];
  const announce = `exec env > ${ready}.part && mv ${ready}.part ${ready}`;
  Deno.writeTextFileSync(config, [...settings, ...outputs, announce, ""].join("\n"));
  // Before 1.8 it refuses to run as root. In a user namespace root goes by another number, and keeps its files.
  const refusesRoot = Deno.uid() === 0 && /version 1\.[0-7]\b/.test(query(["sway", "--version"], stage));
  const disguise = refusesRoot ? ["unshare", "--map-user=1000", "--map-group=1000"] : [];
  const process = start([...launcher, ...disguise, "sway", "--config", config], {
    ...HEADLESS_WLROOTS,
    SWAYSOCK: usualSocket ? undefined : join(env.XDG_RUNTIME_DIR, "unusual.sock"),
    WLR_HEADLESS_OUTPUTS: String(scales.length),
  });
  const theirs = await untilReady(process, () => readEnvironment(ready));
  for (const name of ["DISPLAY", "WAYLAND_DISPLAY", "SWAYSOCK"]) env[name] = theirs[name];
  env.XDG_CURRENT_DESKTOP = "sway";

  const views = () => viewsUnder(JSON.parse(query(["swaymsg", "-t", "get_tree"], stage)));
  const command = (title: string, words: string) =>
    swaymsg(stage, `[con_id=${views().find(({ node }) => node.name === title)?.node.id}] ${words}`);
  return {
    process,
    major: 1,
    windows: () => views().map(describe),
    workAreas: () =>
      JSON.parse(query(["swaymsg", "-t", "get_workspaces"], stage))
        .filter(({ visible }: { visible: boolean }) => visible).map(({ rect }: Node) => rect)
        .sort((a: Rectangle, b: Rectangle) => a.x - b.x),
    async screenshot(path = join(env.HOME, "screen.png")) {
      await act(["grim", "-s", "1", "-l", "0", path], stage);
      return readImage(path);
    },
    movePointer: (x, y) => Promise.resolve(swaymsg(stage, `seat - cursor set ${x} ${y}`)),
    focus: (title) => command(title, "focus"),
    move: (title, x, y) => command(title, `move absolute position ${x} ${y}`),
    log: () => process.stderr,
  };
};

function viewsUnder(node: Node, workspace?: Node): { node: Node; workspace?: Node }[] {
  if (node.shell) return [{ node, workspace }];
  const within = node.type === "workspace" ? node : workspace;
  return [...node.nodes, ...node.floating_nodes].flatMap((child) => viewsUnder(child, within));
}

function describe({ node, workspace }: { node: Node; workspace?: Node }): SeenWindow {
  const { rect } = node;
  // `rect` leaves the title bar out.
  const bar = node.border === "normal" && !node.fullscreen_mode ? node.deco_rect.height : 0;
  const minimized = workspace?.name === "__i3_scratch";
  return {
    title: node.name ?? "",
    pid: node.pid || null,
    native: node.shell !== "xwayland",
    frame: { x: rect.x, y: rect.y - bar, width: rect.width, height: rect.height + bar },
    focused: node.focused,
    maximized: false,
    minimized,
    fullscreen: node.fullscreen_mode > 0,
    alwaysOnTop: false,
    keepBelow: false,
    sticky: node.sticky,
    skipTaskbar: false,
    workspace: node.sticky || minimized ? null : (workspace?.num ?? 0) - 1,
  };
}
