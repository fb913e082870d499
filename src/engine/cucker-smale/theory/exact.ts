// Exact expectations for a constant kernel.
import { periodOfRecord, recordsOf, substepsOf, type CommonParameters } from '../../case/parameters';
import { isFull, methodOf } from '../../methods';
import type { Theorems } from '../../methods/method';
import type { CuckerSmaleParameters } from '../parameters';
import { ratesOf } from './constants';
import { isWithheld, theoremsOf, type Withheld } from './coverage';
import { errorShape } from './error-bounds';
import { amplification } from './steps';

/** At each record, as multiples of ssdV(0). */
export interface Expectation {
  ssdV: number[];
  errorVSquared: number[];
}

export function exactExpectation(parameters: CuckerSmaleParameters): Expectation | Withheld {
  const { model, particles: n, dt, integrator } = parameters;
  const p = isFull(parameters) ? n : parameters.batchSize;
  const theorems = theoremsOf(parameters);
  if (model.kernel.type !== 'constant') return { withheld: 'exact values need the constant kernel' };
  if (isWithheld(theorems)) return theorems;
  const exact = theorems.exact as NonNullable<Theorems['exact']>;
  const rate = model.coupling * Math.max(model.kernel.value ?? 1, model.kernel.floor ?? 0);
  const substeps = substepsOf(parameters);
  const g = amplification(integrator, (rate * dt * p) / (p - 1)) ** substeps;
  const expectation: Expectation = { ssdV: [], errorVSquared: [] };
  for (let record = 0; record < recordsOf(parameters); record++) {
    const k = periodOfRecord(parameters, record);
    const { keep, steps: m } = exact(parameters, k);
    const f =
      parameters.reference === 'exact'
        ? Math.exp((-rate * k * parameters.tau * n) / (n - 1))
        : amplification(integrator, (rate * dt * n) / (n - 1)) ** (substeps * k);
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

/** ln(E errorV² / ssdV(0)) after k periods of the exact flow with κψ = 1, for a method that has exact values. */
export function logErrorOfFlow(parameters: CommonParameters, k: number): number {
  const { particles: n, batchSize: p, tau } = parameters;
  const { keep, steps } = (methodOf(parameters).theorems.exact as NonNullable<Theorems['exact']>)(parameters, k);
  const [first, second] = [1, 2].map(
    (power) => steps * Math.log1p((1 - keep) * Math.expm1((-power * tau * p) / (p - 1))),
  );
  const bias = Math.exp(first - second / 2) - Math.exp((-k * tau * n) / (n - 1) - second / 2);
  return second + Math.log((bias * bias - Math.expm1(2 * first - second)) / 2);
}

/** The least C/ssdV(0) with which the error bound covers that error for all time, at `share` of its stated rates. */
export function leastConstant(parameters: CommonParameters, share = 1): number {
  const { batchSize, tau } = parameters;
  const shape = errorShape(parameters, ratesOf(1, batchSize, tau));
  if (isWithheld(shape)) return NaN;
  let most = -Infinity;
  // The ratio is smooth, and falls again once t is beyond both N and 1/τ.
  for (let k = 1; k * tau < 1e7; k = Math.ceil(1.005 * k))
    most = Math.max(most, logErrorOfFlow(parameters, k) - shape.log(share * k * tau));
  return Math.exp(most);
}
