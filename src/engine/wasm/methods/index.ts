import { MethodCode } from '../../codes';
import { allocateBatches } from '../forces/batches';
import { allocate } from '../memory';
import { decks } from '../random';
import { batchSize, group, method, particles } from '../setting';
import { fullPeriod } from './full';
import { allocateLists } from './lists';
import { mcPeriod } from './mc';
import { rbm1Period } from './rbm-1';
import { allocateLevels, rbmRPeriod } from './rbm-r';

export function allocateMethod(): void {
  const together = method == MethodCode.Full || method == MethodCode.Mc;
  allocateBatches(together ? particles : batchSize + 1);
  const capacity =
    method == MethodCode.Mc ? particles * (batchSize - 1) : together ? 0 : group * (particles + batchSize);
  // RBM-1's batches are its shuffled decks themselves.
  allocateLists(method == MethodCode.Rbm1 ? decks : allocate(capacity << 2));
  if (method == MethodCode.RbmR) allocateLevels();
}

export function advancePeriod(replicates: usize, period: u32): void {
  switch (method) {
    case MethodCode.Full:
      fullPeriod(replicates);
      break;
    case MethodCode.Rbm1:
      rbm1Period(replicates);
      break;
    case MethodCode.RbmR:
      rbmRPeriod(replicates, period);
      break;
    case MethodCode.Mc:
      mcPeriod(replicates);
      break;
    default:
      unreachable();
  }
}
