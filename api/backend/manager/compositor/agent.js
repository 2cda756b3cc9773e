// createAgent is sent to KWin and GNOME Shell as source text, and runs there. So it can use nothing from outside its
// own body, and no syntax newer than ES2016, which is what KWin 5 has.

/**
 * Makes the agent that answers gtkwin's requests. `desktop` has `read()`, `find(key)`, and a function for each
 * operation. A request is only data. If one operation is unknown or has a bad argument, the whole request is refused.
 */
export function createAgent(desktop) {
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
  // The checks for the arguments of each operation.
  const ARGUMENTS = new Map([
    ["place", { key, frame: shaped({ x: coordinate, y: coordinate, width: length, height: length }), resizes: flag }],
    ["state", { key, name: (name) => STATES.includes(name), on: flag }],
    ["stretch", { key, axis: matches(/^(horizontal|vertical)$/) }],
    ["workspace", { key, workspace }],
    ["focus", { key }],
    ["raise", { key }],
    ["lower", { key }],
    ["close", { key }],
    ["showWorkspace", { workspace }],
    ["expect", { mark, place }],
    ["forget", { mark }],
    ["identify", { xids: listOf(MAX_XIDS, whole(1, LARGEST_XID)) }],
  ]);
  const isOperation = (each) => Boolean(each) && ARGUMENTS.has(each.op) && shaped(ARGUMENTS.get(each.op))(each);
  // Where each window that is about to open is to go, by the mark in its title.
  const expected = new Map();

  function carryOut(operation) {
    if (operation.op === "expect") {
      if (expected.size >= MAX_EXPECTED) expected.delete(expected.keys().next().value);
      expected.set(operation.mark, operation.place);
    } else if (operation.op === "forget") {
      expected.delete(operation.mark);
    } else if (desktop[operation.op]) {
      // `window` is null for an operation that names no window, and undefined if the named window is gone.
      const window = ARGUMENTS.get(operation.op).key ? desktop.find(operation.key) : null;
      if (window !== undefined) desktop[operation.op](operation, window);
    }
  }

  return {
    /** The answer to a request, both as JSON. */
    answer(text) {
      try {
        const request = JSON.parse(text);
        if (request.version !== VERSION) return JSON.stringify({ version: VERSION });
        if (!listOf(MAX_OPERATIONS, isOperation)(request.operations)) throw new Error("the request is malformed");
        request.operations.forEach(carryOut);
        return JSON.stringify({ version: VERSION, snapshot: desktop.read() });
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
      const size = first.size || frame;
      const x = first.point ? first.point.x - Math.floor(first.point.across * size.width) : frame.x;
      const y = first.point ? first.point.y - Math.floor(first.point.down * size.height) : frame.y;
      if (first.point || first.size) {
        desktop.place(
          { frame: { x, y, width: size.width, height: size.height }, resizes: Boolean(first.size) },
          window,
        );
      }
      for (const name of first.states) desktop.state({ name, on: true }, window);
      if (first.workspace !== undefined) desktop.workspace(first, window);
    },
  };
}
