// Messages, numbers, dates, colours and forms, used with real keys.
import assert from "node:assert/strict";
import { gtk } from "../../ffi/mod.ts";
import { dialogs, Window } from "../../mod.ts";
import {
  activeWindow,
  addPanel,
  allWindows,
  screenshot,
  stackingOrder,
  until,
  useDesktop,
  visibleFrame,
  xprop,
  xwininfo,
} from "../support/mod.ts";
import { answer, click, drawn, type } from "./support.ts";

await useDesktop("openbox");
const typing = (text) => () => type(text);
const seePixel = (x, y, color) => (xid) =>
  until(async () => (await screenshot()).pixel(xwininfo(xid).x + x, xwininfo(xid).y + y).join() === color);
const isShown = (xid) => xwininfo(xid).mapState === "IsViewable";
const refuses = (question, message) => assert.rejects(question, { code: "invalid", message });

Deno.test("each kind of message has an icon of its own colour", async () => {
  for (const [kind, color] of [["info", "53,132,228"], ["warning", "245,194,17"], ["error", "224,27,36"]]) {
    assert.equal(await answer(dialogs.message("Done", { kind }), seePixel(31, 52, color), "Return"), true);
  }
  assert.equal(await answer(dialogs.message("<b>Done</b>", { markup: true }), "Escape"), false);
  await refuses(dialogs.message("<b>Done", { markup: true }), /markup is not valid/);
});

Deno.test("Alt and a letter of its label presses a button", async () => {
  assert.equal(await answer(dialogs.confirm("Go?", { defaultButton: "No" }), "alt+y"), true);
  assert.equal(await answer(dialogs.confirm("Go?", { buttons: ["S_top", "Start"] }), "alt+t"), true);
  assert.equal(await answer(dialogs.text("Name?"), "alt+c"), null);
});

Deno.test("a number is typed or stepped, and one that is not allowed is never changed into an answer", async () => {
  const percent = { min: 0, max: 100, value: 30 };
  assert.equal(await answer(dialogs.number("N?", percent), "Up Up Return"), 32);
  assert.equal(await answer(dialogs.number("N?", percent), "5 0 0 Return 2 period 5 Return x Return 7 Return"), 7);
  assert.equal(await answer(dialogs.number("N?", { step: 0.1 }), "Down Down Down Return"), -0.3);
  const clickOk = (xid) => click(xid, xwininfo(xid).width - 60, xwininfo(xid).height - 35);
  assert.equal(await answer(dialogs.number("N?", percent), "5 0 0", clickOk, "8", clickOk), 8);
  await refuses(dialogs.number("N?", { min: 2, max: 1 }), /min is 2/);
  await refuses(dialogs.number("N?", { max: 1, value: 2 }), /value must be from/);
  await refuses(dialogs.number("N?", { step: 0 }), /more than 0/);
});

Deno.test("a date is typed, stepped or clicked", async () => {
  const value = "2024-01-31";
  assert.equal(await answer(dialogs.date("When?", { value }), "Prior Up Return"), "2024-03-01");
  const typed = [typing("2023-02-29"), "Return", typing("0001-01-01"), "Down Return"];
  assert.equal(await answer(dialogs.date("When?"), ...typed), "0001-01-01");
  assert.equal(await answer(dialogs.date("When?", { value, max: value }), "Up Return"), value);
  const clickMiddle = (xid) => click(xid, xwininfo(xid).width / 2, 170);
  assert.match(await answer(dialogs.date("When?", { value }), clickMiddle, "Return"), /^2024-01-1\d$/);
  await refuses(dialogs.date("When?", { value: "2023-02-29" }), /YYYY-MM-DD/);
});

