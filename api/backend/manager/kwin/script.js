// kwinScript is sent to KWin 5 or 6 as source text, and runs there. So it can use nothing from outside its own body but
// KWin's globals, and no syntax newer than ES2016. A constant must be declared above its first use, or Qt logs a
// warning. KWin's scripting API changes even between minor releases, so the script tests for each property where it
// uses it.
//
// A KWin script can make D-Bus calls and cannot take any. So this one calls gtkwin for each request: see link.ts.

/**
 * Serves the gtkwin process with the bus name `owner`. The script unloads itself, by `name`, once that process is gone.
 */
export function kwinScript(createAgent, owner, name) {
  // KWin gives up on a D-Bus call after 25 s, so a waiting call is replaced before then.
  const KEEP_ALIVE_MILLISECONDS = 20000;
  // KWin 5 has numbers for workspaces, and KWin 6 objects.
  const hasNumberedWorkspaces = typeof workspace.desktops === "number";
  const canRaise = typeof workspace.raiseWindow === "function";
  // Our own record of each window, by its key, for the facts that KWin does not keep or tell.
  const notes = new Map();
  // The kinds of change that have been reported since the last request. Each is reported only once between requests.
  const reported = { windows: false, screen: false };
  // gtkwin's window type for each of KWin's boolean properties.
  const TYPES = { desktopWindow: "desktop", dock: "dock", splash: "splash", dialog: "dialog", utility: "utility" };
  // KWin's MaximizeMode. Its two directions are bits.
  const Maximized = { none: 0, vertically: 1, horizontally: 2, fully: 3 };
  // A size limit of this or more means "no limit".
  const UNLIMITED = 32767;
  // The width and height of the monitor that KWin 5 makes up when none is connected.
  const PLACEHOLDER_SIZE = 8192;
  let windowCount = 0;
  let activationCount = 0;
  // How many windows have been given a preset and wait to hear whether gtkwin is still running.
  let unconfirmedPresets = 0;

  const keyOf = (window) => String(window.internalId).replace(/[{}]/g, "");
  // A window converts to text as the name of its C++ class. KWin's own windows, such as the switcher, are "internal".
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

  function notify(change) {
    if (!reported[change]) callDBus(owner, "/", "gtkwin.KWin", "Changed", change);
    reported[change] = true;
  }

  // Connects to those of some signals, separated by spaces, that this release of KWin has.
  function connectAll(object, signals, listener) {
    for (const signal of signals.split(" ")) {
      if (object[signal]) object[signal].connect(listener);
    }
  }

  function noteOf(window) {
    const key = keyOf(window);
    if (notes.has(key)) return notes.get(key);
    const note = { key, born: windowCount, x11: isX11(window), xid: window.windowId || null };
    windowCount++;
    notes.set(key, note);
    follow(window, note);
    return note;
  }

  function follow(window, note) {
    const signals = "frameGeometryChanged clientGeometryChanged captionChanged windowClassChanged activeChanged " +
      "minimizedChanged fullScreenChanged maximizedChanged keepAboveChanged keepBelowChanged skipTaskbarChanged " +
      "skipPagerChanged desktopChanged desktopsChanged stackingOrderChanged transientChanged modalChanged tileChanged";
    connectAll(window, signals, () => notify("windows"));
    connectAll(window, "activeChanged", () => {
      if (!window.active) return;
      activationCount++;
      note.used = activationCount;
    });
    // A panel's geometry decides the work area.
    if (window.dock) connectAll(window, "frameGeometryChanged", () => notify("screen"));
    connectAll(window, "quickTileModeChanged", () => {
      note.mayBeSnapped = true;
    });
    connectAll(window, "tileChanged", () => {
      note.isLeavingSnap = false;
    });
    if (window.maximizeMode === undefined) followMaximizeMode(window, note);
  }

  // Before KWin 6.3 a script learns how a window is maximized only from signals. KWin 6 gives the mode in a signal
  // before the change, and KWin 5 in the signal of the change itself.
  function followMaximizeMode(window, note) {
    let coming;
    connectAll(window, "maximizedAboutToChange", (mode) => {
      coming = Number(mode);
    });
    connectAll(window, "maximizedChanged", () => {
      note.maximizeMode = coming;
    });
    connectAll(window, "clientMaximizedStateChanged", (_window, across, down) => {
      note.maximizeMode = (down ? Maximized.vertically : 0) + (across ? Maximized.horizontally : 0);
      notify("windows");
    });
  }

  // Where the mode comes from signals and none has come yet, a window that fills the work area counts as maximized.
  function maximizeModeOf(window) {
    const known = window.maximizeMode === undefined ? noteOf(window).maximizeMode : window.maximizeMode;
    if (known !== undefined) return known;
    const area = workspace.clientArea(KWin.MaximizeArea, window);
    const fillsArea = !window.fullScreen && window.width === area.width && window.height === area.height;
    return fillsArea ? Maximized.fully : Maximized.none;
  }

  function tiledEdges(maximizeMode) {
    if (maximizeMode === Maximized.vertically) return ["top", "bottom"];
    if (maximizeMode === Maximized.horizontally) return ["right", "left"];
    return [];
  }

  // Before KWin 6.2 a script gets the title only as the caption. KWin adds to that the machine of a remote X11 window,
  // and a number if windows share a title. On an X11 window each addition ends with a left-to-right mark.
  function titleOf(window) {
    if (window.captionNormal !== undefined) return window.captionNormal;
    return window.caption.replace(noteOf(window).x11 ? /( <@[^>]*>\u200e)?( <\d+>\u200e)?$/ : / <\d+>$/, "");
  }

  // The area inside the decorations. KWin 5 has no `clientGeometry`. There, a native window's buffer is that area,
  // unless the window draws a shadow and so has no decorations. An X11 window's area is left for gtkwin to ask the X
  // server.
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
    const limit = (length) => length > 0 && length < UNLIMITED ? Math.round(length) : null;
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
        maximized: mode === Maximized.fully,
        minimized: window.minimized,
        fullscreen: window.fullScreen,
        focused: window.active,
        alwaysOnTop: window.keepAbove,
        keepBelow: window.keepBelow,
        sticky,
        skipTaskbar: window.skipTaskbar,
        skipPager: window.skipPager,
        tiled: tiledEdges(mode),
        workspace: sticky ? null : indexOf(workspaceOf(window)),
      },
    };
  }

  // A number that is equal for windows in one layer of the stack, and -1 for ordinary windows. Its order means nothing.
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
    // KWin 5 has no objects for monitors: it numbers them, and tells only their geometry.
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

  // With no monitor connected, KWin makes up a placeholder. KWin 5 gives no names, so there it is known by its size.
  function isPlaceholder({ name, width, height }) {
    if (name !== undefined) return name === "Placeholder-1";
    return width === PLACEHOLDER_SIZE && height === PLACEHOLDER_SIZE;
  }

  // Before KWin 6.3, which added `requestedTileChanged`, a window can be snapped without having a `tile`. It is then
  // taken for snapped if it fills half the work area and has not been placed since its snap may have begun.
  function isSnapped(window) {
    if (window.tile) return true;
    return !window.requestedTileChanged && noteOf(window).mayBeSnapped === true && fillsHalf(window);
  }

  // A placement has to end a snap, or KWin puts the window back in its tile when a panel or a monitor next changes.
  function unsnap(window) {
    if (!window.requestedTileChanged) {
      // Before KWin 6.3 a window stays snapped when its tile is taken away. Only maximizing the window ends the snap.
      window.setMaximize(true, true);
      window.setMaximize(false, false);
      return;
    }
    // A native window leaves its tile only when its program has acknowledged the change, and `tileChanged` fires then.
    noteOf(window).isLeavingSnap = true;
    if (window.tile.unmanage) window.tile.unmanage(window);
    else window.tile = null;
  }

  function fillsHalf(window) {
    const area = workspace.clientArea(KWin.MaximizeArea, window);
    return Math.abs(window.width - area.width / 2) < 1 || Math.abs(window.height - area.height / 2) < 1;
  }

  const isInView = (window) => window.onAllDesktops || workspaceOf(window) === workspace.currentDesktop;

  function activate(window) {
    // KWin 5 calls the property `activeClient`.
    if (workspace.activeWindow === undefined) workspace.activeClient = window;
    else workspace.activeWindow = window;
  }

  function setMaximized(window, on) {
    // KWin sends no signal if a window that only looked maximized is restored, so the guess has to end here.
    if (!on && maximizeModeOf(window) !== Maximized.none && noteOf(window).maximizeMode === undefined) {
      noteOf(window).maximizeMode = Maximized.none;
    }
    window.setMaximize(on, on);
  }

  // KWin's property for each of gtkwin's states but "maximized".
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
    describe,
    // KWin 5 tells a script an X11 window's class only in lower case, so a preset cannot compare that class exactly.
    lowercasesX11Classes: hasNumberedWorkspaces,
    read() {
      return {
        windows: stacked().map(describe),
        monitors: monitors().filter((monitor) => !isPlaceholder(monitor)),
        workspaces: { count: workspaceCount(), current: indexOf(workspace.currentDesktop) },
        pointer: { x: workspace.cursorPos.x, y: workspace.cursorPos.y },
      };
    },
    place({ frame, resizes }, window) {
      // gtkwin restores a window before placing it, so an unknown maximize mode is now known.
      if (noteOf(window).maximizeMode === undefined) noteOf(window).maximizeMode = Maximized.none;
      const { width, height } = window.frameGeometry;
      if (isSnapped(window)) unsnap(window);
      noteOf(window).mayBeSnapped = false;
      // KWin holds back a resize, and any move sent with it, until the program has drawn. So the move is sent first.
      window.frameGeometry = { x: frame.x, y: frame.y, width, height };
      if (resizes) window.frameGeometry = { x: frame.x, y: frame.y, width: frame.width, height: frame.height };
    },
    state({ name, on }, window) {
      if (name === "maximized") setMaximized(window, on);
      else window[PROPERTIES[name]] = on;
      if (name === "minimized" && !on && isInView(window)) activate(window);
    },
    // Maximizes along one axis alone.
    stretch: ({ axis }, window) => window.setMaximize(axis === "vertical", axis === "horizontal"),
    workspace(operation, window) {
      if (operation.workspace >= workspaceCount()) return;
      if (hasNumberedWorkspaces) window.desktop = workspaceAt(operation.workspace);
      else window.desktops = [workspaceAt(operation.workspace)];
      // KWin keeps the keyboard focus on a window that a script has sent out of view, so focus the top visible one.
      if (window.active && !isInView(window)) {
        const next = stacked().reverse().find((each) => each.wantsInput && !each.minimized && isInView(each));
        activate(next || null);
      }
    },
    focus(_operation, window) {
      if (!isInView(window)) workspace.currentDesktop = workspaceOf(window);
      activate(window);
    },
    raise(_operation, window) {
      if (canRaise) workspace.raiseWindow(window);
    },
    // A KWin script cannot lower a window, so every other window is raised.
    lower(_operation, window) {
      for (const other of stacked()) {
        if (other !== window) desktop.raise(null, other);
      }
    },
    close: (_operation, window) => window.closeWindow(),
    showWorkspace(operation) {
      if (operation.workspace < workspaceCount()) workspace.currentDesktop = workspaceAt(operation.workspace);
    },
    // KWin 6 does not tell a window's X id, but can find a window by one. So gtkwin sends the ids to try.
    identify({ xids }) {
      for (const xid of xids) {
        const window = workspace.getClient(xid);
        if (window) noteOf(window).xid = xid;
      }
    },
  };

  const agent = createAgent(desktop);
  const timer = new QTimer();

  function setAllReported(value) {
    reported.windows = value;
    reported.screen = value;
  }

  // Gives gtkwin the answer to its last request, in a call whose reply is the next request.
  function awaitRequest(answer) {
    timer.start();
    callDBus(owner, "/", "gtkwin.KWin", "Next", answer, (request) => {
      // An empty reply only ends this call.
      if (!request) return;
      // The answer shows whatever the request changes, so those changes are not reported as well.
      setAllReported(true);
      const next = agent.answer(request, owner);
      setAllReported(false);
      awaitRequest(next);
    });
  }

  function askIfOwnerLives(onAnswer) {
    const bus = "org.freedesktop.DBus";
    callDBus(bus, "/org/freedesktop/DBus", bus, "NameHasOwner", owner, onAnswer);
  }

  function unload() {
    callDBus("org.kde.KWin", "/Scripting", "org.kde.kwin.Scripting", "unloadScript", name);
  }

  // KWin does not tell a script that gtkwin has been killed, and the bus answers too late for the first paint. So a
  // window is placed first, and is put back if gtkwin turns out to be gone.
  function applyPreset(window) {
    const key = keyOf(window);
    const frame = rect(window.frameGeometry);
    if (!window.normalWindow || !agent.placeIfPreset(window)) return;
    unconfirmedPresets++;
    askIfOwnerLives((alive) => {
      unconfirmedPresets--;
      if (alive) return;
      agent.forgetPresets(owner);
      if (notes.has(key)) desktop.place({ frame, resizes: true }, window);
      if (unconfirmedPresets === 0) unload();
    });
  }

  connectAll(workspace, "windowAdded clientAdded", (window) => {
    if (!isListed(window)) return;
    noteOf(window);
    applyPreset(window);
    agent.placeIfExpected(window, window.caption, rect(window.frameGeometry));
    notify("windows");
    if (window.dock) notify("screen");
  });
  connectAll(workspace, "windowRemoved clientRemoved", (window) => {
    if (notes.delete(keyOf(window))) notify("windows");
    if (window.dock) notify("screen");
  });
  const screenSignals =
    "screensChanged screenOrderChanged numberScreensChanged screenResized virtualScreenGeometryChanged";
  connectAll(workspace, screenSignals, () => notify("screen"));
  connectAll(workspace, "currentDesktopChanged desktopsChanged numberDesktopsChanged", () => notify("screen"));

  // Each request restarts the timer, so it fires only if gtkwin is blocked or has been killed.
  timer.interval = KEEP_ALIVE_MILLISECONDS;
  timer.timeout.connect(() => {
    askIfOwnerLives((alive) => {
      // An empty answer replaces the waiting call before KWin gives up on it.
      if (alive) awaitRequest("");
      else unload();
    });
  });
  // Any window that is already open may have been snapped before the script could see it.
  for (const window of listed()) noteOf(window).mayBeSnapped = true;
  // The first call has no request to answer, and gives KWin's major version instead.
  awaitRequest(canRaise ? "6" : "5");
}
