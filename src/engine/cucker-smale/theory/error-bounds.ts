// The bounds on E errorV². Each has a constant C that the paper leaves open, so only its shape is known.
import { curveOf, largest, type Summarised } from '../../analysis/summary';
import { rounded } from '../../base/text';
import { timesOf, type CommonParameters } from '../../case/parameters';
import { methodOf, methodsThat } from '../../methods';
import type { MethodEntry } from '../../methods/method';
import type { Constants } from './constants';
import { factorOf, type Withheld } from './coverage';

export interface ErrorShape {
  name: string;
  /** The logarithm of the bound over C, which underflows nowhere. */
  log(t: number): number;
}

type Rates = Pick<Constants, 'a' | 'c1' | 'c2'>;

/** Theorem 3 for `rbm-r`, its remark for `rbm-1`. `sharp` takes N/(N−1)·C₁ for C₁, as the paper allows. */
export function errorShape(parameters: CommonParameters, { a, c1, c2 }: Rates, sharp = false): ErrorShape | Withheld {
  const { tau, particles } = parameters;
  const { error } = methodOf(parameters).theorems;
  const factor = factorOf(parameters);
  const [rate, suffix] = sharp ? [(c1 * particles) / (particles - 1), ', sharper C₁'] : [c1, ''];
  if (!error) return { withheld: `the error bounds are for ${methodsThat(({ theorems }) => theorems.error)}` };
  if (error === 'without replacement')
    return { name: `RBM-1 remark${suffix}`, log: (t) => Math.log(tau * factor + tau * tau) - rate * t };
  if (c2 <= 0) return { withheld: `the period is too large: κψ₀τ = ${rounded(a * tau)} is not below 1` };
  const half = Math.min(rate, 2 * c2) / 2;
  return {
    name: `Theorem 3${suffix}`,
    log: (t) => Math.log(tau * factor * Math.exp(-half * t) + tau * tau) - half * t,
  };
}

/** The earlier bound of Ha et al. (2021), which does not decay to zero. */
export function haShape(parameters: CommonParameters, { a }: Rates): ErrorShape | Withheld {
  const { tau } = parameters;
  const covered = ({ theorems }: MethodEntry): boolean => theorems.error === 'without replacement';
  if (!covered(methodOf(parameters))) return { withheld: `the bound of Ha et al. is for ${methodsThat(covered)}` };
  return { name: 'Ha et al.', log: (t) => Math.log(Math.exp(-a * t) + tau * tau + tau * factorOf(parameters)) };
}

/** The smallest C with which the shape covers the case's mean square error. */
export function neededConstant(data: Summarised, shape: ErrorShape): number {
  const times = timesOf(data.parameters);
  const rms = curveOf(data, 'errorV', 'rms');
  const peak = largest(rms);
  // Once the error is mere rounding it stops decaying, and would inflate C without end.
  return largest(
    rms.map((value, k) => (value > 1e-12 * peak ? Math.exp(2 * Math.log(value) - shape.log(times[k])) : 0)),
  );
}
