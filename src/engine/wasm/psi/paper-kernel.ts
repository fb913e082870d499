// ψ = q^(−1/4) with q = 1 + s·scale. The divider is the bottleneck, so it only makes a float32 estimate,
// four at a time, and one cubic step restores float64. Past r = 10¹⁹ℓ the estimate, and so ψ, is 0.
import { add, both, get, highs, lows, mul, put, square, sub } from '../vector';

function corrected(q: v128, estimate: v128): v128 {
  const e = sub(both(1), mul(q, square(square(estimate))));
  return add(estimate, mul(mul(estimate, e), add(both(0.25), mul(both(0.15625), e))));
}

export function paperKernelBlock(out: usize, input: usize, scale: v128, bytes: usize): void {
  const one = both(1);
  // Two passes, because each alone is short enough for the processor to overlap its iterations.
  for (let k: usize = 0; k < bytes; k += 32) {
    const first = f32x4.demote_f64x2_zero(add(one, mul(scale, get(input + k))));
    const second = f32x4.demote_f64x2_zero(add(one, mul(scale, get(input + k + 16))));
    put(out + k, f32x4.div(f32x4.splat(1), f32x4.sqrt(f32x4.sqrt(lows(first, second)))));
  }
  for (let k: usize = 0; k < bytes; k += 32) {
    const estimates = get(out + k);
    const first = f64x2.promote_low_f32x4(estimates);
    const second = f64x2.promote_low_f32x4(highs(estimates, estimates));
    put(out + k, corrected(add(one, mul(scale, get(input + k))), first));
    put(out + k + 16, corrected(add(one, mul(scale, get(input + k + 16))), second));
  }
}
