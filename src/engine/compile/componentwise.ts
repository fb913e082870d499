// The language's operations on one component, as terms.
import type { NodeKind } from '../language/graph';
import { acos, asin, atan, atan2, sine } from './terms/angles';
import { cosh, erf, exp, log, power, sinh, tanh, withSignOf } from './terms/exponentials';
import type { Term, Terms } from './terms/terms';

export type Lowered = (t: Terms, ...of: Term[]) => Term;

/** A comparison is 1 or 0, and a condition is whatever is not 0. */
export const truthOf = (t: Terms, mask: Term): Term => t.select(mask, 1, 0);

export function maskOf(t: Terms, x: Term): Term {
  const mask = x.kind === 'and' && x.of.includes(t.of(1)) ? x.of.find(({ varies }) => varies) : undefined;
  return mask ?? t.make('ne', [x, 0]);
}

const isZero = (t: Terms, x: Term): Term => t.make('xor', [maskOf(t, x), t.bits(-1n)]);

export const COMPONENTWISE: Partial<Record<NodeKind, Lowered>> = {
  '+': (t, a, b) => t.add(a, b),
  '-': (t, a, b) => t.sub(a, b),
  '*': (t, a, b) => t.mul(a, b),
  '/': (t, a, b) => t.div(a, b),
  '^': power,
  neg: (t, x) => t.neg(x),
  '<': (t, a, b) => truthOf(t, t.lt(a, b)),
  '<=': (t, a, b) => truthOf(t, t.make('le', [a, b])),
  '==': (t, a, b) => truthOf(t, t.eq(a, b)),
  '!=': (t, a, b) => truthOf(t, t.make('ne', [a, b])),
  and: (t, a, b) => truthOf(t, t.make('and', [maskOf(t, a), maskOf(t, b)])),
  or: (t, a, b) => truthOf(t, t.make('or', [maskOf(t, a), maskOf(t, b)])),
  not: (t, x) => truthOf(t, isZero(t, x)),
  if: (t, condition, a, b) => t.select(maskOf(t, condition), a, b),
  min: (t, a, b) => t.make('min', [a, b]),
  max: (t, a, b) => t.make('max', [a, b]),
  mod: (t, a, b) => t.make('mod', [a, b]),
  sqrt: (t, x) => t.make('sqrt', [x]),
  abs: (t, x) => t.abs(x),
  floor: (t, x) => t.make('floor', [x]),
  sign: (t, x) => t.odd(x, (y) => t.select(t.lt(0, t.abs(y)), withSignOf(t, t.of(1), y), y)),
  exp: (t, x) => exp(t, x),
  log,
  sin: (t, x) => t.odd(x, (y) => sine(t, y, 0)),
  cos: (t, x) => sine(t, t.unsigned(x)[0], 1),
  tan: (t, x) => t.odd(x, (y) => t.div(sine(t, y, 0), sine(t, y, 1))),
  atan: (t, x) => t.odd(x, (y) => atan(t, y)),
  atan2,
  asin: (t, x) => t.odd(x, (y) => asin(t, y)),
  acos,
  erf: (t, x) => t.odd(x, (y) => erf(t, y)),
  sinh: (t, x) => t.odd(x, (y) => sinh(t, y)),
  cosh,
  tanh: (t, x) => t.odd(x, (y) => tanh(t, y)),
};
