import { liveThroughDay } from "../robustness/day/live.ts";
import { NAME } from "./support.ts";

Deno.test("lives through a day's events, and lists the windows truly after them", () => liveThroughDay(NAME));
