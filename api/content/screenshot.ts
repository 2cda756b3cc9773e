import type { OwnController } from "../core/own_controller.ts";
import { writeFileAtomically } from "../model/files.ts";
import { fileName } from "../model/options/content.ts";
import { mustBe } from "../model/options/kinds.ts";
import { checkRequest } from "../runtime/waiting.ts";
import { Frames } from "./frames.ts";

const OTHER_FORMATS = /\.(jpe?g|jxl|gif|bmp|tiff?|webp|avif|hei[cf]|ico|svg|pdf|tga|xpm|p[bgpn]m)$/i;

/** A PNG of a window, without the window manager's title bar and border. It is also written to `file`, if given. */
export async function screenshot(
  controller: OwnController,
  file: unknown,
  options: unknown,
): Promise<Uint8Array<ArrayBuffer>> {
  const target = file === undefined ? undefined : fileName.check(file, "file");
  if (OTHER_FORMATS.test(String(target))) {
    throw mustBe("file", "a name for a PNG", String(target), " A screenshot has no other format: end it with .png.");
  }
  const png = await controller.use(Frames).capture(checkRequest(options));
  if (target !== undefined) await writeFileAtomically(target, "the screenshot", png);
  return png;
}
