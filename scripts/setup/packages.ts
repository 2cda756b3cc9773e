/**
 * Debian and Ubuntu package names. The value is how to recognize the package on other systems: a program on PATH, a
 * shared library, or null where there is no telling.
 */
export type Packages = Record<string, string | null>;

const demo: Packages = {
  "libgtk-4-1": "libgtk-4.so.1",
  "fonts-dejavu-core": null,
  "adwaita-icon-theme": null,
  "librsvg2-common": null,
};

const privateDisplay: Packages = {
  "xvfb": "Xvfb",
  "openbox": "openbox",
  "x11-utils": "xwininfo",
  "x11-apps": "xlogo",
  "imagemagick": "import",
  "util-linux": "setpriv",
};

const deb: Packages = { "dpkg-dev": "dpkg-shlibdeps" };

const chroot: Packages = { "debootstrap": null, "debian-archive-keyring": null };

const test: Packages = {
  ...demo,
  ...privateDisplay,
  "xauth": "xauth",
  // The check of the symbol tables against headers and GIR files.
  "gcc": "gcc",
  "pkg-config": "pkg-config",
  "libgtk-4-dev": null,
  "libxext-dev": null,
  "libxrandr-dev": null,
  "libxres-dev": null,
  // The tests of installing.
  ...deb,
  "git": "git",
  "man-db": "man",
  "bsdutils": "script",
  // More desktops.
  "xfwm4": "xfwm4",
  "i3-wm": "i3",
  "weston": "weston",
  "xwayland": "Xwayland",
  "dbus": "dbus-daemon",
  // What a ui file may need, and the desktop's own file chooser.
  "libadwaita-1-0": "libadwaita-1.so.0",
  "xdg-desktop-portal": null,
  "xdg-desktop-portal-gtk": null,
  // Software OpenGL, for GTK's default renderer.
  "libgl1": "libGL.so.1",
  "libegl1": "libEGL.so.1",
  "libgles2": "libGLESv2.so.2",
  "libgl1-mesa-dri": null,
  // Acting on windows, and watching them, from outside.
  "xdotool": "xdotool",
  "wmctrl": "wmctrl",
  "x11-xserver-utils": "xrandr",
  "xclip": "xclip",
  "libxres1": "libXRes.so.1",
  "procps": "ps",
  // Other programs' windows, other clients of the host, and shells to run and complete in.
  "xterm": "xterm",
  "yad": "yad",
  "tk": "wish",
  "gjs": "gjs",
  "gir1.2-gtk-4.0": null,
  "socat": "socat",
  "busybox": "busybox",
  "zsh": "zsh",
  "fish": "fish",
};

const gnome: Packages = { "gnome-shell": "gnome-shell", "libglib2.0-bin": "gdbus" };
const kwin: Packages = { "kwin-wayland": "kwin_wayland", "kwin-style-breeze": null };
const sway: Packages = { "sway": "sway", "grim": "grim", "swaylock": "swaylock", "wtype": "wtype" };

/** What a test desktop needs beyond `PACKAGES.test`. These are installed only for whoever names the desktop. */
export const DESKTOP_PACKAGES: Record<string, Packages | undefined> = {
  gnome,
  kwin,
  sway,
  labwc: { "labwc": "labwc", "wlrctl": "wlrctl" },
  wayfire: { "wayfire": "wayfire", "wlrctl": "wlrctl" },
  cinnamon: { "cinnamon": "cinnamon" },
  kwin_x11: { "kwin-x11": "kwin_x11", "kwin-style-breeze": null },
  mutter: { "mutter": "mutter" },
  icewm: { "icewm": "icewm" },
};

/** What each script needs from the system. */
export const PACKAGES = {
  demo,
  demoWithoutDisplay: { ...demo, ...privateDisplay },
  test,
  chroot,
  deb,
  debTest: { ...test, ...chroot, "lintian": "lintian" },
  bench: {
    ...test,
    ...kwin,
    ...sway,
    "libxtst6": "libXtst.so.6",
    "python3-gi": null,
    "rofi": "rofi",
    "sxhkd": "sxhkd",
    "yad": "yad",
    "zenity": "zenity",
  },
} satisfies Record<string, Packages>;
