// Runs random sequences of operations. It prints each step first, so that a crash leaves the way to it.
import * as fc from "fast-check";
import { closureCount } from "../../../api/runtime/signals.ts";
import { assertTakesInput } from "../../interaction/real_input.ts";
import { until } from "../../support/mod.ts";
import { operations, pick } from "./operations.ts";
import { Deliberate, here, World } from "./world.ts";

const [seed, numRuns] = Deno.args.map(Number);
const totals = { steps: 0, promises: 0 };
const names = fc.constantFrom(
  ...Object.keys(operations),
  "open",
  "show",
  "show",
  "set",
  "setParent",
  "popup",
  "listen",
  "pressWidget",
  "pressWidget",
  "pressWidget",
);
const number = fc.noBias(fc.nat(9999));
const call = fc.record({ name: fc.noBias(names), target: number, second: number, n: number });
const pause = fc.noBias(fc.constantFrom("none", "none", "microtask", "timer", "frame", "shown"));
const sequences = fc.array(fc.record({ call, reaction: call, pause }), { minLength: 20, maxLength: 50 });

addEventListener("error", (event) => event.error instanceof Deliberate && event.preventDefault());

function perform(world, { name, target, second, n }, reaction, indent = "") {
  // Mostly the living, or late steps would meet nothing but errors.
  const alive = world.models.filter((model) => model.alive);
  if (alive.length === 0 && !indent) alive.push(world.create({}));
  const [model, other] = [target, second].map((at) => pick(at % 7 && alive.length ? alive : world.models, at));
  const react = () => void (reaction && world.reactions-- > 0 && perform(world, reaction, null, "  in a listener: "));
  console.log(`${indent}${name} window ${world.models.indexOf(model)} other ${world.models.indexOf(other)} n ${n}`);
  totals.steps++;
  world.attempt(name, () => operations[name]({ world, model, win: model.win, other, n, react }));
}

async function rest(world, pause) {
  if (pause !== "none") console.log(`wait: ${pause}`);
  if (pause === "microtask") await Promise.resolve();
  else if (pause === "shown") {
    await until(() => ![...world.pending.values()].some((name) => /open|show|press/.test(name)), { timeout: 30_000 });
  } else if (pause !== "none") await new Promise((resolve) => setTimeout(resolve, pause === "frame" ? 17 : 0));
}

let closures;
await fc.assert(
  fc.asyncProperty(sequences, async (steps) => {
    console.log("--- a new sequence");
    const world = new World();
    for (const { call, reaction, pause } of steps) {
      perform(world, call, reaction);
      await rest(world, pause);
      world.check();
    }
    console.log("finish");
    await world.finish();
    if (here.env.DISPLAY) await assertTakesInput(here);
    closures ??= closureCount();
    await until(() => closureCount() <= closures, { message: () => `${closureCount()} closures to be ${closures}` });
    totals.promises += world.promises;
  }),
  // A failed sequence leaves windows behind, which would mislead the search for a shorter one.
  { seed, numRuns, endOnFailure: true },
).catch((error) => {
  console.error(error.cause ?? error);
  Deno.exit(1);
});
console.log(JSON.stringify(totals));