Deno.test("a colour is typed or taken from the palette", async () => {
  assert.equal(await answer(dialogs.color("Which?", { value: "teal" }), "Return"), "#008080");
  assert.equal(await answer(dialogs.color("Which?"), "x Return r e d Return"), "#ff0000");
  assert.equal(await answer(dialogs.color("Which?"), (xid) => click(xid, 26, 60), "Return"), "#99c1f1");
  assert.equal(await answer(dialogs.color("Which?"), drawn, "Tab Tab Tab space alt+o"), "#99c1f1");
});

const FIELDS = [
  { kind: "text", label: "Name <b>" },
  { kind: "password", label: "Password" },
  { kind: "number", label: "Price", value: 3 },
  { kind: "date", label: "Start", value: "2024-05-01" },
  { kind: "check", label: "Admin" },
  { kind: "choice", label: "Shell", items: ["sh", "bash", "zsh"] },
  { kind: "file", label: "Photo", value: "/a b" },
];

Deno.test("a form is filled in with the keyboard alone, and Enter accepts from any field", async () => {
  const steps = "a Tab p w Tab 2 period 5 Tab Up Tab Tab space Tab Down Return";
  assert.deepEqual(await answer(dialogs.form("New", FIELDS), drawn, steps), {
    "Name <b>": "a",
    "Password": "pw",
    "Price": 2.5,
    "Start": "2024-05-02",
    "Admin": true,
    "Shell": "bash",
    "Photo": "/a b",
  });
  assert.deepEqual(await answer(dialogs.form("New", [FIELDS[4]]), "Return"), { Admin: false });
  // Escape and Enter belong to an open drop-down.
  let earlier;
  const noteWindows = () => {
    earlier = allWindows();
  };
  const isOpen = () => allWindows().some((xid) => !earlier.includes(xid) && isShown(xid));
  const open = ["space", () => until(isOpen)];
  // GTK takes the focus out of a closed drop-down only at its next frame, and a key before that is lost.
  const focusIsInSight = () => gtk.gtk_widget_get_mapped(gtk.gtk_window_get_focus(Window.list().at(-1).handle));
  const closed = () => until(() => !isOpen() && focusIsInSight());
  const inDropDown = [noteWindows, ...open, "Escape", closed, ...open, "Down Return", closed, "Return"];
  assert.deepEqual(await answer(dialogs.form("New", [FIELDS[5]]), ...inDropDown), { Shell: "bash" });
  await refuses(dialogs.form("New", [FIELDS[0], FIELDS[0]]), /Two fields have the label/);
  await refuses(dialogs.form("New", Array(101).fill(FIELDS[0])), /limit is 100/);
});

Deno.test("a form's file chooser returns to the form, and goes with it", async () => {
  const titled = (title) => () => until(() => activeWindow() && xprop(activeWindow(), "_NET_WM_NAME") === title);
  const browse = [drawn, "Tab space", titled("Photo")];
  const cancelled = await answer(dialogs.form("New", [FIELDS[6]]), ...browse, "Escape", titled("Form"), "alt+o");
  assert.deepEqual(cancelled, { Photo: "/a b" });
  const stop = new AbortController();
  const aborted = answer(dialogs.form("New", [FIELDS[6]], { signal: stop.signal }), ...browse, () => stop.abort());
  await assert.rejects(aborted, { name: "AbortError" });
  await until(() => stackingOrder().length === 0);
});

Deno.test("no question outgrows the work area", async () => {
  await using _ = await addPanel("top", 300);
  const lines = "line\n".repeat(71);
  const fields = Array.from({ length: 60 }, (_, index) => ({ kind: "text", label: `Field ${index}` }));
  const fits = (xid) => {
    const { y, height } = visibleFrame(xid);
    assert.ok(y >= 300 && y + height <= 1024, `It is at ${y}, and ${height} high.`);
  };
  assert.equal(await answer(dialogs.confirm(lines), fits, "Return"), true);
  assert.equal(await answer(dialogs.choice(lines, ["a"]), fits, "Return"), "a");
  assert.equal((await answer(dialogs.form(lines, fields), fits, "a Return"))["Field 0"], "a");
});
