// KWin takes a scale for each monitor only through kde-output-management-v2. Its own client for that, kscreen-doctor,
// is in other packages on each Debian, and the few messages are shorter than that choice.
import { join } from "node:path";
import type { Stage } from "../servers.ts";

const [DISPLAY, REGISTRY, LISTED] = [1, 2, 3];
const Display = { sync: 0, getRegistry: 1 };
const Configuration = { position: 3, scale: 4, apply: 5, applied: 0 };
const FIXED_ONE = 256;

/** Gives each monitor its scale, and lays them side by side. */
export async function setScales({ env, width }: Stage, scales: readonly number[]): Promise<void> {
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
  const bindAll = async (name: string) => {
    const ids = [];
    for (const { words } of globals.filter(({ words }) => new TextDecoder().decode(words).includes(`${name}\0`))) {
      // A request to bind repeats the global's number and name, with a version and a new id after them.
      await send(REGISTRY, 0, ...words.subarray(0, -1), 1, ++lastId);
      ids.push(lastId);
    }
    return ids;
  };
  const outputs = await bindAll("kde_output_device_v2");
  const [management] = await bindAll("kde_output_management_v2");
  const configuration = ++lastId;
  await send(management, 0, configuration);
  let left = 0;
  for (const [at, output] of outputs.entries()) {
    await send(configuration, Configuration.position, output, left, 0);
    await send(configuration, Configuration.scale, output, scales[at] * FIXED_ONE);
    left += width / scales[at];
  }
  await send(configuration, Configuration.apply);
  const answer = (await eventsUntil(configuration)).at(-1);
  if (answer?.opcode !== Configuration.applied) throw new Error(`KWin refuses the scales ${scales}.`);
}
