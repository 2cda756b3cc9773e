import { createHash } from "node:crypto";
import { join } from "node:path";
import { Child } from "../child.ts";
import type { Desktop } from "../desktop.ts";
import { xpropNumbers } from "../properties.ts";
import { wmctrl } from "../tool.ts";
import { until } from "../until.ts";
import { setMonitorEnabled } from "./kwin_scales.ts";

const SECOND_MONITOR = "X11-1";

/**
 * Leaves a KWin 5 that was started with two monitors with none, for good. It will not turn its last one off, and exits
 * when that is unplugged. So the second is turned off, and then the first is unplugged.
 */
export async function unplugKwin(desktop: Desktop): Promise<void> {
  const { compositor, env } = desktop;
  // KWin looks up the settings for the monitors that remain. Without any, it would turn the second on again.
  const folder = join(env.HOME, ".local/share/kscreen");
  const settings = [{ id: SECOND_MONITOR, enabled: false, metadata: { name: SECOND_MONITOR } }];
  Deno.mkdirSync(folder, { recursive: true });
  Deno.writeTextFileSync(
    join(folder, createHash("md5").update(SECOND_MONITOR).digest("hex")),
    JSON.stringify(settings),
  );
  await setMonitorEnabled(desktop, 1, false);

  // Each monitor is a window on the outer display, which takes a window manager to close.
  const outer = compositor.outerDisplay!;
  await using _openbox = new Child(["openbox", "--sm-disable"], outer);
  const monitors = () => xpropNumbers("root", "_NET_CLIENT_LIST", outer) ?? [];
  await until(() => monitors().length === 2);
  await wmctrl(outer, "-i", "-c", Math.min(...monitors()));
  await until(() => compositor.workAreas()[0].width !== desktop.width, { message: "KWin's placeholder for a monitor" });
}
