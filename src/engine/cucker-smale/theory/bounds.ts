// The flocking bounds as curves over a case's times.
import { fitLine } from '../../analysis/inference';
import { curveOf, type Summarised } from '../../analysis/summary';
import { timesOf, type CommonParameters } from '../../case/parameters';
import { isFull } from '../../methods';
import { conditionText, flockingCondition, reachOfIntegral } from '../kernels/examine';
import type { CuckerSmaleParameters } from '../parameters';
import { coveredKernel, type Constants } from './constants';
import { isWithheld, type Withheld } from './coverage';
import type { Start } from './start';
import { steppedRate } from './steps';

export interface Bound {
  name: string;
  values: number[];
}

/** The rate at which E ssdV is guaranteed to decay. */
export function guaranteedRate(parameters: CommonParameters, { a, c1 }: Constants): number {
  const gain = parameters.particles / (parameters.particles - 1);
  return isFull(parameters) ? 2 * steppedRate(parameters, gain * a) : gain * c1;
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

/** What the flocking condition concludes of the full system: D(X) ≤ x∞, and D(V) decays at the rate κψ(x∞). */
export function diameterBounds(
  parameters: CuckerSmaleParameters,
  start: Start,
): { reach: number; rate: number; diameterX: number[]; diameterV: number[] } | Withheld {
  if (!isFull(parameters))
    return { withheld: "the flocking condition's bounds on the diameters are for the full system" };
  if (parameters.initial.perReplicate)
    return { withheld: 'each initial state has its own x∞, and here each replicate draws one' };
  const kernel = coveredKernel(parameters);
  if (isWithheld(kernel)) return kernel;
  const condition = flockingCondition(parameters, start.diameterX, start.diameterV);
  if (!condition.holds) return { withheld: `t${conditionText(condition).slice(1)}` };
  const { coupling } = parameters.model;
  const reach = reachOfIntegral(kernel.psi, start.diameterX, (2 * start.diameterV) / coupling);
  const rate = steppedRate(parameters, coupling * kernel.psi(reach));
  const times = timesOf(parameters);
  return {
    reach,
    rate,
    diameterX: times.map(() => reach),
    diameterV: times.map((t) => start.diameterV * Math.exp(-rate * t)),
  };
}
