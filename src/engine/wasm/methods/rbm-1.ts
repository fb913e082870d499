// RBM-1: a uniform random partition into batches of p, each advanced by τ. Conserves momentum.
import { advanceBatches } from '../forces/batches';
import { closeStream, drawDistinct, openStream } from '../random';
import { batchSize, particles } from '../setting';
import { drawn, setDrawnCount } from './lists';

export function rbm1Period(replicates: usize): void {
  // The last batch is smaller, unless it would be a single particle, which joins the one before.
  const leftover = particles % batchSize;
  const last = leftover == 1 ? batchSize + 1 : leftover;
  const whole = (particles - last) / batchSize;
  for (let g: usize = 0; g < replicates; g++) {
    openStream(g);
    drawDistinct(g, drawn + ((g * particles) << 2), particles);
    closeStream(g);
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
