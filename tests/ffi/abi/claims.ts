import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { structs as exportedStructs } from "../../../ffi/structs.ts";
import { xlibInternals } from "../../../ffi/xlib_internals.ts";
import { ROOT } from "../../support/mod.ts";

/** One entry of a symbol table. */
export interface FunctionClaim extends Deno.ForeignFunction {
  /** The C name. */
  name: string;
  file: string;
}

/** One entry of `structs`. */
export interface StructClaim {
  size?: number;
  fields: Record<string, number>;
}

async function modulesIn(folder: string): Promise<[string, Record<string, unknown>][]> {
  const path = join(ROOT, "ffi", folder);
  const files = [...Deno.readDirSync(path)].filter(({ name }) => name.endsWith(".ts")).map(({ name }) => name).sort();
  return await Promise.all(files.map(async (file) => [file, await import(pathToFileURL(join(path, file)).href)]));
}

function entriesOf<T>(module: Record<string, unknown>): [string, T][] {
  return Object.values(module).filter((value) => typeof value === "object").flatMap((table) => Object.entries(table!));
}

/** Every entry of every table in ffi/tables/. */
export const functions: FunctionClaim[] = (await modulesIn("tables")).flatMap(([file, module]) =>
  entriesOf<Deno.ForeignFunction>(module).map(([key, entry]) => ({ ...entry, name: entry.name ?? key, file }))
);

/** Every constant in ffi/constants/, by its C name. One that appears twice is checked twice. */
export const constants: [string, number | bigint][] = (await modulesIn("constants")).flatMap(([, module]) => [
  ...entriesOf<number>(module),
  ...Object.entries(module).filter(([, value]) => typeof value !== "object") as [string, number][],
]);

/** Every struct whose layout the source relies on. */
export const structs: Record<string, StructClaim> = { ...exportedStructs, ...xlibInternals };
