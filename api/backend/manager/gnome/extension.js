// serveShell is written into the extension as source text, and runs inside GNOME Shell 43 and newer. So it can use
// nothing from outside its own body but the shell's `global`.

/**
 * Serves gtkwin's requests under the bus name `name`, and returns the function that stops the service. The first
 * parameter holds the extension's other parts, and the last the shell's modules.
 */
export function serveShell({ createAgent, createHotkeys, createPicker }, name, modules) {
  const { Clutter, Gio, GLib, Meta, St, Main } = modules;
  const INTERFACE = `<node><interface name="${name}">
    <method name="Exchange"><arg type="s" direction="in"/><arg type="s" direction="out"/></method>
    <method name="GrabKey"><arg type="s" direction="in"/><arg type="s" direction="out"/></method>
    <method name="ReleaseKey"><arg type="s" direction="in"/></method>
    <method name="StartPick"><arg type="s" direction="out"/></method>
    <method name="CancelPick"/>
    <signal name="Changed"><arg type="s"/></signal>
    <signal name="KeyPressed"><arg type="s"/></signal>
    <signal name="Picked"><arg type="s"/></signal>
  </interface></node>`;
  // gtkwin's type for each Meta.WindowType that is listed, by its number. The second "dialog" is MODAL_DIALOG.
  const TYPES = ["normal", "desktop", "dock", "dialog", "dialog", "toolbar", "menu", "utility", "splash"];
  const DISPLAY_CONFIG = "org.gnome.Mutter.DisplayConfig";
  // How long to wait for the shell to draw a frame.
  const FRAME_TIMEOUT_MILLISECONDS = 250;
  // How long a window that is out of sight is kept drawing after a request.
  const AWAKE_MILLISECONDS = 2000;
  const WINDOW_SIGNALS = [
    "position-changed",
    "size-changed",
    "workspace-changed",
    "notify::title",
    "notify::wm-class",
    "notify::window-type",
    "notify::minimized",
    "notify::fullscreen",
    "notify::above",
    "notify::on-all-workspaces",
    "notify::skip-taskbar",
    "notify::maximized-horizontally",
    "notify::maximized-vertically",
  ];
  // The service has a bus connection of its own. Sandboxed programs may talk to some of the names on the shell's
  // connection, and could reach the service through those.
  const connection = Gio.DBusConnection.new_for_address_sync(
    Gio.dbus_address_get_for_bus_sync(Gio.BusType.SESSION, null),
    Gio.DBusConnectionFlags.AUTHENTICATION_CLIENT | Gio.DBusConnectionFlags.MESSAGE_BUS_CONNECTION,
    null,
    null,
  );
  const { display, workspace_manager: workspaces } = global;
  // For each client, by bus name: the kinds of change reported since its last request, and the watch on its name.
  const clients = new Map();
  // The signal handlers on each object.
  const handlers = new Map();
  // The windows that have been shown. Only these are listed, since moving a window before then crashes the shell.
  const shown = new Set();
  let running = true;

  const textVariant = (text) => new GLib.Variant("(s)", [text]);
  // A signal that names its client is delivered to that client alone.
  const signalTo = (client, signal, text) => connection.emit_signal(client, "/", name, signal, textVariant(text));
  const hotkeys = createHotkeys(modules, (client, accelerator) => signalTo(client, "KeyPressed", accelerator));
  const picker = createPicker(modules, (client, key) => signalTo(client, "Picked", key));

  function notify(change) {
    for (const [client, { reported }] of clients) {
      if (reported.has(change)) continue;
      signalTo(client, "Changed", change);
      reported.add(change);
    }
  }

  function connect(object, signal, listener) {
    const earlier = handlers.get(object) ?? [];
    handlers.set(object, [...earlier, object.connect(signal, listener)]);
  }

  function disconnect(object) {
    for (const handler of handlers.get(object) ?? []) object.disconnect(handler);
    handlers.delete(object);
  }

  const rect = ({ x, y, width, height }) => ({ x, y, width, height });
  const isX11 = (window) => window.get_client_type() === Meta.WindowClientType.X11;
  // The types from DROPDOWN_MENU on are menus, tooltips and the like.
  const isWorthListing = (window) =>
    !window.is_override_redirect() && window.get_window_type() < Meta.WindowType.DROPDOWN_MENU;
  // The shell has a helper window of its own, one pixel wide and not in the taskbar, which is left out.
  const listed = () => [...shown].filter((window) => window.get_frame_rect().width > 1 || !window.skip_taskbar);

  function follow(window, isNew) {
    if (!isWorthListing(window)) return;
    for (const signal of WINDOW_SIGNALS) connect(window, signal, () => notify("windows"));
    connect(window, "unmanaging", () => {
      shown.delete(window);
      letSleep(window);
      disconnect(window);
      notify("windows");
    });
    const arrive = () => {
      if (shown.has(window) || !isWorthListing(window)) return;
      shown.add(window);
      agent.placeIfExpected(window, window.title ?? "", window.get_frame_rect());
      notify("windows");
    };
    // A window that was open before the extension started is listed at once, unless it is native and has yet to draw.
    if (!isNew && (isX11(window) || window.get_frame_rect().width > 0)) return arrive();
    if (isNew) presetWhenShown(window);
    connect(window, "shown", arrive);
    // "shown" does not fire for a window that opens minimized or on another workspace. An X11 window has its size from
    // the start, and so is listed right away. A native one is listed once it has a size.
    // A window's handlers are dropped when it closes.
    const isOpen = () => handlers.has(window);
    if (isX11(window)) {
      later(() => {
        if (isOpen()) arrive();
      });
      return;
    }
    connect(window, "size-changed", () => {
      if (shown.has(window)) return;
      afterFrame(() => {
        if (isOpen() && !isInView(window)) arrive();
      });
    });
  }

  // mutter chooses a place for a window as it shows the window, which would undo a preset that came any sooner. A window
  // that opens out of sight gets no preset, since gtkwin has placed it by the time that it is shown.
  function presetWhenShown(window) {
    if (isX11(window)) {
      // GNOME 43 shows a new X11 window just before it draws the next frame, and "shown" does not fire. GNOME 51 keeps
      // the window hidden for longer, and then "shown" does fire.
      duringNextFrame(Meta.LaterType.BEFORE_REDRAW, () => {
        if (!handlers.has(window)) return;
        if (window.get_compositor_private()?.visible) agent.placeIfPreset(window);
        else if (isInView(window)) presetAtFirstShown(window);
      });
      return;
    }
    connect(window, "shown", () => {
      if (!shown.has(window)) agent.placeIfPreset(window);
    });
  }

  function presetAtFirstShown(window) {
    let isFirst = true;
    connect(window, "shown", () => {
      if (isFirst) agent.placeIfPreset(window);
      isFirst = false;
    });
  }

  const isInView = (window) => !window.minimized && window.located_on_workspace(workspaces.get_active_workspace());
  // The pending timeouts, which are removed when the extension stops.
  const sources = new Set();

  function later(task, milliseconds = 0) {
    const source = GLib.timeout_add(GLib.PRIORITY_DEFAULT, milliseconds, () => {
      sources.delete(source);
      task();
      return GLib.SOURCE_REMOVE;
    });
    sources.add(source);
  }

  // Runs a task in one phase of the shell's work on its next frame, unless the extension has stopped by then.
  function duringNextFrame(phase, task) {
    const callback = () => {
      if (running) task();
      return GLib.SOURCE_REMOVE;
    };
    if (Meta.later_add) Meta.later_add(phase, callback);
    else global.compositor.get_laters().add(phase, callback);
  }

  // Runs a task after the shell has next worked out which windows show, which it does just before it draws a frame.
  // With the screen off the shell may not draw at all, so a timeout runs the task then.
  function afterFrame(task) {
    let done = false;
    const once = () => {
      if (!done) task();
      done = true;
    };
    duringNextFrame(Meta.LaterType.CALC_SHOWING, () => later(once));
    later(once, FRAME_TIMEOUT_MILLISECONDS);
  }

  // GNOME 43 crashes if a window closes while it is queued twice to be shown or hidden, as it is from a change of
  // workspace until the next frame. `settling` wraps the operations that can cause that. Replies are then held back
  // until the next frame, so that no client can go on to close a window sooner.
  let unsettled = 0;
  const settling = (operation) => (...args) => {
    unsettled++;
    afterFrame(() => unsettled--);
    operation(...args);
  };

  // The shell does not tell a native window that is out of sight to draw, so the window takes no new size. A window
  // with a clone, as in the overview, is told. So a window that is to change size gets an invisible clone for a while.
  const awake = new Map();

  function keepAwake(window) {
    const source = window.get_compositor_private();
    if (isX11(window) || !source) return;
    const clone = awake.get(window)?.clone ?? new Clutter.Clone({ source, width: 1, height: 1, opacity: 0 });
    if (!awake.has(window)) Main.uiGroup.add_child(clone);
    // Each call makes a new entry, so that only the timeout of the latest call removes the clone.
    const entry = { clone };
    awake.set(window, entry);
    later(() => {
      if (awake.get(window) === entry) letSleep(window);
    }, AWAKE_MILLISECONDS);
  }

  function letSleep(window) {
    awake.get(window)?.clone.destroy();
    awake.delete(window);
  }

  // A window that is maximized in one direction alone counts as tiled at the two edges that it touches.
  function tiledEdges(across, down) {
    if (across === down) return [];
    return down ? ["top", "bottom"] : ["right", "left"];
  }

  function describe(window) {
    const frame = window.get_frame_rect();
    const x11 = isX11(window);
    const across = window.maximized_horizontally;
    const down = window.maximized_vertically;
    const sticky = window.is_on_all_workspaces();
    return {
      key: String(window.get_id()),
      born: window.get_stable_sequence(),
      x11,
      // No method for the X id exists in every release of GNOME, but an X11 window's description starts with the id.
      xid: x11 ? parseInt(window.get_description(), 16) || null : null,
      title: window.title ?? "",
      pid: window.get_pid() > 0 ? window.get_pid() : null,
      wmClass: window.get_wm_class() || null,
      wmInstance: x11 && window.get_wm_class_instance() || null,
      role: window.get_role() || null,
      type: TYPES[window.get_window_type()],
      used: window.get_user_time(),
      parent: window.get_transient_for() && String(window.get_transient_for().get_id()),
      modal: window.get_window_type() === Meta.WindowType.MODAL_DIALOG,
      frame: rect(frame),
      area: rect(x11 && window.decorated ? window.frame_rect_to_client_rect(frame) : frame),
      layer: window.get_layer(),
      state: {
        maximized: across && down,
        minimized: window.minimized,
        fullscreen: window.fullscreen,
        focused: window.has_focus(),
        alwaysOnTop: window.above,
        keepBelow: window.get_layer() === Meta.StackLayer.BOTTOM,
        sticky,
        skipTaskbar: window.skip_taskbar,
        tiled: tiledEdges(across, down),
        workspace: sticky ? null : window.get_workspace()?.index() ?? null,
      },
    };
  }

  function monitors() {
    const manager = global.backend.get_monitor_manager?.() ?? Meta.MonitorManager.get();
    return Main.layoutManager.monitors.map((monitor) => ({
      ...rect(monitor),
      // The shell can tell which monitor a connector leads to, and not the reverse.
      name: connectors.find((each) => manager.get_monitor_for_connector(each) === monitor.index) ??
        String(monitor.index),
      primary: monitor.index === Main.layoutManager.primaryIndex,
      workArea: rect(Main.layoutManager.getWorkAreaForMonitor(monitor.index)),
      scale: display.get_monitor_scale(monitor.index),
    }));
  }

  // The names of the monitors' connectors, such as "HDMI-1". Only mutter's D-Bus service lists them.
  let connectors = [];
  const cancellable = new Gio.Cancellable();

  function learnConnectors(afterwards) {
    const done = (_, result) => {
      try {
        const [, physicalMonitors] = connection.call_finish(result).deep_unpack();
        connectors = physicalMonitors.map(([[connector]]) => connector);
        notify("screen");
      } catch {
        // The extension has been turned off meanwhile.
      }
      if (running) afterwards?.();
    };
    const path = "/org/gnome/Mutter/DisplayConfig";
    // No arguments, any reply type, no flags, and the default timeout.
    connection.call(DISPLAY_CONFIG, path, DISPLAY_CONFIG, "GetCurrentState", null, null, 0, -1, cancellable, done);
  }

  // With no monitor, GNOME 43 aborts if it has to place a window, and throws if it has to switch workspace. The last
  // monitor may be unplugged after gtkwin has checked for one, so the operations that could do either check again.
  const withMonitor = (operation) => (...args) => {
    if (display.get_n_monitors() > 0) operation(...args);
  };

  // The arguments of maximize and unmaximize. From GNOME 49 on, which added `is_maximized`, they take none.
  const bothDirections = (window) => window.is_maximized ? [] : [Meta.MaximizeFlags.BOTH];
  const SETTERS = {
    maximized(window, on) {
      if (!on) window.unmaximize(...bothDirections(window));
      else if (window.can_maximize()) window.maximize(...bothDirections(window));
    },
    minimized(window, on) {
      if (on) window.minimize();
      else if (window.located_on_workspace(workspaces.get_active_workspace())) Main.activateWindow(window);
      else window.unminimize();
    },
    fullscreen: (window, on) => on ? window.make_fullscreen() : window.unmake_fullscreen(),
    alwaysOnTop: (window, on) => on ? window.make_above() : window.unmake_above(),
    sticky: (window, on) => on ? window.stick() : window.unstick(),
  };

  const agent = createAgent({
    find: (key) => listed().find((window) => String(window.get_id()) === key),
    describe,
    read() {
      const [x, y] = global.get_pointer();
      return {
        windows: display.sort_windows_by_stacking(listed()).map(describe),
        monitors: monitors(),
        workspaces: { count: workspaces.n_workspaces, current: workspaces.get_active_workspace_index() },
        pointer: { x, y },
        // Unless fractional scaling is on, the shell counts in device pixels, and this many make a logical pixel.
        unit: St.ThemeContext.get_for_stage(global.stage).scale_factor,
      };
    },
    // mutter holds back a resize until the program has drawn, and drops the move that comes with a size under the
    // window's minimum. So the move is sent first, on its own.
    place: withMonitor(({ frame: { x, y, width, height }, resizes }, window) => {
      // `true` marks the move as the user's own.
      window.move_frame(true, x, y);
      if (!resizes) return;
      keepAwake(window);
      window.move_resize_frame(true, x, y, width, height);
    }),
    state: withMonitor(settling(({ name, on }, window) => {
      if (name === "maximized" || name === "fullscreen") keepAwake(window);
      SETTERS[name]?.(window, on);
    })),
    // Maximizes along one axis alone. Only GNOME 49 and later have `is_maximized`.
    stretch: withMonitor(({ axis }, window) => {
      const flags = axis === "vertical" ? Meta.MaximizeFlags.VERTICAL : Meta.MaximizeFlags.HORIZONTAL;
      if (window.is_maximized) window.set_maximize_flags(flags);
      else window.maximize(flags);
    }),
    workspace: withMonitor(settling(({ workspace }, window) => {
      if (workspace >= workspaces.n_workspaces) return;
      window.unstick();
      window.change_workspace_by_index(workspace, false);
    })),
    focus: withMonitor(settling((_, window) => Main.activateWindow(window))),
    raise: (_, window) => window.raise(),
    lower: (_, window) => window.lower(),
    close: (_, window) => window.delete(display.get_current_time_roundtrip()),
    showWorkspace: withMonitor(
      settling(({ workspace }) =>
        workspaces.get_workspace_by_index(workspace)?.activate(display.get_current_time_roundtrip())
      ),
    ),
  });

  // Returns the bus name of a method's caller, and sees to it that the caller is forgotten when it leaves the bus.
  function clientOf(invocation) {
    const client = invocation.get_sender();
    if (clients.has(client)) return client;
    const watch = Gio.bus_watch_name_on_connection(connection, client, 0, null, () => forgetClient(client));
    clients.set(client, { watch, reported: new Set(["windows", "screen"]) });
    return client;
  }

  function forgetClient(client) {
    hotkeys.releaseAll(client);
    picker.cancel(client);
    agent.forgetPresets(client);
    if (clients.has(client)) Gio.bus_unwatch_name(clients.get(client).watch);
    clients.delete(client);
  }

  const service = Gio.DBusExportedObject.wrapJSObject(INTERFACE, {
    ExchangeAsync([request], invocation) {
      const client = clientOf(invocation);
      const { watch } = clients.get(client);
      // The answer shows the client whatever its request changes, so those changes are not reported to it as well.
      clients.set(client, { watch, reported: new Set(["windows", "screen"]) });
      const answer = agent.answer(request, client);
      clients.set(client, { watch, reported: new Set() });
      const reply = () => invocation.return_value(textVariant(answer));
      if (unsettled > 0) afterFrame(reply);
      else reply();
    },
    GrabKeyAsync([accelerator], invocation) {
      invocation.return_value(textVariant(hotkeys.grab(clientOf(invocation), accelerator)));
    },
    ReleaseKeyAsync([accelerator], invocation) {
      hotkeys.release(invocation.get_sender(), accelerator);
      invocation.return_value(null);
    },
    StartPickAsync(_, invocation) {
      invocation.return_value(textVariant(picker.start(clientOf(invocation))));
    },
    CancelPickAsync(_, invocation) {
      picker.cancel(invocation.get_sender());
      invocation.return_value(null);
    },
  });

  connect(display, "window-created", (_, window) => follow(window, true));
  for (const signal of ["restacked", "notify::focus-window"]) connect(display, signal, () => notify("windows"));
  connect(display, "workareas-changed", () => notify("screen"));
  for (const signal of ["active-workspace-changed", "notify::n-workspaces"]) {
    connect(workspaces, signal, () => notify("screen"));
  }
  connect(Main.layoutManager, "monitors-changed", () => learnConnectors());
  for (const window of display.list_all_windows()) follow(window, false);
  service.export(connection, "/");
  // The bus name is taken only once the connectors are known, or an early client would see the monitors change names.
  // At login the extension may start before mutter's DisplayConfig service, so that is waited for.
  let ownership = 0;
  const takeName = () => {
    if (!ownership) {
      ownership = Gio.bus_own_name_on_connection(connection, name, Gio.BusNameOwnerFlags.NONE, null, null);
    }
  };
  const onMutter = () => learnConnectors(takeName);
  const mutterWatch = Gio.bus_watch_name_on_connection(connection, DISPLAY_CONFIG, 0, onMutter, null);

  return () => {
    running = false;
    cancellable.cancel();
    for (const source of sources) GLib.source_remove(source);
    for (const window of [...awake.keys()]) letSleep(window);
    for (const object of [...handlers.keys()]) disconnect(object);
    for (const client of [...clients.keys()]) forgetClient(client);
    hotkeys.stop();
    Gio.bus_unwatch_name(mutterWatch);
    if (ownership) Gio.bus_unown_name(ownership);
    service.unexport();
    connection.close(null, null);
  };
}
