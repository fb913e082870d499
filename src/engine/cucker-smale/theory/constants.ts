import { rounded } from '../../base/text';
import { examineKernel, type KernelFacts } from '../kernels/examine';
import type { CuckerSmaleParameters } from '../parameters';
import { isWithheld, theoremsOf, type Withheld } from './coverage';
import { largestLoad } from './steps';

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

/** C₁, C₂ and C₃ for a = κψ₀. */
export function ratesOf(a: number, p: number, tau: number): Pick<Constants, 'a' | 'c1' | 'c2' | 'c3'> {
  const c1 = (2 * a) / (1 + ((2 * p) / (p - 1)) * a * tau);
  const c2 = a * (1 - a * tau);
  return { a, c1, c2, c3: Math.min(c1, 2 * c2) };
}

/** The kernel, if the theorems cover it and the case's method and step. */
export function coveredKernel(parameters: CuckerSmaleParameters): (KernelFacts & { theorem: string }) | Withheld {
  const { model, dt } = parameters;
  const theorems = theoremsOf(parameters);
  if (isWithheld(theorems)) return theorems;
  const facts = examineKernel(model.kernel);
  if (facts.objection) return { withheld: facts.objection };
  const [load, allowed] = [model.coupling * facts.peak * dt, largestLoad(parameters)];
  if (load > allowed + 1e-12)
    return { withheld: `the step is too large: κ·ψ_M·dt = ${rounded(load)} is above ${rounded(allowed)}` };
  return { ...facts, theorem: theorems.flocking as string };
}

/** `largestDiameter` is only called if the kernel has no lower bound of its own. */
export function constantsOf(parameters: CuckerSmaleParameters, largestDiameter: () => number): Constants | Withheld {
  const { model, batchSize, tau } = parameters;
  const kernel = coveredKernel(parameters);
  if (isWithheld(kernel)) return kernel;
  const { theorem, psi, lowerBound } = kernel;
  const diameter = lowerBound ? Infinity : largestDiameter();
  const psi0 = lowerBound || psi(diameter);
  if (!(psi0 > 0))
    return {
      withheld: `the kernel reaches zero within the largest diameterX, ${rounded(diameter)}, and the theorems need ψ₀ > 0`,
    };
  return { theorem, psi0, afterTheFact: !lowerBound, ...ratesOf(model.coupling * psi0, batchSize, tau) };
}
