// RBM-1: a uniform random partition into batches of p, each advanced by τ. Conserves momentum.
import { advanceBatches } from '../forces/batches';
import { shuffle } from '../random';
import { batchSize, particles } from '../setting';
import { drawn, setDrawnCount } from './lists';

export function rbm1Period(replicates: usize): void {
  // The last batch is smaller, unless it would be a single particle, which joins the one before.
  const leftover = particles % batchSize;
  const last = leftover == 1 ? batchSize + 1 : leftover;
  const whole = (particles - last) / batchSize;
  for (let g: usize = 0; g < replicates; g++) {
    // Whoever is next may lead a pair: a uniform partner alone makes the pairing uniform.
    if (batchSize == 2 && last == 0) shuffle(g, whole, 2);
    else shuffle(g, particles, 1);
  }
  setDrawnCount(replicates * particles);
  if (last == 0) {
    advanceBatches(drawn, replicates * whole, batchSize);
    return;
  }
  for (let g: usize = 0; g < replicates; g++) {
    const list = drawn + ((g * particles) << 2);
    advanceBatches(list, whole, batchSize);
    advanceBatches(list + ((whole * batchSize) << 2), 1, last);
  }
}
