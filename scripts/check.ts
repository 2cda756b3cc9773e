// Formatting, lints, types, documentation and the published package.
import { runChecks } from "./runner/checks.ts";

Deno.exit(await runChecks() === 0 ? 0 : 1);
