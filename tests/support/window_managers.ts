/** How to run one X11 window manager for tests: four workspaces, no panels, and no animations but those that move a window. */
export interface WindowManager {
  /** `config` is the private XDG_CONFIG_HOME. */
  command(config: string): string[];
  /** Files to write under XDG_CONFIG_HOME. */
  files?: Record<string, string>;
  env?: Record<string, string>;
  /** A session bus that starts the installed services on demand. */
  needsBus?: boolean;
  /** A session bus and a system bus that start nothing. */
  needsBareBuses?: boolean;
}

const OPENBOX = `<openbox_config xmlns="http://openbox.org/3.4/rc">
  <desktops><number>4</number><popupTime>0</popupTime></desktops>
  <mouse>
    <context name="Titlebar"><mousebind button="Left" action="Drag"><action name="Move"/></mousebind></context>
    <context name="Close"><mousebind button="Left" action="Click"><action name="Close"/></mousebind></context>
    <context name="Client">
      <mousebind button="Left" action="Press"><action name="Focus"/><action name="Raise"/></mousebind>
    </context>
  </mouse>
</openbox_config>
`;

const XFWM4 = `<channel name="xfwm4" version="1.0">
  <property name="general" type="empty"><property name="workspace_count" type="int" value="4"/></property>
</channel>
`;

export const MUTTER = `[org/gnome/desktop/wm/preferences]
num-workspaces=4
[org/gnome/mutter]
dynamic-workspaces=false
[org/gnome/desktop/interface]
enable-animations=false
enable-hot-corners=false
`;

// With no panel at all Cinnamon opens a dialog, so it has an empty one that hides.
const CINNAMON = `[org/cinnamon]
enabled-applets=@as []
panels-autohide=['1:true']
desktop-effects=false
desktop-effects-workspace=false
startup-animation=false
workspace-osd-visible=false
[org/cinnamon/desktop/wm/preferences]
num-workspaces=4
`;

export const KWINRC = `[Desktops]
Number=4
Rows=1
[KDE]
AnimationDurationFactor=0
[Plugins]
scaleEnabled=false
fadeEnabled=false
slideEnabled=false
squashEnabled=false
maximizeEnabled=false
fadingpopupsEnabled=false
fullscreenEnabled=false
`;

export const WINDOW_MANAGERS = {
  openbox: {
    command: () => ["openbox", "--sm-disable"],
    files: { "openbox/rc.xml": OPENBOX },
  },
  xfwm4: {
    command: () => ["xfwm4", "--compositor=on", "--vblank=off", "--sm-client-disable"],
    files: { "xfce4/xfconf/xfce-perchannel-xml/xfwm4.xml": XFWM4 },
    needsBus: true,
  },
  mutter: {
    command: () => ["mutter", "--x11", "--sm-disable"],
    files: { "glib-2.0/settings/keyfile": MUTTER },
    env: { GSETTINGS_BACKEND: "keyfile" },
    needsBus: true,
  },
  icewm: {
    command: (config) => ["icewm", "--config", `${config}/icewm/preferences`],
    files: { "icewm/preferences": 'ShowTaskBar=0\nWorkspaceStatusTime=0\nWorkspaceNames="1","2","3","4"\n' },
  },
  kwin_x11: {
    command: () => ["kwin_x11"],
    files: { kwinrc: KWINRC },
    env: { KWIN_COMPOSE: "N" },
    needsBus: true,
  },
  cinnamon: {
    command: () => ["cinnamon", "--x11", "--sm-disable"],
    files: { "glib-2.0/settings/keyfile": CINNAMON },
    env: { GSETTINGS_BACKEND: "keyfile" },
    needsBareBuses: true,
  },
  // i3 makes workspaces on demand, so there is no number to set.
  i3: {
    command: (config) => ["i3", "-c", `${config}/i3/config`, "--shmlog-size=0"],
    files: { "i3/config": "# i3 config file (v4)\nfont pango:DejaVu Sans 8\n" },
  },
} satisfies Record<string, WindowManager>;

/** No panel, no on-screen keyboard and no animations. */
export const WESTON_INI = `[core]
idle-time=0
[shell]
panel-position=none
locking=false
animation=none
startup-animation=none
close-animation=none
[input-method]
path=
`;
