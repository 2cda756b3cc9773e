// Tries every bad value in every place. It prints each try first, so that a crash says which, and at the end the faults.
import assert from "node:assert/strict";
import { windowOptions } from "../../../api/model/options/table.ts";
import { GtkwinError, Window } from "../../../mod.ts";
import { xprop } from "../../support/mod.ts";
import { membersOf, replacements, subjects } from "./calls.ts";
import { Hostile, NEVER_VALID, VALUES } from "./values.ts";

const WRONG_THIS = "a wrong this";
const here = { env: Deno.env.toObject() };
const faults = [];
let tries = 0;

/** Returns whether the call was refused as invalid, or with the caller's own error. */
async function attempt(place, kind, call) {
  console.log(place, kind);
  tries++;
  try {
    // Some valid calls wait for ever.
    const result = await Promise.race([Promise.try(call), new Promise((resolve) => setImmediate(resolve))]);
    if (NEVER_VALID.includes(kind)) faults.push(`${place} took ${kind}`);
    (result?.[Symbol.dispose] ?? result?.return)?.call(result);
    return false;
  } catch (error) {
    // As with any class, JavaScript itself refuses a `this` that lacks the private fields.
    if (kind === WRONG_THIS && error instanceof TypeError) return true;
    if (!(error instanceof GtkwinError || error instanceof Hostile)) faults.push(`${place} with ${kind}: ${error}`);
    else if (error.message.length > 1000) faults.push(`${place} with ${kind}: a message that is too long`);
    return error instanceof Hostile || error.code === "invalid";
  }
}

async function tryOptions() {
  const shown = await Window.open({ title: "Before", text: "Before" });
  for (const name of Object.keys(windowOptions)) {
    for (const [kind, value] of Object.entries(VALUES)) {
      await attempt(`new Window({ ${name} })`, kind, () => new Window({ [name]: value }));
      assert.equal(Window.list().length, 1);
      const [title, text] = [shown.title, shown.text] = ["Before", "Before"];
      const changes = { title: "After", text: "After", [name]: value };
      const refused = await attempt(`set({ ${name} })`, kind, () => shown.set(changes, { timeout: 40 }));
      if (refused && (shown.title !== title || shown.text !== text)) faults.push(`set({ ${name} }) half took ${kind}`);
    }
  }
  shown.title = "Last";
  await shown.set({ title: "Never", image: "/no/such/file" }).catch(() => {});
  if (shown.xid) assert.equal(xprop(shown.xid, "_NET_WM_NAME", here), "Last");
  shown.destroy();
}

async function tryMembers(label, subject, calls) {
  const [members, windowsBefore] = [membersOf(subject), Window.list().length];
  const methods = Object.keys(members).filter((name) =>
    typeof members[name].value === "function" && /^[a-z]/.test(name)
  );
  assert.deepEqual(methods.sort(), Object.keys(calls).sort(), `list every method of ${label} in calls.ts`);
  for (const [kind, value] of Object.entries(VALUES)) {
    for (const [name, { set }] of Object.entries(members)) {
      if (set) await attempt(`${label}.${name} =`, kind, () => void (subject[name] = value));
    }
  }
  for (const [name, valid] of Object.entries(calls)) {
    for (const [kind, value] of Object.entries(VALUES)) {
      // Opening the inspector takes seconds.
      if (name === "setInspectorVisible" && value === true) continue;
      for (const [path, args] of replacements(valid, value)) {
        await attempt(`${label}.${name}${path}`, kind, () => subject[name](...args));
        // A question with no timeout would stay, and slow all that follows.
        if (label === "dialogs") Window.list().slice(windowsBefore).forEach((win) => win.destroy());
      }
    }
  }
  for (const [name, { value, get, set }] of Object.entries(members)) {
    for (const member of [name in calls && value, get, set].filter(Boolean)) {
      for (const self of [undefined, {}, Object.create(subject)]) {
        await attempt(`${label}.${name}`, WRONG_THIS, () => member.call(self, ...calls[name] ?? []));
      }
    }
  }
}

await tryOptions();
const all = await subjects();
all.window[0].on("close-request", (event) => event.preventDefault());
for (const [label, [subject, calls]] of Object.entries(all)) await tryMembers(label, subject, calls);
console.log(JSON.stringify({ tries, faults }));
Deno.exit();
