// This runs inside KWin 5 or 6, as the text of the function. So it uses nothing from outside it but KWin's globals, and no
// syntax newer than ES2016. A script cannot be called over D-Bus, only call. So it asks its owner for each request.
// What KWin offers scripts changes between minor releases too, so each property is looked for where it is used.
// Qt logs a warning for a constant that is used above its declaration.

/** Serves the process with the bus name `owner`, and unloads itself, by `name`, when that has gone. */
export function kwinScript(createAgent, owner, name) {
  // KWin gives up on a call after 25 s.
  const KEEP_ALIVE_MILLISECONDS = 20000;
  // KWin 5 has numbers for workspaces, and KWin 6 objects.
  const hasNumberedWorkspaces = typeof workspace.desktops === "number";
  const canRaise = typeof workspace.raiseWindow === "function";
  // What KWin does not say of a window, by its key.
  const notes = new Map();
  const told = { windows: false, screen: false };
  const TYPES = { desktopWindow: "desktop", dock: "dock", splash: "splash", dialog: "dialog", utility: "utility" };
  let born = 0;
  let uses = 0;

  const keyOf = (window) => String(window.internalId).replace(/[{}]/g, "");
  // As text, a window is the name of its C++ class. KWin's own windows, such as the window switcher, are internal.
  const isX11 = (window) => /X11|Xwayland/.test(String(window));
  const isInternal = (window) => /InternalWindow/.test(String(window));
  const isListed = (window) => window.managed && !window.deleted && !window.popupWindow && !isInternal(window);
  const allWindows = () => Array.from(workspace.windowList ? workspace.windowList() : workspace.clientList());
  const listed = () => allWindows().filter(isListed);
  const stacked = () => listed().sort((a, b) => a.stackingOrder - b.stackingOrder);
  const workspaceCount = () => hasNumberedWorkspaces ? workspace.desktops : workspace.desktops.length;
  const workspaceAt = (index) => hasNumberedWorkspaces ? index + 1 : workspace.desktops[index];
  const workspaceOf = (window) => hasNumberedWorkspaces ? window.desktop : window.desktops[0];
  const indexOf = (desktop) => (hasNumberedWorkspaces ? desktop : desktop.x11DesktopNumber) - 1;
  const rect = (r) => ({
    x: Math.round(r.x),
    y: Math.round(r.y),
    width: Math.round(r.width),
    height: Math.round(r.height),
  });

  function tell(news) {
    if (!told[news]) callDBus(owner, "/", "gtkwin.KWin", "Changed", news);
    told[news] = true;
  }

  function connectAll(object, signals, listener) {
    for (const signal of signals.split(" ")) if (object[signal]) object[signal].connect(listener);
  }

  function noteOf(window) {
    const key = keyOf(window);
    if (notes.has(key)) return notes.get(key);
    const note = { key, born: born++, x11: isX11(window), xid: window.windowId || null };
    notes.set(key, note);
    const signals = "frameGeometryChanged clientGeometryChanged captionChanged windowClassChanged activeChanged " +
      "minimizedChanged fullScreenChanged maximizedChanged keepAboveChanged keepBelowChanged skipTaskbarChanged " +
      "skipPagerChanged desktopChanged desktopsChanged stackingOrderChanged transientChanged modalChanged tileChanged";
    connectAll(window, signals, () => tell("windows"));
    connectAll(window, "activeChanged", () => note.used = window.active ? ++uses : note.used);
    if (window.dock) connectAll(window, "frameGeometryChanged", () => tell("screen"));
    connectAll(window, "quickTileModeChanged", () => note.mayBeSnapped = true);
    connectAll(window, "tileChanged", () => note.isLeavingSnap = false);
    if (window.maximizeMode === undefined) followMaximizeMode(window, note);
    return note;
  }

  // Before KWin 6.3 a script learns the mode only from signals. KWin 5 gives it with the change, and KWin 6 beforehand.
  function followMaximizeMode(window, note) {
    let coming;
    connectAll(window, "maximizedAboutToChange", (mode) => coming = Number(mode));
    connectAll(window, "maximizedChanged", () => note.maximizeMode = coming);
    connectAll(window, "clientMaximizedStateChanged", (_window, across, down) => {
      note.maximizeMode = (down ? 1 : 0) + (across ? 2 : 0);
      tell("windows");
    });
  }

  // Until the first of those signals, a window that fills the work area counts as maximized.
  function maximizeModeOf(window) {
    const known = window.maximizeMode === undefined ? noteOf(window).maximizeMode : window.maximizeMode;
    if (known !== undefined) return known;
    const area = workspace.clientArea(KWin.MaximizeArea, window);
    return !window.fullScreen && window.width === area.width && window.height === area.height ? 3 : 0;
  }

  // Before KWin 6.2 there is only the caption. KWin adds to it the machine of a remote X11 window, and a number if
  // windows share a title. On an X11 window each addition ends with a left-to-right mark.
  function titleOf(window) {
    if (window.captionNormal !== undefined) return window.captionNormal;
    return window.caption.replace(noteOf(window).x11 ? /( <@[^>]*>\u200e)?( <\d+>\u200e)?$/ : / <\d+>$/, "");
  }

  // On KWin 5 the buffer of a native window is its inside, unless it draws a shadow. That of an X11 window is its frame.
  function areaOf(window, frame) {
    if (window.clientGeometry) return rect(window.clientGeometry);
    if (noteOf(window).x11) return null;
    const buffer = rect(window.bufferGeometry);
    return buffer.width <= frame.width && buffer.height <= frame.height ? buffer : frame;
  }

  function describe(window) {
    const note = noteOf(window);
    const frame = rect(window.frameGeometry);
    const mode = maximizeModeOf(window);
    const limit = (length) => length > 0 && length < 32767 ? Math.round(length) : null;
    const sticky = window.onAllDesktops;
    const least = window.minSize;
    const most = window.maxSize;
    return {
      key: note.key,
      born: note.born,
      x11: note.x11,
      xid: note.xid,
      title: titleOf(window),
      pid: window.pid > 0 ? window.pid : null,
      wmClass: String(window.resourceClass) || null,
      wmInstance: note.x11 ? String(window.resourceName) || null : null,
      role: String(window.windowRole) || null,
      type: TYPES[Object.keys(TYPES).find((name) => window[name])],
      used: note.used,
      parent: window.transientFor ? keyOf(window.transientFor) : null,
      modal: window.modal,
      frame,
      area: areaOf(window, frame),
      isRounded: frame.width !== window.width || frame.height !== window.height,
      limits: {
        minWidth: limit(least.width),
        minHeight: limit(least.height),
        maxWidth: limit(most.width),
        maxHeight: limit(most.height),
      },
      isSnapped: isSnapped(window),
      isLeavingSnap: note.isLeavingSnap,
      layer: layerOf(window),
      state: {
        maximized: mode === 3,
        minimized: window.minimized,
        fullscreen: window.fullScreen,
        focused: window.active,
        alwaysOnTop: window.keepAbove,
        keepBelow: window.keepBelow,
        sticky,
        skipTaskbar: window.skipTaskbar,
        skipPager: window.skipPager,
        tiled: [[], ["top", "bottom"], ["right", "left"], []][mode],
        workspace: sticky ? null : indexOf(workspaceOf(window)),
      },
    };
  }

  function layerOf(window) {
    const layers = [
      window.desktopWindow,
      window.keepBelow,
      window.fullScreen && window.active,
      window.keepAbove,
      window.specialWindow,
    ];
    return layers.indexOf(true);
  }

  function monitors() {
    // KWin 5 has a number for each monitor, and tells only where that is.
    const screens = workspace.screens || Array.from({ length: workspace.numScreens }, (_, index) => index);
    return Array.from(screens).map((screen, index) => {
      const areaOfKind = (kind) => rect(workspace.clientArea(kind, screen, workspace.currentDesktop));
      return Object.assign(areaOfKind(KWin.ScreenArea), {
        name: screen.name,
        primary: workspace.screenOrder ? workspace.screenOrder[0] === screen : index === 0,
        workArea: areaOfKind(KWin.MaximizeArea),
        scale: screen.devicePixelRatio,
      });
    });
  }

  // With no monitor connected KWin makes one up. On KWin 5, which gives no name, only its size tells.
  function isPlaceholder({ name, width, height }) {
    return name === undefined ? width === 8192 && height === 8192 : name === "Placeholder-1";
  }

  // KWin 6.3 brought requested tiles. Before that a window can be snapped without having a tile.
  function isSnapped(window) {
    if (window.tile) return true;
    return !window.requestedTileChanged && noteOf(window).mayBeSnapped === true && fillsHalf(window);
  }

  // KWin puts a snapped window back in its tile whenever it lays windows out, as when a panel or a monitor changes.
  function unsnap(window) {
    if (!window.requestedTileChanged) {
      // Taking its tile away would leave it snapped. Only maximizing it ends that.
      window.setMaximize(true, true);
      window.setMaximize(false, false);
      return;
    }
    // A native window is out of its tile only when its program has answered.
    noteOf(window).isLeavingSnap = true;
    if (window.tile.unmanage) window.tile.unmanage(window);
    else window.tile = null;
  }

  function fillsHalf(window) {
    const area = workspace.clientArea(KWin.MaximizeArea, window);
    return Math.abs(window.width - area.width / 2) < 1 || Math.abs(window.height - area.height / 2) < 1;
  }

  const isInView = (window) => window.onAllDesktops || workspaceOf(window) === workspace.currentDesktop;
  const activate = (window) =>
    workspace[workspace.activeWindow === undefined ? "activeClient" : "activeWindow"] = window;
  const PROPERTIES = {
    minimized: "minimized",
    fullscreen: "fullScreen",
    alwaysOnTop: "keepAbove",
    keepBelow: "keepBelow",
    sticky: "onAllDesktops",
    skipTaskbar: "skipTaskbar",
    skipPager: "skipPager",
  };

  const desktop = {
    find: (key) => listed().find((window) => keyOf(window) === key),
    read() {
      return {
        windows: stacked().map(describe),
        monitors: monitors().filter((monitor) => !isPlaceholder(monitor)),
        workspaces: { count: workspaceCount(), current: indexOf(workspace.currentDesktop) },
        pointer: { x: workspace.cursorPos.x, y: workspace.cursorPos.y },
      };
    },
    place({ frame, resizes }, window) {
      // Only a window that is not maximized is placed, so there is no more need to guess.
      if (noteOf(window).maximizeMode === undefined) noteOf(window).maximizeMode = 0;
      const { width, height } = window.frameGeometry;
      if (isSnapped(window)) unsnap(window);
      noteOf(window).mayBeSnapped = false;
      // A new size, and the position that comes with it, wait for the program. So the position goes first.
      window.frameGeometry = { x: frame.x, y: frame.y, width, height };
      if (resizes) window.frameGeometry = { x: frame.x, y: frame.y, width: frame.width, height: frame.height };
    },
    state({ name, on }, window) {
      if (name === "maximized") {
        if (!on && maximizeModeOf(window) !== 0 && noteOf(window).maximizeMode === undefined) {
          noteOf(window).maximizeMode = 0;
        }
        window.setMaximize(on, on);
      } else window[PROPERTIES[name]] = on;
      if (name === "minimized" && !on && isInView(window)) activate(window);
    },
    stretch: ({ axis }, window) => window.setMaximize(axis === "vertical", axis === "horizontal"),
    workspace(operation, window) {
      if (operation.workspace >= workspaceCount()) return;
      if (hasNumberedWorkspaces) window.desktop = workspaceAt(operation.workspace);
      else window.desktops = [workspaceAt(operation.workspace)];
      // KWin would go on sending it the keys.
      if (window.active && !isInView(window)) {
        activate(stacked().reverse().find((each) => each.wantsInput && !each.minimized && isInView(each)) || null);
      }
    },
    focus(_operation, window) {
      if (!isInView(window)) workspace.currentDesktop = workspaceOf(window);
      activate(window);
    },
    raise(_operation, window) {
      if (canRaise) workspace.raiseWindow(window);
    },
    // There is no way to lower a window but to raise the others.
    lower(_operation, window) {
      for (const other of stacked()) if (other !== window) desktop.raise(null, other);
    },
    close: (_operation, window) => window.closeWindow(),
    showWorkspace(operation) {
      if (operation.workspace < workspaceCount()) workspace.currentDesktop = workspaceAt(operation.workspace);
    },
    identify({ xids }) {
      for (const xid of xids) {
        const window = workspace.getClient(xid);
        if (window) noteOf(window).xid = xid;
      }
    },
  };

  const agent = createAgent(desktop);
  const timer = new QTimer();

  function ask(answer) {
    timer.start();
    callDBus(owner, "/", "gtkwin.KWin", "Next", answer, (request) => {
      if (!request) return;
      // What the request changes is in the answer, and no news.
      told.windows = told.screen = true;
      const next = agent.answer(request);
      told.windows = told.screen = false;
      ask(next);
    });
  }

  connectAll(workspace, "windowAdded clientAdded", (window) => {
    if (!isListed(window)) return;
    noteOf(window);
    agent.welcome(window, window.caption, rect(window.frameGeometry));
    tell("windows");
    if (window.dock) tell("screen");
  });
  connectAll(workspace, "windowRemoved clientRemoved", (window) => {
    if (notes.delete(keyOf(window))) tell("windows");
    if (window.dock) tell("screen");
  });
  const screenSignals =
    "screensChanged screenOrderChanged numberScreensChanged screenResized virtualScreenGeometryChanged";
  connectAll(workspace, screenSignals, () => tell("screen"));
  connectAll(workspace, "currentDesktopChanged desktopsChanged numberDesktopsChanged", () => tell("screen"));

  // The owner keeps this from running out, unless it is held up or has been killed.
  timer.interval = KEEP_ALIVE_MILLISECONDS;
  timer.timeout.connect(() => {
    const bus = "org.freedesktop.DBus";
    callDBus(bus, "/org/freedesktop/DBus", bus, "NameHasOwner", owner, (alive) => {
      if (alive) ask("");
      else callDBus("org.kde.KWin", "/Scripting", "org.kde.kwin.Scripting", "unloadScript", name);
    });
  });
  for (const window of listed()) noteOf(window).mayBeSnapped = true;
  ask(canRaise ? "6" : "5");
}
