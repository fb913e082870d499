// Exact expectations for a constant kernel under Euler.
import { periodOfRecord, recordsOf, substepsOf } from '../../case/parameters';
import { isFull, methodOf, methodsThat } from '../../methods';
import type { CuckerSmaleParameters } from '../parameters';
import type { Withheld } from './constants';

/** At each record, as multiples of ssdV(0). */
export interface Expectation {
  ssdV: number[];
  errorVSquared: number[];
}

export function exactExpectation(parameters: CuckerSmaleParameters): Expectation | Withheld {
  const { model, particles: n, dt, integrator } = parameters;
  const p = isFull(parameters) ? n : parameters.batchSize;
  const { exact } = methodOf(parameters).theorems;
  if (model.kernel.type !== 'constant') return { withheld: 'exact values need the constant kernel' };
  if (integrator !== 'euler' || !exact)
    return {
      withheld: `exact values need Euler, and a method other than ${methodsThat(({ theorems }) => !theorems.exact)}`,
    };
  if (n % p) return { withheld: 'exact values need p to divide N' };
  const rate = model.coupling * Math.max(model.kernel.value ?? 1, model.kernel.floor ?? 0);
  const substeps = substepsOf(parameters);
  const g = (1 - (rate * dt * p) / (p - 1)) ** substeps;
  const expectation: Expectation = { ssdV: [], errorVSquared: [] };
  for (let record = 0; record < recordsOf(parameters); record++) {
    const k = periodOfRecord(parameters, record);
    const { keep, steps: m } = exact(parameters, k);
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
