import { act, currentDesktop, type Place } from "./tool.ts";

/** The screen at one moment. */
export interface Screenshot {
  width: number;
  height: number;
  /** Red, green and blue, each from 0 to 255. */
  pixel(x: number, y: number): [number, number, number];
}

async function capture(command: string[], { env }: Place): Promise<Screenshot> {
  const [program, ...args] = command;
  const { success, stdout, stderr } = await new Deno.Command(program, { args, env, clearEnv: true }).output();
  const header = /^P6\s(\d+) (\d+)\s255\s/.exec(String.fromCharCode(...stdout.subarray(0, 32)));
  if (!success || !header) throw new Error(`${command.join(" ")} gave no picture: ${new TextDecoder().decode(stderr)}`);
  const [width, height] = [Number(header[1]), Number(header[2])];
  return {
    width,
    height,
    pixel(x, y) {
      if (!(x >= 0 && x < width && y >= 0 && y < height)) {
        throw new RangeError(`${x},${y} is outside ${width}x${height}`);
      }
      const at = header[0].length + 3 * (Math.floor(y) * width + Math.floor(x));
      return [stdout[at], stdout[at + 1], stdout[at + 2]];
    },
  };
}

const AS_PPM = ["-strip", "-depth", "8", "ppm:-"];

/** Reads an image file, such as one that the library saved. */
export function readImage(path: string): Promise<Screenshot> {
  return capture(["convert", path, ...AS_PPM], { env: Deno.env.toObject() });
}

/** Captures the root window, and saves it too if given a path. XWayland has no root to capture. */
export async function screenshot(path?: string, place: Place = currentDesktop()): Promise<Screenshot> {
  const grab = ["import", "-silent", "-window", "root"];
  if (path === undefined) return capture([...grab, ...AS_PPM], place);
  await act([...grab, path], place);
  return readImage(path);
}
