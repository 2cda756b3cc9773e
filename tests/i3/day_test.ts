import { liveThroughDay } from "../robustness/day/live.ts";

Deno.test("lives through a day's events on i3, and lists the windows truly after them", () => liveThroughDay("i3"));
