// exp, log, powers and the hyperbolic functions, to a few units in the last place, from IEEE 754 arithmetic alone.
import { isPlainExponent } from '../../language/graph';
import { bitsOfNumber, inverseFactorials, powerOfTwo } from './exact';
import type { Operand, Term, Terms } from './terms';

/** Adding 1.5·2⁵² rounds to a whole number, and leaves it in the low bits. */
export const ROUNDER = 6755399441055744;

/** The first has 32 bits, so that its product with an exponent is exact. */
const LN2_HIGH = 0.6931471803691238;
const LN2_LOW = 1.9082149292705877e-10;
const SIGN = 1n << 63n;

const EXP_SERIES = inverseFactorials(2, 1, 12);

/** 2/3, 2/5, …: of 2 atanh s, after its first term. */
const LOG_SERIES = Array.from({ length: 13 }, (_, k) => 2 / (2 * k + 3));

/** A number as the sum of a double and its rounding error. */
type Long = [Term, Term];

const clamped = (t: Terms, x: Term, least: number, most: number): Term =>
  t.make('atMost', [t.make('atLeast', [x, least]), most]);
const twoTo = (t: Terms, n: Term): Term => t.make('shiftLeft', [t.add(n, ROUNDER + 1023)], 52);

export function withSignOf(t: Terms, size: Term, x: Term): Term {
  return t.make('or', [size, t.make('and', [x, t.bits(SIGN)])]);
}

/** e^(x + low) = 2ⁿ·(1 + rest) */
function reduced(t: Terms, x: Term, low: Operand = 0): { n: Term; rest: Term } {
  const n = t.make('nearest', [t.mul(x, Math.LOG2E)]);
  const r = t.sub(t.sub(x, t.mul(n, LN2_HIGH)), t.sub(t.mul(n, LN2_LOW), low));
  return { n, rest: t.add(r, t.mul(t.mul(r, r), t.polynomial(r, EXP_SERIES))) };
}

/** e^(x + low) / 2^halvings. The scale comes in two factors, so that each is a normal number. */
export function exp(t: Terms, x: Term, low: Operand = 0, halvings = 0): Term {
  const { n, rest } = reduced(t, clamped(t, x, -746, 712), low);
  const half = t.make('nearest', [t.mul(n, 0.5)]);
  return t.mul(t.mul(t.add(rest, 1), twoTo(t, half)), twoTo(t, t.sub(t.sub(n, half), halvings)));
}

/** eˣ − 1, for x from 0 to 40. */
function expLessOne(t: Terms, x: Term): Term {
  const { n, rest } = reduced(t, t.make('atMost', [x, 40]));
  return t.add(t.mul(twoTo(t, n), rest), t.sub(twoTo(t, n), 1));
}

export function tanh(t: Terms, x: Term): Term {
  const grown = expLessOne(t, t.mul(t.abs(x), 2));
  return withSignOf(t, t.div(grown, t.add(grown, 2)), x);
}

export function cosh(t: Terms, x: Term): Term {
  const half = exp(t, t.abs(x), 0, 1);
  return t.add(half, t.div(0.25, half));
}

export function sinh(t: Terms, x: Term): Term {
  const size = t.abs(x);
  const [half, grown] = [exp(t, size, 0, 1), expLessOne(t, size)];
  const near = t.mul(t.add(grown, t.div(grown, t.add(grown, 1))), 0.5);
  return withSignOf(t, t.select(t.lt(size, 1), near, t.sub(half, t.div(0.25, half))), x);
}

/** erf(x)/x less 1, as a series in x², for x up to 1. */
const ERF_SERIES = [1, ...inverseFactorials(1, 1, 18)]
  .map((term, n) => ((n % 2 ? -term : term) / (2 * n + 1)) * 1.1283791670955126)
  .with(0, 0.1283791670955126);

/** erfc(x)·exp(x²) as a polynomial in (x − 2.5)/(x + 2.5): Chebyshev's fit from x = 1 to 6, within 10⁻¹⁸. */
const ERFC_SERIES = [
  0.2108063640611436, -0.3717367339489734, 0.2517131932174494, -0.1250330523788247, 0.039922539075574935,
  -0.003993701166223159, -0.002642365963784453, 0.0008759154630794508, 0.00022838036598153182, -0.00012887741536369735,
  -3.4182063549802165e-5, 1.8617072081910595e-5, 7.5513017799442535e-6, -2.3140931150942177e-6, -1.79706306540687e-6,
  1.2966926825389414e-7, 3.3657006736237105e-7,
];

export function erf(t: Terms, x: Term): Term {
  const size = t.make('atMost', [t.abs(x), 6]);
  const square = t.mul(size, size);
  const near = t.add(size, t.mul(size, t.polynomial(square, ERF_SERIES)));
  const rest = t.mul(exp(t, t.neg(square)), t.polynomial(t.div(t.sub(size, 2.5), t.add(size, 2.5)), ERFC_SERIES));
  return withSignOf(t, t.select(t.lt(size, 1), near, t.sub(1, rest)), x);
}

