import { startupFileOf } from "../../startup_file.ts";
import { storeCommand } from "../runner.ts";
import type { Methods } from "./method.ts";

/** The methods for global keys and the startup file. Where no `cwd` or `env` is given, the host's own stands in. */
export const keyMethods: Pick<Methods, "bind" | "unbind" | "bindings" | "start" | "reload"> = {
  async bind({ key, command, cwd = "/", env = Deno.env.toObject() }, { host }) {
    host.bindings.bind(key, await storeCommand(command, { base: cwd, cwd, env }));
  },
  unbind: ({ key }, { host }) => host.bindings.unbind(key),
  bindings: (_, { host }) => host.bindings.list(),

  start({ file, env = Deno.env.toObject() }, { host }) {
    host.stay();
    return file === undefined ? null : host.startup.start(file, env);
  },
  reload({ check = false, file = startupFileOf(Deno.env), env = Deno.env.toObject() }, { host }) {
    return host.startup.reload(file, env, { checkOnly: check });
  },
};
