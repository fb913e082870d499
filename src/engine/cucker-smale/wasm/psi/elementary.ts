// exp and log over a block, to about one unit in the last place, with the same bits everywhere.
import { add, both, get, mul, put, square, sub } from '../../../machine/wasm/vector';

const LN2_HIGH = 6.9314718036912381649e-1;
const LN2_LOW = 1.9082149292705877e-10;

/** Adding 1.5·2⁵² rounds to an integer and leaves it in the low bits. */
const ROUNDER = 6755399441055744.0;

/** a + b·x */
function line(a: f64, b: f64, x: v128): v128 {
  return add(both(a), mul(both(b), x));
}

/** Read from memory, because V8 would rebuild a literal vector at every use. */
const EXP_CONSTANTS = memory.data<f64>([
  -708.4,
  710,
  ROUNDER + 1022,
  Math.LOG2E,
  LN2_HIGH,
  LN2_LOW,
  665280,
  75600,
  840,
  332640,
  10080,
  42,
  2,
]);

function constant(k: usize): v128 {
  return v128.load64_splat(EXP_CONSTANTS + (k << 3));
}

/**
 * Results below 2⁻¹⁰²¹ become 0, which also keeps slow subnormal numbers out of the sums. It takes
 * two passes, each short enough for the processor to overlap its iterations.
 */
export function expBlock(out: usize, input: usize, scales: usize, bytes: usize): void {
  const least = constant(0),
    most = constant(1),
    rounder = constant(2),
    log2E = constant(3),
    ln2High = constant(4),
    ln2Low = constant(5);
  for (let k: usize = 0; k < bytes; k += 16) {
    const x = f64x2.pmin(f64x2.pmax(get(input + k), least), most);
    const rounded = add(rounder, mul(log2E, x));
    const n = sub(rounded, rounder);
    put(out + k, sub(sub(x, mul(n, ln2High)), mul(n, ln2Low)));
    put(scales + k, i64x2.shl(rounded, 52));
  }
  const e0 = constant(6),
    e1 = constant(7),
    e2 = constant(8),
    o0 = constant(9),
    o1 = constant(10),
    o2 = constant(11),
    two = constant(12);
  for (let k: usize = 0; k < bytes; k += 16) {
    // The Padé approximant (E + O)/(E − O) of order 6, doubled because the scale is 2ⁿ⁻¹.
    const r = get(out + k);
    const z = square(r);
    const evenPart = add(add(e0, mul(e1, z)), mul(square(z), add(e2, z)));
    const oddPart = mul(r, add(o0, mul(z, add(o1, mul(o2, z)))));
    const ratio = f64x2.div(mul(oddPart, add(two, two)), sub(evenPart, oddPart));
    put(out + k, mul(add(two, ratio), get(scales + k)));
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
