/**
 * The `gtkwin` command: `deno run -A cli.ts --help`. It exports the types that a plugin is written against.
 *
 * @module
 */
import { main } from "./cli/client/main.ts";
// Naming only its types gets the host into a package, without making every command load its modules.
import type {} from "./cli/host/main.ts";

export type { Plugin, PluginConfig, PluginContext } from "./cli/host/plugins/types.ts";

if (import.meta.main) Deno.exit(await main(Deno.args));
