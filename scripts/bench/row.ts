import type { Stage } from "./stage.ts";

/** The median of each contender. Ours is named {@link OURS}. */
export type Figures = Record<string, number>;

export const OURS = "gtkwin";

/** How our figure compares, and whether that is good enough. */
export interface Verdict {
  ratio?: string;
  target?: string;
  met?: boolean;
}

/** One line of the table. */
export interface Row {
  /** What a filter on the command line matches. */
  name: string;
  work: string;
  unit: string;
  measure(stage: Stage): Promise<Figures>;
  judge?(figures: Figures): Verdict;
}

export function median(samples: readonly number[]): number {
  const sorted = samples.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/**
 * The median of each contender over some rounds, after one that only warms the caches. They take turns, and each round
 * starts with the next one, so that a busy spell of the machine falls on all alike.
 */
export async function race<T>(
  rounds: number,
  contenders: Record<string, T>,
  sample: (contender: T) => Promise<number[]>,
): Promise<Figures> {
  const entries = Object.entries(contenders).map(([name, contender]) => ({ name, contender, taken: [] as number[] }));
  for (let round = 0; round <= rounds; round++) {
    for (let turn = 0; turn < entries.length; turn++) {
      const { contender, taken } = entries[(round + turn) % entries.length];
      const samples = await sample(contender);
      if (round > 0) taken.push(...samples);
    }
  }
  return Object.fromEntries(entries.map(({ name, taken }) => [name, median(taken)]));
}

/** Judges our time as a speed: at least `factor` times that of the quickest of these rivals, if there is one. */
export function fasterThan(rivals: readonly string[], factor?: number): (figures: Figures) => Verdict {
  return (figures) => {
    const [best] = rivals.toSorted((a, b) => figures[a] - figures[b]);
    const ratio = figures[best] / figures[OURS];
    const goal = factor === undefined ? {} : { target: `≥ ${factor}x`, met: ratio >= factor };
    return { ratio: `${ratio.toFixed(2)}x as fast as ${best}`, ...goal };
  };
}

/** Judges our time as a share of a rival's: at most `limit`, if there is one. */
export function timeOf(rival: string, limit?: number): (figures: Figures) => Verdict {
  return (figures) => {
    const ratio = figures[OURS] / figures[rival];
    const goal = limit === undefined ? {} : { target: `≤ ${limit}x`, met: ratio <= limit };
    return { ratio: `${ratio.toFixed(2)}x ${rival}`, ...goal };
  };
}
