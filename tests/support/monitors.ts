import { act, currentDesktop, type Place, query } from "./tool.ts";
import type { Rectangle } from "./windows.ts";

/** One monitor of {@link setMonitors}; named "TEST-0", "TEST-1", ... by default. */
export interface MonitorSpec extends Rectangle {
  name?: string;
  primary?: boolean;
}

/** Divides an Xvfb screen into these monitors. An empty list brings back the single one. */
export async function setMonitors(monitors: MonitorSpec[], place: Place = currentDesktop()): Promise<void> {
  // The server's own monitor is listed with a plus sign, and cannot be deleted.
  for (const [, name] of query(["xrandr", "--listmonitors"], place).matchAll(/^ *\d+: \*?([^+*\s]\S*)/gm)) {
    await act(["xrandr", "--delmonitor", name], place);
  }
  const millimetres = (pixels: number) => Math.round(pixels * 25.4 / 96);
  for (const [index, { x, y, width, height, name = `TEST-${index}`, primary }] of monitors.entries()) {
    const geometry = `${width}/${millimetres(width)}x${height}/${millimetres(height)}+${x}+${y}`;
    // Claiming the real output hides the monitor that covers the whole screen.
    await act(
      ["xrandr", "--setmonitor", (primary ? "*" : "") + name, geometry, index === 0 ? "screen" : "none"],
      place,
    );
  }
}
