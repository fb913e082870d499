// ψ = q^(−1/4) with q = 1 + s·scale. The divider is the bottleneck, so it only makes a float32 estimate,
// four at a time, and one cubic step restores float64. Past r = 10¹⁹ℓ the estimate, and so ψ, is 0.
import { add, get, highs, lows, mul, put, square, sub } from '../vector';

/** Read from memory, because V8 would rebuild a literal vector at every use. */
const CONSTANTS = memory.data<f64>([1, 1, 0.25, 0.25, 0.15625, 0.15625], 16);

/** Corrections trail the estimates by this many bytes, so the divider and the multipliers work at once. */
const LAG: usize = 192;

function corrected(q: v128, estimate: v128, one: v128, linear: v128, quadratic: v128): v128 {
  const e = sub(one, mul(q, square(square(estimate))));
  return add(estimate, mul(mul(estimate, e), add(linear, mul(quadratic, e))));
}

/** Overwrites `input` with q. */
export function paperKernelBlock(out: usize, input: usize, scale: v128, bytes: usize): void {
  const one = get(CONSTANTS),
    linear = get(CONSTANTS + 16),
    quadratic = get(CONSTANTS + 32);
  const ones = lows(f32x4.demote_f64x2_zero(one), f32x4.demote_f64x2_zero(one));
  const end = (bytes + 31) & ~31;
  const lag = min(LAG, end);
  for (let k: usize = 0; k < end + lag; k += 32) {
    if (k < end) {
      const first = add(one, mul(scale, v128.load(input + k)));
      const second = add(one, mul(scale, v128.load(input + k, 16)));
      v128.store(input + k, first);
      v128.store(input + k, second, 16);
      const narrow = lows(f32x4.demote_f64x2_zero(first), f32x4.demote_f64x2_zero(second));
      put(out + k, f32x4.div(ones, f32x4.sqrt(f32x4.sqrt(narrow))));
    }
    if (k >= lag) {
      const to = out + k - lag,
        from = input + k - lag;
      const estimates = get(to);
      v128.store(to, corrected(v128.load(from), f64x2.promote_low_f32x4(estimates), one, linear, quadratic));
      v128.store(
        to,
        corrected(v128.load(from, 16), f64x2.promote_low_f32x4(highs(estimates, estimates)), one, linear, quadratic),
        16,
      );
    }
  }
}
