import { join } from "node:path";

const HEADERS = [
  "dlfcn.h",
  "fcntl.h",
  "ffi.h",
  "locale.h",
  "signal.h",
  "stddef.h",
  "stdio.h",
  "stdlib.h",
  "string.h",
  "sys/socket.h",
  "unistd.h",
  "gtk/gtk.h",
  "glib-unix.h",
  "gio/gunixsocketaddress.h",
  "gdk/x11/gdkx.h",
  "gdk/wayland/gdkwayland.h",
  "cairo-gobject.h",
  "cairo-xlib.h",
  "pango/pangocairo.h",
  "X11/XKBlib.h",
  "X11/Xatom.h",
  "X11/Xproto.h",
  "X11/Xutil.h",
  "X11/cursorfont.h",
  "X11/extensions/shape.h",
  "X11/extensions/XInput2.h",
  "X11/extensions/Xrandr.h",
  "X11/extensions/XRes.h",
  "X11/extensions/XResproto.h",
  "xcb/xcbext.h",
  "xkbcommon/xkbcommon.h",
  "X11/Xlibint.h",
];

const PRELUDE = `#define _GNU_SOURCE\n${HEADERS.map((header) => `#include <${header}>\n`).join("")}`;

function run(program: string, args: string[], cwd?: string): string {
  const { success, stdout, stderr } = new Deno.Command(program, { args, cwd }).outputSync();
  if (!success) throw new Error(`${program} failed:\n${new TextDecoder().decode(stderr).slice(0, 4000)}`);
  return new TextDecoder().decode(stdout);
}

/** Runs pkg-config. */
export function pkgConfig(...args: string[]): string {
  return run("pkg-config", args).trim();
}

/** The minor version of the installed GTK 4. */
export const GTK_MINOR: number = Number(pkgConfig("--modversion", "gtk4").split(".")[1]);

const FLAGS = ["-w", ...pkgConfig("--cflags", "gtk4", "gio-unix-2.0").split(/\s+/)];

function compile(source: string, flags: string[], result: (path: string) => string): string {
  const dir = Deno.makeTempDirSync({ prefix: "gtkwin-abi-" });
  try {
    Deno.writeTextFileSync(join(dir, "probe.c"), PRELUDE + source);
    run("gcc", [...FLAGS, "probe.c", ...flags], dir);
    return result(join(dir, "out"));
  } finally {
    Deno.removeSync(dir, { recursive: true });
  }
}

/** The headers after preprocessing, with their macro definitions kept. */
export function preprocessedHeaders(): string {
  return compile("", ["-E", "-P", "-dD", "-o", "out"], Deno.readTextFileSync);
}

/** Every prototype in the headers, one a line and without parameter names, as gcc understood it. */
export function prototypeListing(): string {
  return compile("", ["-fsyntax-only", "-aux-info", "out"], Deno.readTextFileSync);
}

/** The values of integer C expressions. */
export function evaluate(expressions: string[]): Map<string, bigint> {
  const unique = [...new Set(expressions)];
  const prints = unique.map((expression) => `printf("%lld\\n", (long long) (${expression}));`);
  const lines = compile(`int main(void) {\n${prints.join("\n")}\n}\n`, ["-o", "out"], (out) => run(out, [])).split(
    "\n",
  );
  return new Map(unique.map((expression, index) => [expression, BigInt(lines[index])]));
}