/** x = 2ⁿ·m, with m from √½ to √2. */
function split(t: Terms, x: Term): { n: Term; m: Term } {
  const tiny = t.lt(x, powerOfTwo(-1022));
  const normal = t.select(tiny, t.mul(x, powerOfTwo(54)), x);
  const shifted = t.make('addBits', [normal, t.bits(bitsOfNumber(1) - bitsOfNumber(Math.SQRT1_2))]);
  const exponent = t.make('shiftRight', [shifted], 52);
  const m = t.make('addBits', [t.make('subBits', [normal, t.make('shiftLeft', [exponent], 52)]), 1]);
  return { m, n: t.sub(t.sub(t.make('or', [exponent, ROUNDER]), ROUNDER + 1023), t.select(tiny, 54, 0)) };
}

/** `ordinary` where x is positive and finite, and else the logarithm's value there. */
function orLimit(t: Terms, x: Term, ordinary: Term): Term {
  const limit = t.select(t.eq(x, 0), -Infinity, t.select(t.lt(x, 0), NaN, x));
  return t.select(t.make('and', [t.lt(0, x), t.lt(x, Infinity)]), ordinary, limit);
}

export function log(t: Terms, x: Term): Term {
  const { n, m } = split(t, x);
  const f = t.sub(m, 1);
  const s = t.div(f, t.add(m, 1));
  const z = t.mul(s, s);
  // 2s = f − s·f, so the large term f is exact.
  const small = t.mul(s, t.sub(f, t.mul(z, t.polynomial(z, LOG_SERIES.slice(0, 10)))));
  return orLimit(t, x, t.add(t.mul(n, LN2_HIGH), t.sub(f, t.sub(small, t.mul(n, LN2_LOW)))));
}

/** Dekker's product, with halves cut by a mask, which cannot overflow. */
function longProduct(t: Terms, [a, aLow]: Long, [b, bLow]: Long): Long {
  const [ah, bh] = [a, b].map((x) => t.make('and', [x, t.bits(-1n << 27n)]));
  const [al, bl] = [t.sub(a, ah), t.sub(b, bh)];
  const product = t.mul(a, b);
  const times = (p: Term, q: Term): Term => (p.value === 0 || q.value === 0 ? t.of(0) : t.mul(p, q));
  const errors = [times(ah, bl), times(al, bh), times(al, bl), times(a, bLow), times(aLow, b)];
  return [product, errors.reduce((sum, error) => t.add(sum, error), t.sub(t.mul(ah, bh), product))];
}

/** The first must be the larger, or zero. */
function longSum(t: Terms, [a, aLow]: Long, [b, bLow]: Long): Long {
  const sum = t.add(a, b);
  return [sum, t.add(t.add(t.sub(b, t.sub(sum, a)), aLow), bLow)];
}

/** To about 2⁻⁶⁴, since a power multiplies the error by up to 745. */
function longLog(t: Terms, x: Term): Long {
  const zero = t.of(0);
  const { n, m } = split(t, x);
  const [f, over] = [t.sub(m, 1), t.add(m, 1)];
  const quotient = t.div(f, over);
  const back = longProduct(t, [quotient, zero], [over, t.sub(m, t.sub(over, 1))]);
  const s: Long = [quotient, t.div(t.sub(t.sub(f, back[0]), back[1]), over)];
  const z = longProduct(t, s, s);
  const tail = t.mul(z[0], t.polynomial(z[0], LOG_SERIES.slice(1)));
  const series = longSum(t, [t.of(2 / 3), t.of(powerOfTwo(-53) / 3)], [tail, zero]);
  const ofM = longSum(t, [t.mul(s[0], 2), t.mul(s[1], 2)], longProduct(t, longProduct(t, z, s), series));
  const [high, low] = longSum(t, [t.mul(n, LN2_HIGH), t.mul(n, LN2_LOW)], ofM);
  return longSum(t, [high, zero], [low, zero]);
}

/** A positive multiple of ¼, by square roots and products. */
function plainPower(t: Terms, x: Term, exponent: number): Term {
  if (exponent === 1) return x;
  if (exponent < 1) return plainPower(t, t.make('sqrt', [x]), 2 * exponent);
  if (exponent % 1) return t.mul(plainPower(t, x, Math.floor(exponent)), plainPower(t, x, exponent % 1));
  return exponent % 2 ? t.mul(x, plainPower(t, x, exponent - 1)) : plainPower(t, t.mul(x, x), exponent / 2);
}

export function power(t: Terms, x: Term, y: Term): Term {
  if (y.value === 0 && !y.varies) return t.of(1);
  if (!y.varies && isPlainExponent(y.value)) {
    const raised = plainPower(t, x, Math.abs(y.value));
    return y.value > 0 ? raised : t.div(1, raised);
  }
  const size = t.abs(x);
  const [logarithm, low] = longLog(t, size);
  const [high, rest] = longProduct(t, [orLimit(t, size, logarithm), low], [y, t.of(0)]);
  const general = exp(t, high, t.select(t.lt(t.abs(high), 800), rest, 0));
  const magnitude = t.select(t.make('or', [t.eq(size, 1), t.eq(y, 0)]), 1, general);
  const isWhole = (value: Term): Term => t.eq(t.make('floor', [value]), value);
  const ofNegative = t.select(isWhole(y), t.select(isWhole(t.mul(y, 0.5)), magnitude, t.neg(magnitude)), NaN);
  return t.select(t.lt(x, 0), ofNegative, magnitude);
}
