// Which cases the theorems speak of.
import type { CommonParameters } from '../../case/parameters';
import { isFull, methodOf } from '../../methods';
import type { Theorems } from '../../methods/method';
import { batchByOf, nearRadiusOf } from '../../typed/parameters';

/** Theory is either given, or withheld with the reason. */
export type Withheld = { withheld: string };

export function isWithheld<T extends object>(value: T | Withheld): value is Withheld {
  return 'withheld' in value;
}

/** What is proved of the case's way of making batches. */
export function theoremsOf(parameters: CommonParameters): Theorems | Withheld {
  const { method, particles, batchSize } = parameters;
  const { theorems } = methodOf(parameters);
  if (!theorems.flocking) return { withheld: `the theorems do not cover ${method}` };
  if (batchByOf(parameters))
    return { withheld: 'the theorems need uniformly random batches, and these follow batchBy' };
  if (nearRadiusOf(parameters)) return { withheld: 'the theorems do not cover nearRadius' };
  if (!isFull(parameters) && particles % batchSize)
    return { withheld: `the theorems need p to divide N, and ${batchSize} does not divide ${particles}` };
  return theorems;
}

/** F, or NaN for a case that has none. */
export function factorOf(parameters: CommonParameters): number {
  const theorems = theoremsOf(parameters);
  return isWithheld(theorems) ? NaN : (theorems.factor?.(parameters) ?? NaN);
}
