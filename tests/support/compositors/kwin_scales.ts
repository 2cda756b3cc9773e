// KWin takes a scale for each monitor only through kde-output-management-v2. Its own client for that, kscreen-doctor,
// is in other packages on each Debian, and the few messages are shorter than that choice.
import { join } from "node:path";
import type { Stage } from "../servers.ts";
import type { Place } from "../tool.ts";

const [DISPLAY, REGISTRY, LISTED] = [1, 2, 3];
const Display = { sync: 0, getRegistry: 1 };
const Configuration = { enable: 0, position: 3, scale: 4, apply: 5, applied: 0 };
const DEVICE_REGISTRY_VERSION = 21;
const FIXED_ONE = 256;

/** A request of kde_output_configuration_v2 about one monitor. */
interface Change {
  monitor: number;
  opcode: number;
  words: number[];
}

/** Gives each monitor its scale, and lays them side by side. */
export function setScales(stage: Stage, scales: readonly number[]): Promise<void> {
  const left = (index: number) => scales.slice(0, index).reduce((sum, scale) => sum + stage.width / scale, 0);
  const changes = scales.flatMap((scale, monitor) => [
    { monitor, opcode: Configuration.position, words: [left(monitor), 0] },
    { monitor, opcode: Configuration.scale, words: [scale * FIXED_ONE] },
  ]);
  return configure(stage, changes);
}

/** Turns a monitor on or off, as its user would in the settings. KWin refuses to turn off the last one. */
export function setMonitorEnabled(place: Place, monitor: number, enabled: boolean): Promise<void> {
  return configure(place, [{ monitor, opcode: Configuration.enable, words: [Number(enabled)] }]);
}

async function configure({ env }: Place, changes: readonly Change[]): Promise<void> {
  using socket = await Deno.connect({ transport: "unix", path: join(env.XDG_RUNTIME_DIR, env.WAYLAND_DISPLAY) });
  const send = (object: number, opcode: number, ...words: number[]) =>
    socket.write(new Uint8Array(Uint32Array.of(object, (8 + 4 * words.length) << 16 | opcode, ...words).buffer));
  const read = async (length: number) => {
    const bytes = new Uint8Array(length);
    for (let at = 0; at < length;) {
      const count = await socket.read(bytes.subarray(at));
      if (count === null) throw new Error("KWin has closed the connection.");
      at += count;
    }
    return new Uint32Array(bytes.buffer);
  };
  const eventsUntil = async (last: number) => {
    const events = [];
    while (events.at(-1)?.object !== last) {
      const [object, head] = await read(8);
      events.push({ object, opcode: head & 0xffff, words: await read((head >>> 16) - 8) });
    }
    return events;
  };

  await send(DISPLAY, Display.getRegistry, REGISTRY);
  await send(DISPLAY, Display.sync, LISTED);
  const globals = (await eventsUntil(LISTED)).filter(({ object }) => object === REGISTRY);
  let lastId = LISTED;
  const bindAll = async (name: string, version = 1) => {
    const ids = [];
    for (const { words } of globals.filter(({ words }) => new TextDecoder().decode(words).includes(`${name}\0`))) {
      // A request to bind repeats the global's number and name, with a version and a new id after them.
      await send(REGISTRY, 0, ...words.subarray(0, -1), version, ++lastId);
      ids.push(lastId);
    }
    return ids;
  };
  const outputs = await bindAll("kde_output_device_v2");
  // KWin 6.7 has no global for each monitor, but a registry that announces them.
  for (const registry of await bindAll("kde_output_device_registry_v2", DEVICE_REGISTRY_VERSION)) {
    await send(DISPLAY, Display.sync, ++lastId);
    const announced = (await eventsUntil(lastId)).filter(({ object }) => object === registry);
    outputs.push(...announced.map(({ words }) => words[0]));
  }
  const [management] = await bindAll("kde_output_management_v2");
  const configuration = ++lastId;
  await send(management, 0, configuration);
  for (const { monitor, opcode, words } of changes) await send(configuration, opcode, outputs[monitor], ...words);
  await send(configuration, Configuration.apply);
  const answer = (await eventsUntil(configuration)).at(-1);
  if (answer?.opcode !== Configuration.applied) throw new Error(`KWin refuses the changes ${Deno.inspect(changes)}.`);
}
