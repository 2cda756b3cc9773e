const LAPS = 5;

/** The titles to set in turn. They differ, so that each call is a change. */
export const TITLES = ["Compiling main.c", "Linking the program"] as const;

/** Prints the nanoseconds a call of each lap. `run` returns how many of its calls had their effect. */
export function laps(run: (count: number) => number): void {
  const count = Number(Deno.args[1]);
  for (let lap = 0; lap < LAPS; lap++) {
    const started = performance.now();
    if (run(count) !== count) throw new Error("The work was not done.");
    console.log((performance.now() - started) * 1e6 / count);
  }
}
