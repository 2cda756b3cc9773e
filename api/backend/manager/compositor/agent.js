// createAgent is sent to KWin and GNOME Shell as source text, and runs there. So it can use nothing from outside its
// own body, and no syntax newer than ES2016, which is what KWin 5 has.

/**
 * Makes the agent that answers gtkwin's requests. `desktop` has `read()`, `find(key)`, `describe(window)`, and a
 * function for each operation. A request is only data. If one operation is unknown or has a bad argument, the whole
 * request is refused.
 */
export function createAgent(desktop) {
  // This must equal AGENT_VERSION in agent_protocol.ts.
  const VERSION = 1;
  const STATES = [
    "maximized",
    "minimized",
    "fullscreen",
    "alwaysOnTop",
    "keepBelow",
    "sticky",
    "skipTaskbar",
    "skipPager",
  ];
  const MAX_OPERATIONS = 4096;
  const MAX_XIDS = 65536;
  const LARGEST_XID = 0x1fffffff;
  // A client that is killed never withdraws its "expect" operations, so the oldest are dropped beyond this number.
  const MAX_EXPECTED = 1024;
  const MAX_PRESETS = 256;
  const MAX_CLASSES = 64;
  const MAX_MONITORS = 256;
  const LARGEST_PID = 0x7fffffff;

  // Each of these makes a check: a function that says whether a value is acceptable.
  const whole = (least, most) => (value) => Number.isInteger(value) && value >= least && value <= most;
  const matches = (pattern) => (value) => typeof value === "string" && pattern.test(value);
  const listOf = (most, check) => (value) => Array.isArray(value) && value.length <= most && value.every(check);
  const optional = (check) => (value) => value === undefined || check(value);
  const shaped = (checks) => (value) =>
    typeof value === "object" && value !== null && Object.keys(checks).every((name) => checks[name](value[name]));

  const coordinate = whole(-65536, 65536);
  const length = whole(1, 65536);
  // Which point of a window is meant: 0 is its left or top edge, 0.5 its middle, and 1 its right or bottom edge.
  const half = (value) => value === 0 || value === 0.5 || value === 1;
  const flag = (value) => typeof value === "boolean";
  const key = matches(/^[\w-]{1,64}$/);
  // A mark is made of Unicode's invisible operators.
  const mark = matches(/^[\u2061-\u2064]{12,64}$/);
  const workspace = whole(0, 1023);
  const place = shaped({
    point: optional(shaped({ x: coordinate, y: coordinate, across: half, down: half })),
    size: optional(shaped({ width: length, height: length })),
    workspace: optional(workspace),
    states: listOf(STATES.length, (name) => STATES.includes(name)),
  });
  const rectangle = shaped({ x: coordinate, y: coordinate, width: length, height: length });
  const preset = shaped({
    classes: listOf(MAX_CLASSES, shaped({ name: matches(/^[\s\S]{1,255}$/), exact: flag })),
    places: listOf(MAX_MONITORS, shaped({ monitor: rectangle, place })),
  });
  // The checks for the arguments of each operation.
  const ARGUMENTS = new Map([
    ["place", { key, frame: rectangle, resizes: flag }],
    ["state", { key, name: (name) => STATES.includes(name), on: flag }],
    // Maximizes along one axis alone.
    ["stretch", { key, axis: matches(/^(horizontal|vertical)$/) }],
    ["workspace", { key, workspace }],
    ["focus", { key }],
    ["raise", { key }],
    ["lower", { key }],
    ["close", { key }],
    ["showWorkspace", { workspace }],
    ["expect", { mark, place }],
    ["forget", { mark }],
    ["preset", { presets: listOf(MAX_PRESETS, preset), ownPid: whole(1, LARGEST_PID) }],
    ["identify", { xids: listOf(MAX_XIDS, whole(1, LARGEST_XID)) }],
  ]);
  const isOperation = (each) => Boolean(each) && ARGUMENTS.has(each.op) && shaped(ARGUMENTS.get(each.op))(each);
  // Where each window that is about to open is to go, by the mark in its title.
  const expected = new Map();
  // The last "preset" operation of each client that has presets, by the client's bus name. A preset gives a place on
  // each monitor to new windows of some classes.
  const presetsByClient = new Map();

  function carryOut(operation, client) {
    if (operation.op === "expect") {
      if (expected.size >= MAX_EXPECTED) expected.delete(expected.keys().next().value);
      expected.set(operation.mark, operation.place);
    } else if (operation.op === "forget") {
      expected.delete(operation.mark);
    } else if (operation.op === "preset") {
      if (operation.presets.length > 0) presetsByClient.set(client, operation);
      else presetsByClient.delete(client);
    } else if (desktop[operation.op]) {
      // `window` is null for an operation that names no window, and undefined if the named window is gone.
      const window = ARGUMENTS.get(operation.op).key ? desktop.find(operation.key) : null;
      if (window !== undefined) desktop[operation.op](operation, window);
    }
  }

  // Gives a new window its first place. `frame` is where the window is now.
  function placeFirst(window, first, frame) {
    const size = first.size || frame;
    const x = first.point ? first.point.x - Math.floor(first.point.across * size.width) : frame.x;
    const y = first.point ? first.point.y - Math.floor(first.point.down * size.height) : frame.y;
    if (first.point || first.size) {
      desktop.place({ frame: { x, y, width: size.width, height: size.height }, resizes: Boolean(first.size) }, window);
    }
    for (const name of first.states) desktop.state({ name, on: true }, window);
    if (first.workspace !== undefined) desktop.workspace(first, window);
  }

  // api/model/preset.ts counts on these conditions when it decides which selectors a preset can stand for. A window
  // with a mark in its title is left out because gtkwin has opened it, and is placing it.
  function takesPresets({ type, parent, title, state }) {
    if (state.fullscreen || state.maximized || state.minimized || state.tiled.length > 0) return false;
    return (type || "normal") === "normal" && !parent && !/[\u2061-\u2064]{12}/.test(title);
  }

  // KWin 6.7's JavaScript engine gives a wrong result here if the parameters are destructured.
  function hasClass(facts, wanted) {
    if (wanted.exact && facts.x11 && desktop.lowercasesX11Classes) return false;
    const names = [facts.wmClass, facts.wmInstance].filter(Boolean);
    return names.some((each) => wanted.exact ? each === wanted.name : each.toUpperCase() === wanted.name.toUpperCase());
  }

  function hasMiddleOn({ x, y, width, height }, monitor) {
    const across = x + width / 2 - monitor.x;
    const down = y + height / 2 - monitor.y;
    return across >= 0 && across < monitor.width && down >= 0 && down < monitor.height;
  }

  // The place that the last matching preset has for a window, if there is one.
  function presetPlaceOf(facts) {
    const matching = Array.from(presetsByClient.values())
      .filter(({ ownPid }) => ownPid !== facts.pid)
      .reduce((all, { presets }) => all.concat(presets), [])
      .filter(({ classes }) => classes.every((each) => hasClass(facts, each)));
    if (matching.length === 0) return undefined;
    const found = matching.pop().places.find(({ monitor }) => hasMiddleOn(facts.frame, monitor));
    return found && found.place;
  }

  return {
    /** The answer to a request, both as JSON. `client` is the bus name of the sender. */
    answer(text, client) {
      try {
        const request = JSON.parse(text);
        if (request.version !== VERSION) return JSON.stringify({ version: VERSION });
        if (!listOf(MAX_OPERATIONS, isOperation)(request.operations)) throw new Error("the request is malformed");
        for (const operation of request.operations) carryOut(operation, client);
        const snapshot = desktop.read();
        snapshot.presetCount = presetsByClient.has(client) ? presetsByClient.get(client).presets.length : 0;
        return JSON.stringify({ version: VERSION, snapshot });
      } catch (error) {
        return JSON.stringify({ version: VERSION, error: String(error.message) });
      }
    },

    /** Places a new window if its title has the mark of an "expect" operation. `frame` is where it is now. */
    placeIfExpected(window, title, frame) {
      const found = Array.from(expected.keys()).find((each) => title.includes(each));
      if (found === undefined) return;
      const first = expected.get(found);
      expected.delete(found);
      placeFirst(window, first, frame);
    },

    /** Places a new window if a preset is for it, and says whether one was. */
    placeIfPreset(window) {
      if (presetsByClient.size === 0) return false;
      const facts = desktop.describe(window);
      const first = takesPresets(facts) ? presetPlaceOf(facts) : undefined;
      if (first) placeFirst(window, first, facts.frame);
      return Boolean(first);
    },

    /** Drops the presets of a client that has left the bus. */
    forgetPresets(client) {
      presetsByClient.delete(client);
    },
  };
}
