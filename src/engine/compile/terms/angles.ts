// The trigonometric functions and their inverses, to a few units in the last place.
import { COSINE_SERIES, SINE_SERIES, halfPiParts } from './exact';
import { ROUNDER, withSignOf } from './exponentials';
import type { Operand, Term, Terms } from './terms';

/** Below this a quadrant's number has at most 27 bits. */
const NEAR = 2e8;

const HALF_PI_LOW = 6.123233995736766e-17;
const ATAN_SERIES = Array.from({ length: 20 }, (_, k) => (k % 2 ? 1 : -1) / (2 * k + 3));

/** sin(x + quarters · π/2). A sine and a cosine of one angle share nearly all of this. */
export function sine(t: Terms, x: Term, quarters: 0 | 1): Term {
  const rounded = t.add(t.mul(x, 2 / Math.PI), ROUNDER);
  const n = t.sub(rounded, ROUNDER);
  const r = halfPiParts().reduce((left, part) => t.sub(left, t.mul(n, part)), x);
  const z = t.mul(r, r);
  const sin = t.add(r, t.mul(t.mul(r, z), t.polynomial(z, SINE_SERIES)));
  const cos = t.add(1, t.mul(z, t.polynomial(z, COSINE_SERIES)));
  const quadrant = t.add(rounded, quarters);
  const isOdd = t.make('subBits', [0, t.make('and', [quadrant, t.bits(1n)])]);
  const flip = t.make('and', [t.make('shiftLeft', [quadrant], 62), -0]);
  return t.rarely(
    t.lt(NEAR, t.abs(x)),
    t.make('farSine', [x, quarters]),
    t.make('xor', [t.select(isOdd, cos, sin), flip]),
  );
}

/** Of x ≥ 0. */
function arctangent(t: Terms, x: Term): Term {
  const [isLarge, isMiddling] = [t.lt(Math.SQRT2 + 1, x), t.lt(Math.SQRT2 - 1, x)];
  const choose = (large: Operand, middling: Operand, small: Operand): Term =>
    t.select(isLarge, large, t.select(isMiddling, middling, small));
  const u = t.div(choose(-1, t.sub(x, 1), x), choose(x, t.add(x, 1), 1));
  const z = t.mul(u, u);
  const quarters = choose(1, 0.5, 0);
  const small = t.add(t.mul(t.mul(u, z), t.polynomial(z, ATAN_SERIES)), t.mul(quarters, HALF_PI_LOW));
  return t.add(t.mul(quarters, Math.PI / 2), t.add(u, small));
}

export function atan(t: Terms, x: Term): Term {
  return withSignOf(t, arctangent(t, t.abs(x)), x);
}

/** Zero has no sign here, so that the angle does not depend on how a difference was taken. */
export function atan2(t: Terms, y: Term, x: Term): Term {
  const [up, across] = [t.abs(y), t.abs(x)];
  const slope = t.select(t.eq(up, across), t.select(t.lt(0, up), 1, 0), t.div(up, across));
  const acute = arctangent(t, slope);
  const angle = t.select(t.lt(x, 0), t.sub(Math.PI, t.sub(acute, 2 * HALF_PI_LOW)), acute);
  return t.select(t.lt(y, 0), t.neg(angle), angle);
}

const otherSide = (t: Terms, x: Term): Term => t.make('sqrt', [t.mul(t.sub(1, x), t.add(1, x))]);

export const asin = (t: Terms, x: Term): Term => atan2(t, x, otherSide(t, x));
export const acos = (t: Terms, x: Term): Term => atan2(t, otherSide(t, x), x);
