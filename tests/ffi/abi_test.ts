// The only test that needs a C compiler, headers and GIR files. `scripts/test --trixie` covers the optional symbols.
import assert from "node:assert/strict";
import { loadLibrary } from "../../ffi/mod.ts";
import { availabilityMismatches, missingFunctions } from "./abi/availability.ts";
import { constants, functions, structs } from "./abi/claims.ts";
import { GTK_MINOR } from "./abi/compiler.ts";
import { signatureMismatches } from "./abi/signatures.ts";
import { constantMismatches, layoutMismatches } from "./abi/values.ts";

// Pins GTK, which would not survive being unloaded.
loadLibrary();

function assertNone(mismatches) {
  assert.ok(mismatches.length === 0, `\n${mismatches.join("\n")}`);
}

Deno.test("has every window, surface, toplevel and popup function", () => assertNone(missingFunctions(functions)));

Deno.test("gives each function the signature in its header", () => assertNone(signatureMismatches(functions)));

Deno.test("marks as optional the functions newer than GTK 4.8 and no others", () => {
  assertNone(availabilityMismatches(functions));
});

Deno.test("gives each constant the value in its header", () => {
  assert.ok(constants.some(([name]) => name === "PropertyNotify"));
  assertNone(constantMismatches(constants));
});

Deno.test("gives each struct its real size and offsets", () => assertNone(layoutMismatches(structs)));

const entry = (name, parameters, result, optional = false) => ({ name, parameters, result, optional, file: "wrong" });

Deno.test("notices a function that is left out", () => {
  const left = missingFunctions(functions.filter(({ name }) => name !== "gdk_popup_present"));
  assert.ok(left.includes("gdk_popup_present"));
});

Deno.test("notices each kind of wrong signature", () => {
  const wrong = [
    [entry("gtk_window_get_modal", ["pointer"], "bool"), /result is gboolean \(i32\)/],
    [entry("gtk_window_set_title", ["pointer"], "void"), /takes 2 parameters, not 1/],
    [entry("gtk_window_present", ["pointer", "u32"], "void"), /takes 1 parameters, not 2/],
    [entry("gtk_window_close", ["u64"], "void"), /parameter 1 is GtkWindow \*/],
    [entry("gtk_widget_set_opacity", ["pointer", "f32"], "void"), /parameter 2 is double \(f64\)/],
    [entry("gtk_window_present_with_time", ["pointer", "i32"], "void"), /parameter 2 is guint32 \(u32\)/],
    [entry("XMapWindow", ["pointer", "u32"], "i32"), /parameter 2 is Window \(u64\)/],
    [entry("cairo_region_destroy", ["pointer"], "pointer"), /result is void/],
    [entry("getenv", ["buffer"], "i32"), /result is char \*/],
    [entry("g_object_set", ["pointer", "buffer", "f64", "pointer"], "void"), /variadic/],
  ];
  const mismatches = signatureMismatches(wrong.map(([claim]) => claim));
  assert.equal(mismatches.length, wrong.length, mismatches.join("\n"));
  wrong.forEach(([, expected], index) => assert.match(mismatches[index], expected));
});

Deno.test("notices a misspelt name, a macro and a wrong optional mark", () => {
  const problem = (name, optional) => availabilityMismatches([entry(name, [], "void", optional)]).join();
  assert.match(problem("gtk_window_maximise", false), /in no header/);
  assert.match(problem("g_signal_connect", false), /in no header/);
  assert.match(problem("gtk_window_maximize", true), /must not be optional/);
  assert.match(problem("gtk_window_is_suspended", false), GTK_MINOR < 12 ? /in no header/ : /must be optional/);
  if (GTK_MINOR >= 18) assert.match(problem("gtk_window_is_suspenders", true), /not listed/);
});

Deno.test("notices a wrong constant, size and offset", () => {
  const [value, name] = constantMismatches([["MapNotify", 18], ["GDK_TOPLEVEL_STATE_MAXIMISED", 2], ["Above", 0]]);
  assert.equal(value, "MapNotify is 19, not 18");
  assert.match(name, /MAXIMISED is in no header/);
  assert.deepEqual(layoutMismatches({ GdkRectangle: { size: 32, fields: { x: 0, width: 4 } } }), [
    "sizeof(GdkRectangle) is 16, not 32",
    "offsetof(GdkRectangle, width) is 8, not 4",
  ]);
});
