// This runs inside GNOME Shell 43 and newer, as the text of the function. So it uses nothing from outside it but `global`.

/**
 * Serves requests under the bus name `name`, and returns the function that stops it. `shell` has the shell's modules:
 * Clutter, Gio, GLib, Meta, St and Main.
 */
export function serveShell(createAgent, name, { Clutter, Gio, GLib, Meta, St, Main }) {
  const INTERFACE = `<node><interface name="${name}">
    <method name="Exchange"><arg type="s" direction="in"/><arg type="s" direction="out"/></method>
    <signal name="Changed"><arg type="s"/></signal>
  </interface></node>`;
  // In the order of Meta.WindowType, as far as windows are listed. The second dialog is a modal one.
  const TYPES = ["normal", "desktop", "dock", "dialog", "dialog", "toolbar", "menu", "utility", "splash"];
  const DISPLAY_CONFIG = "org.gnome.Mutter.DisplayConfig";
  const FRAME_PATIENCE_MILLISECONDS = 250;
  const AWAKE_MILLISECONDS = 2000;
  const WINDOW_SIGNALS = [
    "position-changed",
    "size-changed",
    "workspace-changed",
    ..."title wm-class window-type minimized fullscreen above on-all-workspaces skip-taskbar".split(" ").map((name) =>
      `notify::${name}`
    ),
    ..."maximized-horizontally maximized-vertically".split(" ").map((name) => `notify::${name}`),
  ];
  // The shell's own connection has many names, and sandboxed programs may talk to some. So this has one of its own.
  const connection = Gio.DBusConnection.new_for_address_sync(
    Gio.dbus_address_get_for_bus_sync(Gio.BusType.SESSION, null),
    Gio.DBusConnectionFlags.AUTHENTICATION_CLIENT | Gio.DBusConnectionFlags.MESSAGE_BUS_CONNECTION,
    null,
    null,
  );
  const { display, workspace_manager: workspaces } = global;
  // For each process that has asked: the news that it has been told since, and the watch on its name.
  const clients = new Map();
  // The signal handlers on each object.
  const handlers = new Map();
  // Moving a window before it has been shown crashes the shell, so until then it is not listed.
  const shown = new Set();
  let running = true;

  function tell(news) {
    for (const [client, { told }] of clients) {
      if (!told.has(news)) connection.emit_signal(client, "/", name, "Changed", new GLib.Variant("(s)", [news]));
      told.add(news);
    }
  }

  function connect(object, signal, listener) {
    handlers.set(object, [...handlers.get(object) ?? [], object.connect(signal, listener)]);
  }

  function disconnect(object) {
    for (const handler of handlers.get(object) ?? []) object.disconnect(handler);
    handlers.delete(object);
  }

  const rect = ({ x, y, width, height }) => ({ x, y, width, height });
  const isX11 = (window) => window.get_client_type() === Meta.WindowClientType.X11;
  const isWorthListing = (window) =>
    !window.is_override_redirect() && window.get_window_type() < Meta.WindowType.DROPDOWN_MENU;
  // The shell keeps a window of one pixel for itself.
  const listed = () => [...shown].filter((window) => window.get_frame_rect().width > 1 || !window.skip_taskbar);

  function follow(window, isNew) {
    if (!isWorthListing(window)) return;
    for (const signal of WINDOW_SIGNALS) connect(window, signal, () => tell("windows"));
    connect(window, "unmanaging", () => {
      shown.delete(window);
      letSleep(window);
      disconnect(window);
      tell("windows");
    });
    const arrive = () => {
      if (shown.has(window) || !isWorthListing(window)) return;
      shown.add(window);
      agent.welcome(window, window.title ?? "", window.get_frame_rect());
      tell("windows");
    };
    // An X11 window has its size from the start, and may come up minimized or on another workspace.
    if (!isNew && (isX11(window) || window.get_frame_rect().width > 0)) return arrive();
    connect(window, "shown", arrive);
    if (isX11(window)) return later(() => handlers.has(window) && arrive());
    connect(window, "size-changed", () => {
      if (!shown.has(window)) afterFrame(() => handlers.has(window) && !isInView(window) && arrive());
    });
  }

  const isInView = (window) => !window.minimized && window.located_on_workspace(workspaces.get_active_workspace());
  const sources = new Set();

  function later(task, milliseconds = 0) {
    const source = GLib.timeout_add(GLib.PRIORITY_DEFAULT, milliseconds, () => {
      sources.delete(source);
      task();
      return GLib.SOURCE_REMOVE;
    });
    sources.add(source);
  }

  // The shell works out which windows show just before it draws. With the screen off it may not draw at all.
  function afterFrame(task) {
    let done = false;
    const once = () => {
      if (!done) task();
      done = true;
    };
    const inFrame = () => {
      if (running) later(once);
      return GLib.SOURCE_REMOVE;
    };
    if (Meta.later_add) Meta.later_add(Meta.LaterType.CALC_SHOWING, inFrame);
    else global.compositor.get_laters().add(Meta.LaterType.CALC_SHOWING, inFrame);
    later(once, FRAME_PATIENCE_MILLISECONDS);
  }

  // GNOME 43 crashes if a window goes while it is queued twice to be shown or hidden, as a change of workspace leaves it
  // until the next frame. So after such a thing nobody is answered, and so free to close a window, before that frame.
  let unsettled = 0;
  const settling = (operation) => (...args) => {
    unsettled++;
    afterFrame(() => unsettled--);
    operation(...args);
  };

  // A program that cannot be seen is not told to draw, and so takes no new size. One that has a clone is, as in the
  // overview. This clone is invisible.
  const awake = new Map();

  function keepAwake(window) {
    const source = window.get_compositor_private();
    if (isX11(window) || !source) return;
    const clone = awake.get(window)?.clone ?? new Clutter.Clone({ source, width: 1, height: 1, opacity: 0 });
    if (!awake.has(window)) Main.uiGroup.add_child(clone);
    const turn = { clone };
    awake.set(window, turn);
    later(() => awake.get(window) === turn && letSleep(window), AWAKE_MILLISECONDS);
  }

  function letSleep(window) {
    awake.get(window)?.clone.destroy();
    awake.delete(window);
  }

  function describe(window) {
    const [frame, x11] = [window.get_frame_rect(), isX11(window)];
    const [across, down] = [window.maximized_horizontally, window.maximized_vertically];
    const sticky = window.is_on_all_workspaces();
    return {
      key: String(window.get_id()),
      born: window.get_stable_sequence(),
      x11,
      // No version has a method for it that all have.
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
        tiled: across === down ? [] : down ? ["top", "bottom"] : ["right", "left"],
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

  let connectors = [];
  const cancellable = new Gio.Cancellable();

  function learnConnectors(afterwards) {
    const done = (_, result) => {
      try {
        connectors = connection.call_finish(result).deep_unpack()[1].map(([[connector]]) => connector);
        tell("screen");
      } catch {
        // The extension has been turned off meanwhile.
      }
      if (running) afterwards?.();
    };
    const path = "/org/gnome/Mutter/DisplayConfig";
    connection.call(DISPLAY_CONFIG, path, DISPLAY_CONFIG, "GetCurrentState", null, null, 0, -1, cancellable, done);
  }

  // GNOME 43 aborts if it has to place a window with no monitor, and the last may go while a request is on its way.
  const hasMonitor = () => display.get_n_monitors() > 0;
  const withMonitor = (operation) => (...args) => hasMonitor() && operation(...args);

  // From GNOME 49 on these take no flags, and `is_maximized` is there.
  const both = (window) => window.is_maximized ? [] : [Meta.MaximizeFlags.BOTH];
  const SETTERS = {
    maximized: (window, on) =>
      on ? window.can_maximize() && window.maximize(...both(window)) : window.unmaximize(...both(window)),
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
    read() {
      const [x, y] = global.get_pointer();
      return {
        windows: display.sort_windows_by_stacking(listed()).map(describe),
        monitors: monitors(),
        workspaces: { count: workspaces.n_workspaces, current: workspaces.get_active_workspace_index() },
        pointer: { x, y },
        // Unless fractional scaling is on, the shell counts device pixels, and this many make one of its own.
        unit: St.ThemeContext.get_for_stage(global.stage).scale_factor,
      };
    },
    // A size waits for the program, and one under its minimum takes the position with it. So the position goes first.
    place: withMonitor(({ frame: { x, y, width, height }, resizes }, window) => {
      window.move_frame(true, x, y);
      if (!resizes) return;
      keepAwake(window);
      window.move_resize_frame(true, x, y, width, height);
    }),
    state: withMonitor(settling(({ name, on }, window) => {
      if (name === "maximized" || name === "fullscreen") keepAwake(window);
      SETTERS[name]?.(window, on);
    })),
    stretch: withMonitor(({ axis }, window) => {
      const flags = axis === "vertical" ? Meta.MaximizeFlags.VERTICAL : Meta.MaximizeFlags.HORIZONTAL;
      if (window.is_maximized) window.set_maximize_flags(flags);
      else window.maximize(flags);
    }),
    workspace: settling(({ workspace }, window) => {
      if (workspace >= workspaces.n_workspaces) return;
      window.unstick();
      window.change_workspace_by_index(workspace, false);
    }),
    focus: settling((_, window) => Main.activateWindow(window)),
    raise: (_, window) => window.raise(),
    lower: (_, window) => window.lower(),
    close: (_, window) => window.delete(display.get_current_time_roundtrip()),
    showWorkspace: settling(({ workspace }) =>
      workspaces.get_workspace_by_index(workspace)?.activate(display.get_current_time_roundtrip())
    ),
  });

  function forgetClient(client) {
    if (clients.has(client)) Gio.bus_unwatch_name(clients.get(client).watch);
    clients.delete(client);
  }

  const service = Gio.DBusExportedObject.wrapJSObject(INTERFACE, {
    ExchangeAsync([request], invocation) {
      const client = invocation.get_sender();
      const watch = clients.get(client)?.watch ??
        Gio.bus_watch_name_on_connection(connection, client, 0, null, () => forgetClient(client));
      // What its own request changes is in the answer, and no news to it.
      clients.set(client, { watch, told: new Set(["windows", "screen"]) });
      const answer = agent.answer(request);
      clients.set(client, { watch, told: new Set() });
      const reply = () => invocation.return_value(new GLib.Variant("(s)", [answer]));
      if (unsettled > 0) afterFrame(reply);
      else reply();
    },
  });

  connect(display, "window-created", (_, window) => follow(window, true));
  for (const signal of ["restacked", "notify::focus-window"]) connect(display, signal, () => tell("windows"));
  connect(display, "workareas-changed", () => tell("screen"));
  for (const signal of ["active-workspace-changed", "notify::n-workspaces"]) {
    connect(workspaces, signal, () => tell("screen"));
  }
  connect(Main.layoutManager, "monitors-changed", () => learnConnectors());
  for (const window of display.list_all_windows()) follow(window, false);
  service.export(connection, "/");
  // The name is taken last: a client that came before the connectors were known would see the monitors change names.
  // At login the extension may start before mutter's own service has.
  let ownership = 0;
  const takeName = () => {
    ownership ||= Gio.bus_own_name_on_connection(connection, name, Gio.BusNameOwnerFlags.NONE, null, null);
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
    Gio.bus_unwatch_name(mutterWatch);
    if (ownership) Gio.bus_unown_name(ownership);
    service.unexport();
    connection.close(null, null);
  };
}
