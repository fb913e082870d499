import { periodOfRecord, timeOfPeriod, type Parameters } from '../design/parameters';
import { stepLoad } from '../theory/kernel';
import { rounded } from '../text';

export interface Failure {
  replicate: number;
  /** The first recorded time at which the run was unsound. Its series is NaN from there. */
  t: number;
  cause: string;
}

export function likelyCause(parameters: Parameters): string {
  const load = stepLoad(parameters);
  if (load > 1)
    return `The step is too large: κ·ψ·dt reaches ${rounded(load)}, and should be at most 1. Use dt ≤ ${rounded(parameters.dt / load, 2)}.`;
  if (parameters.model.kernel.type === 'expression')
    return 'The formula was negative or not finite at a distance that the run reached. Check it, or set a floor.';
  return 'The numbers outgrew float64. Rescale the initial state.';
}

export function failureAt(parameters: Parameters, replicate: number, record: number, cause: string): Failure {
  return { replicate, t: timeOfPeriod(parameters, periodOfRecord(parameters, record)), cause };
}
