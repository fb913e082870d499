// The language's operations on plain numbers, for analysis and for the tests. A run's bits never come from here.
import { FUNCTIONS, OPERATORS } from './formula';
import type { NodeKind } from './graph';

const truth = (value: boolean): number => Number(value);

/** By its series of positive terms (Abramowitz and Stegun 7.1.6). */
function erf(x: number): number {
  if (!(Math.abs(x) < 6)) return Math.sign(x);
  let sum = 0;
  for (let n = 1, term = x; sum + term !== sum; term *= (2 * x * x) / (n += 2)) sum += term;
  return (2 / Math.sqrt(Math.PI)) * Math.exp(-x * x) * sum;
}

export const ARITHMETIC: Partial<Record<NodeKind, (...values: number[]) => number>> = {
  ...FUNCTIONS,
  ...OPERATORS,
  floor: Math.floor,
  sign: Math.sign,
  asin: Math.asin,
  acos: Math.acos,
  erf,
  neg: (a) => -a,
  // The language has no negative zero.
  atan2: (a, b) => Math.atan2(a + 0, b + 0),
  '^'(a, b) {
    // 10 ** -5 is not the double nearest to 1e-5.
    if (a === 10 && Number.isSafeInteger(b)) return Number(`1e${b}`);
    return a === 1 ? 1 : a ** b;
  },
  mod: (a, b) => (a % b && a % b < 0 !== b < 0 ? (a % b) + b : a % b),
  '==': (a, b) => truth(a === b),
  '!=': (a, b) => truth(a !== b),
  and: (a, b) => truth(a !== 0 && b !== 0),
  or: (a, b) => truth(a !== 0 || b !== 0),
  not: (a) => truth(a === 0),
  if: (c, a, b) => (c !== 0 ? a : b),
};
