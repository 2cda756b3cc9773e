import { liveThroughDay } from "./day/live.ts";

Deno.test("lives through a day's events on X11, and lists the windows truly after them", () =>
  liveThroughDay("openbox"));
