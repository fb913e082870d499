// One period of any method, given its batches.
import { METHODS, type Method } from '../../methods';
import { advance, type PlainDynamics, type PlainFlock } from './model';

/** Solves the model on each batch's members alone, one batch after another. */
export function advanceBatches(start: PlainFlock, batches: number[][], dynamics: PlainDynamics): PlainFlock {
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

export function plainPeriod(
  method: Method,
  flock: PlainFlock,
  batches: number[][],
  dynamics: PlainDynamics,
): PlainFlock {
  return (METHODS[method].partners === 'drawn' ? advance : advanceBatches)(flock, batches, dynamics);
}
