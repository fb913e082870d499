// A user's own batches, in the order that they are advanced.

/** Entry k of a list of starts is where item k begins among the things it is made of. The last is their number. */
export interface BatchArrays {
  /** Particles, from 0. */
  members: Int32Array;
  batchStarts: Int32Array;
  periodStarts: Int32Array;
  replicateStarts: Int32Array;
}

export interface BatchList extends BatchArrays {
  /** The sizes that its batches have, rising. */
  sizes: number[];
  /** Whether no two batches of a period share a particle. */
  disjoint: boolean;
  /** The most members in one period. */
  widest: number;
}

/** What a case keeps of its list, so that it can be sized without it. */
export interface Listed {
  /** One serves every run. */
  replicates: number;
  widest: number;
  /** The most batches that one particle is in, during a run. */
  turns: number;
}

/** By replicate, period, batch and member. */
export type NestedBatches = number[][][][];

const lengthOf = (starts: Int32Array): number => starts.length - 1;

export function replicatesIn({ replicateStarts }: BatchArrays): number {
  return lengthOf(replicateStarts);
}

/** The period's place in `periodStarts`. Replicates count from 1, and periods from 0. */
export function periodIn(list: BatchArrays, replicate: number, period: number): number {
  return list.replicateStarts[replicatesIn(list) > 1 ? replicate - 1 : 0] + period;
}

export function batchesIn({ members, batchStarts, periodStarts }: BatchArrays, period: number): Int32Array[] {
  const first = periodStarts[period];
  return Array.from({ length: periodStarts[period + 1] - first }, (_, k) =>
    members.subarray(batchStarts[first + k], batchStarts[first + k + 1]),
  );
}

/** For arrays whose members are known to be in range. */
export function batchListOf(arrays: BatchArrays, particles: number): BatchList {
  const { members, batchStarts, periodStarts, replicateStarts } = arrays;
  const sizes = new Set<number>();
  for (let b = 0; b < lengthOf(batchStarts); b++) sizes.add(batchStarts[b + 1] - batchStarts[b]);
  const seenIn = new Int32Array(particles).fill(-1);
  let [disjoint, widest] = [true, 0];
  for (let period = 0; period < lengthOf(periodStarts); period++) {
    const [from, to] = [batchStarts[periodStarts[period]], batchStarts[periodStarts[period + 1]]];
    widest = Math.max(widest, to - from);
    for (let at = from; disjoint && at < to; at++) {
      disjoint = seenIn[members[at]] !== period;
      seenIn[members[at]] = period;
    }
  }
  return {
    members,
    batchStarts,
    periodStarts,
    replicateStarts,
    sizes: [...sizes].sort((a, b) => a - b),
    disjoint,
    widest,
  };
}

/** For each particle, the most batches that it is in during the first periods of any replicate. */
export function turnsIn(list: BatchArrays, particles: number, periods: number): Int32Array {
  const { members, batchStarts, periodStarts, replicateStarts } = list;
  const [most, turns] = [new Int32Array(particles), new Int32Array(particles)];
  for (const first of replicateStarts.subarray(0, -1)) {
    const own = members.subarray(batchStarts[periodStarts[first]], batchStarts[periodStarts[first + periods]]);
    for (const i of own) most[i] = Math.max(most[i], ++turns[i]);
    for (const i of own) turns[i] = 0;
  }
  return most;
}

export function nestedOf(list: BatchArrays): NestedBatches {
  const { replicateStarts: starts } = list;
  return Array.from({ length: lengthOf(starts) }, (_, r) =>
    Array.from({ length: starts[r + 1] - starts[r] }, (_, k) =>
      batchesIn(list, starts[r] + k).map((batch) => [...batch]),
    ),
  );
}

export function arraysOf(nested: NestedBatches): BatchArrays {
  const startsOf = (items: unknown[][]): Int32Array => {
    const starts = new Int32Array(items.length + 1);
    items.forEach(({ length }, k) => (starts[k + 1] = starts[k] + length));
    return starts;
  };
  const periods = nested.flat();
  const batches = periods.flat();
  return {
    members: Int32Array.from(batches.flat()),
    batchStarts: startsOf(batches),
    periodStarts: startsOf(periods),
    replicateStarts: startsOf(nested),
  };
}
