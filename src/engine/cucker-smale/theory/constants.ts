import { rounded } from '../../base/text';
import { methodOf } from '../../methods';
import { examineKernel } from '../kernels/examine';
import type { CuckerSmaleParameters } from '../parameters';

export interface Constants {
  /** The name of the method's flocking bound. */
  theorem: string;
  psi0: number;
  /** Whether ψ₀ is ψ(largest diameterX seen), and so was found after the fact. */
  afterTheFact: boolean;
  /** κψ₀ */
  a: number;
  c1: number;
  c2: number;
  c3: number;
}

/** Theory is either given, or withheld with the reason. */
export type Withheld = { withheld: string };

export function isWithheld<T extends object>(value: T | Withheld): value is Withheld {
  return 'withheld' in value;
}

/** `largestDiameter` is only called if the kernel has no lower bound of its own. */
export function constantsOf(parameters: CuckerSmaleParameters, largestDiameter: () => number): Constants | Withheld {
  const { model, method, batchSize: p, tau, dt, integrator } = parameters;
  const theorem = methodOf(parameters).theorems.flocking;
  if (!theorem) return { withheld: `the theorems do not cover ${method}` };
  const { psi, peak, lowerBound, objection } = examineKernel(model.kernel);
  if (objection) return { withheld: objection };
  const load = model.coupling * peak * dt;
  // RK4 is stable on the real axis up to 2.78, and a pair relaxes at twice κψ.
  const allowed = integrator === 'euler' ? 1 : 1.39;
  if (load > allowed + 1e-12)
    return { withheld: `the step is too large: κ·ψ_M·dt = ${rounded(load)} is above ${allowed}` };
  const diameter = lowerBound ? Infinity : largestDiameter();
  const psi0 = lowerBound || psi(diameter);
  if (!(psi0 > 0))
    return {
      withheld: `the kernel reaches zero within the largest diameterX, ${rounded(diameter)}, and the theorems need ψ₀ > 0`,
    };
  const a = model.coupling * psi0;
  const c1 = (2 * a) / (1 + ((2 * p) / (p - 1)) * a * tau);
  const c2 = a * (1 - a * tau);
  return { theorem, psi0, afterTheFact: !lowerBound, a, c1, c2, c3: Math.min(c1, 2 * c2) };
}
