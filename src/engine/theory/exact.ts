// Exact expectations for a constant kernel under Euler.
import { periodOfRecord, recordsOf, substepsOf, type Parameters } from '../design/parameters';
import type { Withheld } from './constants';

/** At each record, as multiples of ssdV(0). */
export interface Expectation {
  ssdV: number[];
  errorVSquared: number[];
}

export function exactExpectation(parameters: Parameters): Expectation | Withheld {
  const { model, method, particles: n, dt, integrator } = parameters;
  const p = method === 'full' ? n : parameters.batchSize;
  if (model.kernel.type !== 'constant') return { withheld: 'exact values need the constant kernel' };
  if (integrator !== 'euler' || method === 'mc')
    return { withheld: 'exact values need Euler, and a method other than mc' };
  if (n % p) return { withheld: 'exact values need p to divide N' };
  const rate = model.coupling * Math.max(model.kernel.value ?? 1, model.kernel.floor ?? 0);
  const substeps = substepsOf(parameters);
  const g = (1 - (rate * dt * p) / (p - 1)) ** substeps;
  const keep = (n - p) / ((method === 'rbm-1' ? p : 1) * (n - 1));
  const expectation: Expectation = { ssdV: [], errorVSquared: [] };
  for (let record = 0; record < recordsOf(parameters); record++) {
    const k = periodOfRecord(parameters, record);
    const m = method === 'rbm-1' ? k : (k * n) / p;
    const f =
      parameters.reference === 'exact'
        ? Math.exp((-rate * k * parameters.tau * n) / (n - 1))
        : (1 - (rate * dt * n) / (n - 1)) ** (substeps * k);
    const first = (keep + (1 - keep) * g) ** m;
    const second = (keep + (1 - keep) * g * g) ** m;
    expectation.ssdV.push(second);
    // M₂ − 2M₁f + f² as variance and bias, which are exactly 0 where they should be.
    const variance = keep && Math.max(0, second - first * first);
    const bias = keep || parameters.reference === 'exact' ? first - f : 0;
    expectation.errorVSquared.push((variance + bias * bias) / 2);
  }
  return expectation;
}
