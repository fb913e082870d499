// The full system: all N particles as one batch. Conserves momentum.
import { advanceInColumns } from '../forces/batches';
import { particles } from '../setting';
import { everyone } from './lists';

export function fullPeriod(replicates: usize): void {
  for (let g: usize = 0; g < replicates; g++) advanceInColumns(everyone(g), particles);
}
