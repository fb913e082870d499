// Direct Monte Carlo: each particle feels p − 1 distinct particles, perhaps itself. Momentum drifts.
import { advanceOnGraph } from '../forces/graph';
import { drawDistinct } from '../random';
import { batchSize, particles } from '../setting';
import { drawn, everyone, setDrawnCount } from './lists';

export function mcPeriod(replicates: usize): void {
  const degree = batchSize - 1;
  for (let g: usize = 0; g < replicates; g++) {
    for (let i: usize = 0; i < particles; i++) drawDistinct(g, drawn + ((i * degree) << 2), degree);
    advanceOnGraph(everyone(g), drawn);
  }
  setDrawnCount(particles * degree);
}
