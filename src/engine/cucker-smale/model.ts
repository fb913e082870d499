// The built-in Cucker-Smale model, as the engine sees it.
import { once } from '../base/once';
import { rounded } from '../base/text';
import type { Costs, Model } from '../case/model';
import { standardObservables } from '../case/observables';
import { FLOCK_AS_TEXT } from '../typed/model';
import { stepLoad } from './kernels/examine';
import { FLOCK_FIELDS, type CuckerSmaleParameters } from './parameters';
import { flockLayout, flockSolver } from './solver';

export const FLOCK_OBSERVABLES = standardObservables(FLOCK_FIELDS);

function costsOf({ particles, dimension, model, summation }: CuckerSmaleParameters): Costs {
  const usual = model.kernel.type === 'power' && model.kernel.beta === 0.25;
  const pair = (1.2 + 0.5 * dimension + (usual ? 0 : 2)) * 1e-9;
  const direct = ((particles * particles) / 2) * pair;
  const fast = dimension === 1 ? particles * 6e-8 : 0.05 + particles * 1e-6;
  return { pair, particle: dimension * 1e-9, all: summation === 'fast' ? Math.min(direct, fast) : direct };
}

/** What is wrong with the step, if it is too large for Euler's invariants. */
export function stepAdvice(parameters: CuckerSmaleParameters, allowed = 1): string | undefined {
  const load = stepLoad(parameters);
  if (load <= allowed) return undefined;
  return `κ·ψ·dt reaches ${rounded(load)}, and should be at most 1. Use dt ≤ ${rounded(parameters.dt / load, 2)}.`;
}

function likelyCause(parameters: CuckerSmaleParameters): string {
  const advice = stepAdvice(parameters);
  if (advice) return `The step is too large: ${advice}`;
  if (parameters.model.kernel.type === 'expression')
    return 'The formula was negative or not finite at a distance that the run reached. Check it, or set a floor.';
  return 'The numbers outgrew float64. Rescale the initial state.';
}

export function cuckerSmale(parameters: CuckerSmaleParameters): Model {
  const { particles, dimension, integrator, summation } = parameters;
  return {
    text: FLOCK_AS_TEXT,
    fields: FLOCK_FIELDS,
    observables: FLOCK_OBSERVABLES,
    contracting: 'v',
    layout: () => flockLayout(dimension),
    costs: () => costsOf(parameters),
    workBytes: (together, exact) =>
      together * dimension * 8 * (exact ? 11 : integrator === 'rk4' ? 7 : 3) +
      (summation === 'fast' ? particles * (80 + 48 * dimension) : 0),
    solver: (stage) => flockSolver(parameters, stage),
    causeOf: once(() => likelyCause(parameters)),
  };
}
