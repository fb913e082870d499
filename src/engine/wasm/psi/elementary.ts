// exp and log over a block, to about one unit in the last place, with the same bits everywhere.
import { add, both, get, mul, put, square, sub } from '../vector';

const LN2_HIGH = 6.9314718036912381649e-1;
const LN2_LOW = 1.9082149292705877e-10;

/** Adding 1.5·2⁵² rounds to an integer and leaves it in the low bits. */
const ROUNDER = 6755399441055744.0;

/** a + b·x */
function line(a: f64, b: f64, x: v128): v128 {
  return add(both(a), mul(both(b), x));
}

/** Results below 2⁻¹⁰²¹ become 0, which also keeps slow subnormal numbers out of the sums. */
export function expBlock(out: usize, input: usize, bytes: usize): void {
  for (let k: usize = 0; k < bytes; k += 16) {
    const x = f64x2.pmin(f64x2.pmax(get(input + k), both(-708.4)), both(710.0));
    const rounded = line(ROUNDER + 1022, Math.LOG2E, x);
    const n = sub(rounded, both(ROUNDER + 1022));
    const r = sub(sub(x, mul(n, both(LN2_HIGH))), mul(n, both(LN2_LOW)));
    // The Padé approximant (E + O)/(E − O) of order 6, doubled because the scale is 2ⁿ⁻¹.
    const z = square(r);
    const evenPart = add(line(665280, 75600, z), mul(square(z), add(both(840), z)));
    const oddPart = mul(r, add(both(332640), mul(z, line(10080, 42, z))));
    const doubled = line(2, 4, f64x2.div(oddPart, sub(evenPart, oddPart)));
    put(out + k, mul(doubled, i64x2.shl(rounded, 52)));
  }
}

export function logBlock(out: usize, input: usize, bytes: usize): void {
  for (let k: usize = 0; k < bytes; k += 16) {
    const x = get(input + k);
    // x = 2ⁿ·m with m in [√½, √2), and log m = 2 atanh s.
    const exponent = i64x2.shr_u(i64x2.add(x, i64x2.splat(0x3ff0000000000000 - 0x3fe6a09e667f3bcd)), 52);
    const m = i64x2.add(i64x2.sub(x, i64x2.shl(exponent, 52)), both(1));
    const n = sub(v128.or(exponent, both(ROUNDER)), both(ROUNDER + 1023));
    const s = f64x2.div(sub(m, both(1)), add(m, both(1)));
    const z = square(s);
    const z2 = square(z);
    const near = add(line(2.0 / 3, 2.0 / 5, z), mul(z2, line(2.0 / 7, 2.0 / 9, z)));
    const far = add(line(2.0 / 11, 2.0 / 13, z), mul(z2, add(line(2.0 / 15, 2.0 / 17, z), mul(z2, both(2.0 / 19)))));
    const series = mul(s, add(both(2), mul(z, add(near, mul(square(z2), far)))));
    let result = add(mul(n, both(Math.LN2)), series);
    const ordinary = v128.and(f64x2.ge(x, both(f64.MIN_NORMAL_VALUE)), f64x2.le(x, both(f64.MAX_VALUE)));
    if (!i64x2.all_true(ordinary)) {
      const scalar = f64x2(Math.log(load<f64>(input + k)), Math.log(load<f64>(input + k, 8)));
      result = v128.bitselect(result, scalar, ordinary);
    }
    put(out + k, result);
  }
}
