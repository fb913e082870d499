// One period of each method, given what was drawn.
import type { Method } from '../methods';
import { advance, type Dynamics, type Flock } from './model';

type Period = (flock: Flock, drawn: number[], p: number, dynamics: Dynamics) => Flock;

function cut(list: number[], size: number): number[][] {
  return Array.from({ length: Math.ceil(list.length / size) }, (_, k) => list.slice(k * size, (k + 1) * size));
}

/** Solves the model on each batch's members alone, one batch after another. */
export function advanceBatches(start: Flock, batches: number[][], dynamics: Dynamics): Flock {
  return batches.reduce(
    (flock, batch) =>
      advance(
        flock,
        flock.x.map((_, i) => (batch.includes(i) ? batch.filter((j) => j !== i) : [])),
        dynamics,
      ),
    start,
  );
}

export const PERIODS: Record<Method, Period> = {
  full: (flock, _drawn, _p, dynamics) => advanceBatches(flock, [flock.x.map((_, i) => i)], dynamics),

  'rbm-1': (flock, permutation, p, dynamics) => {
    const batches = cut(permutation, p);
    if (permutation.length % p === 1) batches.push(batches.splice(-2).flat());
    return advanceBatches(flock, batches, dynamics);
  },

  'rbm-r': (flock, drawn, p, dynamics) => advanceBatches(flock, cut(drawn, p), dynamics),

  mc: (flock, drawn, p, dynamics) => advance(flock, cut(drawn, p - 1), dynamics),
};
