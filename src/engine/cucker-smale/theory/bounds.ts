// The theorems' bounds as curves over a case's times.
import { fitLine } from '../../analysis/inference';
import { curveOf, largest, type Summarised } from '../../analysis/summary';
import { rounded } from '../../base/text';
import { timesOf, type CommonParameters } from '../../case/parameters';
import { isFull, methodOf, methodsThat } from '../../methods';
import type { MethodEntry } from '../../methods/method';
import type { Constants, Withheld } from './constants';

export interface Bound {
  name: string;
  values: number[];
  /** The smallest C that the data needs, where the theorem gives none. */
  fitted?: number;
}

/** F, or NaN for a method that has none. */
export function factorOf(parameters: CommonParameters): number {
  return methodOf(parameters).theorems.factor?.(parameters) ?? NaN;
}

/** The rate at which E ssdV is guaranteed to decay. */
export function guaranteedRate(parameters: CommonParameters, { a, c1 }: Constants): number {
  return (parameters.particles / (parameters.particles - 1)) * (isFull(parameters) ? 2 * a : c1);
}

/** The rate at which the mean ssdV did decay, fitted while it stays clear of rounding. */
export function measuredRate(data: Summarised): number {
  const mean = curveOf(data, 'ssdV', 'mean');
  return -fitLine(
    timesOf(data.parameters),
    mean.map((value) => (value > 1e-22 * mean[0] ? Math.log(value) : NaN)),
  ).slope;
}

/** Bounds E ssdV. */
export function flockingBound(data: Summarised, constants: Constants): Bound {
  const { parameters } = data;
  const [start] = curveOf(data, 'ssdV', 'mean');
  const rate = guaranteedRate(parameters, constants);
  return { name: constants.theorem, values: timesOf(parameters).map((t) => start * Math.exp(-rate * t)) };
}

function fit(name: string, data: Summarised, shape: (t: number) => number): Bound {
  const shapes = timesOf(data.parameters).map(shape);
  const rms = curveOf(data, 'errorV', 'rms');
  const peak = largest(rms);
  // Once the error is mere rounding it stops decaying, and would inflate C without end.
  const fitted = largest(rms.map((value, k) => (value > 1e-12 * peak ? (value * value) / shapes[k] : 0)));
  return { name, fitted, values: shapes.map((value) => Math.sqrt(fitted * value)) };
}

/** Bounds the root mean square of errorV: Theorem 3 for `rbm-r`, its remark for `rbm-1`. */
export function errorBound(data: Summarised, { a, c1, c2, c3 }: Constants): Bound | Withheld {
  const { tau } = data.parameters;
  const { error } = methodOf(data.parameters).theorems;
  const factor = factorOf(data.parameters);
  if (!error) return { withheld: `the error bounds are for ${methodsThat(({ theorems }) => theorems.error)}` };
  if (error === 'without replacement')
    return fit('RBM-1 remark', data, (t) => (tau * factor + tau * tau) * Math.exp(-c1 * t));
  if (c2 <= 0) return { withheld: `the period is too large: κψ₀τ = ${rounded(a * tau)} is not below 1` };
  return fit('Theorem 3', data, (t) => tau * factor * Math.exp(-c3 * t) + tau * tau * Math.exp((-c3 * t) / 2));
}

/** The earlier bound of Ha et al. (2021) on the same quantity, which does not decay to zero. */
export function haBound(data: Summarised, { a }: Constants): Bound | Withheld {
  const { tau } = data.parameters;
  const covered = ({ theorems }: MethodEntry): boolean => theorems.error === 'without replacement';
  if (!covered(methodOf(data.parameters))) return { withheld: `the bound of Ha et al. is for ${methodsThat(covered)}` };
  return fit('Ha et al.', data, (t) => Math.exp(-a * t) + tau * tau + tau * factorOf(data.parameters));
}
